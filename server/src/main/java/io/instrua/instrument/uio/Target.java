package io.instrua.instrument.uio;

import io.instrua.model.Refusal;
import io.instrua.model.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A bit, byte or word. Only these names, never a client's text, reach the wire.
 *
 * @param first its lowest bit, counted through the ports from bit 0 of port 0
 */
record Target(String name, int first, int width) {
  static final String NAMES = "BIT00 to BIT47, BYTE0 to BYTE4 or WORD0 to WORD2";

  static final List<Target> ALL = all();
  static final List<Target> HANDSHAKE_OUTPUTS =
      Stream.concat(Stream.of(port(0)), handshakeBits(8)).toList();
  private static final List<Target> HANDSHAKE_INPUTS =
      Stream.concat(Stream.of(port(0), port(1), new Target("WORD0", 0, 16)), handshakeBits(13))
          .toList();

  /** The connector's signal names: LD11 is bit 0 of port 0 as an output, TD11 as an input. */
  private static final Pattern SIGNAL = Pattern.compile("[LT]D([1-5])([1-8])");

  static Target port(int port) {
    return new Target("BYTE" + port, 8 * port, 8);
  }

  /** A name of 5144 mode. */
  static Optional<Target> parse(String text) {
    String name = spelledOut(text, "BIT00");
    Matcher signal = SIGNAL.matcher(name);
    return find(
        ALL, signal.matches() ? "BIT" + below(signal.group(1)) + below(signal.group(2)) : name);
  }

  static Optional<Target> parseHandshakeOutput(String text) {
    String name = spelledOut(text, "BIT0");
    return find(
        HANDSHAKE_OUTPUTS, name.matches("LD[1-8]") ? "BIT" + below(name.substring(2)) : name);
  }

  static Optional<Target> parseHandshakeInput(String text) {
    String name = spelledOut(text, "BIT0");
    Matcher signal = SIGNAL.matcher(name);
    boolean isSignal = signal.matches() && name.startsWith("T");
    return find(
        HANDSHAKE_INPUTS,
        isSignal ? "BIT" + (8 * below(signal.group(1)) + below(signal.group(2))) : name);
  }

  int max() {
    return (1 << width) - 1;
  }

  List<Integer> ports() {
    return IntStream.rangeClosed(first / 8, (first + width - 1) / 8).boxed().toList();
  }

  boolean overlaps(Target other) {
    return first < other.first + other.width && other.first < first + width;
  }

  /** Refuses no values at all, and a value that is too wide. */
  void check(List<Integer> values) throws Refusal {
    if (values.isEmpty()) {
      throw new Refusal(Status.BAD_INVALID_ARGUMENT, "There must be at least one value");
    }
    for (int value : values) {
      if (value > max()) {
        throw new Refusal(
            Status.BAD_OUT_OF_RANGE, name + " takes 0 to " + max() + ", not " + value);
      }
    }
  }

  private static List<Target> all() {
    List<Target> all = new ArrayList<>();
    for (int port = 0; port < Layout.PORTS; port++) {
      all.add(port(port));
    }
    for (int bit = 0; bit < Layout.BITS; bit += 16) {
      all.add(new Target("WORD" + bit / 16, bit, Math.min(16, Layout.BITS - bit)));
    }
    for (int bit = 0; bit < Layout.BITS; bit++) {
      all.add(new Target("BIT" + bit / 8 + bit % 8, bit, 1));
    }
    return List.copyOf(all);
  }

  private static Stream<Target> handshakeBits(int count) {
    return IntStream.range(0, count).mapToObj(bit -> new Target("BIT" + bit, bit, 1));
  }

  private static String spelledOut(String text, String firstBit) {
    String name = text.strip().toUpperCase(Locale.ROOT);
    return switch (name) {
      case "BIT" -> firstBit;
      case "BYTE", "LD" -> "BYTE0";
      case "WORD" -> "WORD0";
      default -> name;
    };
  }

  private static int below(String digit) {
    return Integer.parseInt(digit) - 1;
  }

  private static Optional<Target> find(List<Target> targets, String name) {
    return targets.stream().filter(target -> target.name.equals(name)).findFirst();
  }
}
