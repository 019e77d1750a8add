package io.instrua.probe;

import io.instrua.link.Endpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** The one serial port or host that the user named. A search goes nowhere else. */
public sealed interface Place {
  /**
   * A way to open the place.
   *
   * @param rank added to a guess's own
   */
  record Way(Endpoint endpoint, int rank) {}

  /** How to reach an instrument that listens like this, if it can be here at all. */
  List<Way> ways(Guess.Reach reach);

  /** With the baud rate and the framing, if the user knows them. */
  record SerialPort(String device, Optional<Integer> baud, Optional<String> framing)
      implements Place {
    /** A receiver looks at one stop bit only, so only 7N2, as long as 8N1, is tried with two. */
    private static final List<String> FRAMINGS = List.of("8N1", "7E1", "8E1", "7O1", "8O1", "7N2");

    private static final List<Integer> FRAMING_RANKS = List.of(0, 1, 1, 2, 2, 2);
    private static final int RARE_BAUD = 2;

    @Override
    public List<Way> ways(Guess.Reach reach) {
      List<Way> ways = new ArrayList<>();
      if (reach instanceof Guess.Serial serial) {
        List<Integer> bauds = baud.map(List::of).orElse(serial.bauds());
        List<String> framings = framing.map(List::of).orElse(FRAMINGS);
        for (int b = 0; b < bauds.size(); b++) {
          for (int f = 0; f < framings.size(); f++) {
            var endpoint = new Endpoint.Serial(device, bauds.get(b), framings.get(f));
            ways.add(new Way(endpoint, Math.min(b, RARE_BAUD) + FRAMING_RANKS.get(f)));
          }
        }
      }
      return ways;
    }
  }

  /** Without a port, only the instruments' known ports are tried. */
  record Host(String name, OptionalInt port, boolean tcp, boolean udp) implements Place {
    @Override
    public List<Way> ways(Guess.Reach reach) {
      if (reach instanceof Guess.Udp own) {
        return udp ? List.of(new Way(new Endpoint.Udp(at(port.orElse(own.port()))), 0)) : List.of();
      }
      OptionalInt chosen = port.isEmpty() && reach instanceof Guess.Tcp own ? own.port() : port;
      return tcp && chosen.isPresent()
          ? List.of(new Way(new Endpoint.Tcp(at(chosen.getAsInt())), 0))
          : List.of();
    }

    private Endpoint.Address at(int number) {
      return new Endpoint.Address(name, number);
    }
  }
}
