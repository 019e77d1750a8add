package io.instrua.sim.espec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.sim.gpib.GpibBus;
import io.instrua.sim.gpib.GpibDevice;
import io.instrua.sim.wire.Connection;
import io.instrua.sim.wire.ControlWords;
import io.instrua.sim.wire.StreamDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * One ESPEC chamber, or up to sixteen on a line. Each is also at its address on a GPIB bus, for a
 * gateway to stand in front of.
 *
 * <pre>{@code
 * var line = EspecSimulation.bus(ChamberOptions.defaults().withSpeed(60), 1, 2, 3);
 * host.serveTcp(line, line, SimulationHost.loopback(0));
 * ChamberMode mode = host.call(() -> line.chamber(2).mode());
 * }</pre>
 */
public final class EspecSimulation implements StreamDevice, GpibBus {
  static final int MAX_ADDRESS = 16;

  private final ChamberPort.Wiring wiring;
  private final NavigableMap<Integer, Chamber> chambers = new TreeMap<>();
  private int clients;

  private EspecSimulation(ChamberPort.Wiring wiring, Map<Integer, ChamberOptions> byAddress) {
    if (byAddress.isEmpty()
        || byAddress.keySet().stream().anyMatch(address -> address < 1 || address > MAX_ADDRESS)) {
      throw new IllegalArgumentException("Give each chamber an address from 1 to 16.");
    }
    this.wiring = wiring;
    byAddress.forEach((address, options) -> chambers.put(address, new Chamber(address, options)));
  }

  /** A chamber's Ethernet port, where a command has no address. */
  public static EspecSimulation ethernet(ChamberOptions options) {
    return new EspecSimulation(ChamberPort.Wiring.ETHERNET, Map.of(1, options));
  }

  /** A chamber on RS-232C, where a command may have any address or none. */
  public static EspecSimulation rs232(ChamberOptions options) {
    return new EspecSimulation(ChamberPort.Wiring.RS232, Map.of(1, options));
  }

  /** Chambers on RS-485, where only the addressed one answers. */
  public static EspecSimulation bus(Map<Integer, ChamberOptions> byAddress) {
    return new EspecSimulation(ChamberPort.Wiring.RS485, byAddress);
  }

  /** Chambers of one kind on RS-485. */
  public static EspecSimulation bus(ChamberOptions options, int... addresses) {
    var byAddress = new TreeMap<Integer, ChamberOptions>();
    for (int address : addresses) {
      if (byAddress.put(address, options) != null) {
        throw new IllegalArgumentException(
            "Two chambers have address " + address + ". Give each its own.");
      }
    }
    return bus(byAddress);
  }

  /** The only chamber, or the one with the lowest address. */
  public Chamber chamber() {
    return chamber(chambers.firstKey());
  }

  public Chamber chamber(int address) {
    Chamber chamber = chambers.get(address);
    if (chamber == null) {
      throw new IllegalArgumentException(
          "No chamber has address " + address + ". Choose one of " + chambers.keySet() + ".");
    }
    return chamber;
  }

  public List<Chamber> chambers() {
    return List.copyOf(chambers.values());
  }

  /** Of all chambers together. */
  public long pauseViolations() {
    return chambers.values().stream().mapToLong(Chamber::pauseViolations).sum();
  }

  @Override
  public Session connect(Wire wire) {
    boolean turnedAway =
        clients > 0
            && wiring == ChamberPort.Wiring.ETHERNET
            && chamber().options().has(Quirk.ONE_CLIENT);
    if (turnedAway && wire instanceof Connection connection) {
      connection.hangUp();
    }
    return new Client(wire, turnedAway ? List.of() : chambers());
  }

  @Override
  public Optional<GpibDevice> gpibDevice(int address) {
    return Optional.ofNullable(chambers.get(address))
        .filter(chamber -> chamber.port.isAwake())
        .map(chamber -> chamber.gpib);
  }

  @Override
  public void advance(long nanos) {
    chambers.values().forEach(chamber -> chamber.advance(nanos));
  }

  @Override
  public String control(List<String> words) {
    if (words.get(0).equals("chamber") && words.size() > 2) {
      Chamber chosen = chamber(ControlWords.number(words.get(1), 1, MAX_ADDRESS));
      return ChamberControls.apply(chosen, words.subList(2, words.size()), ChamberControls.USAGE);
    }
    return chambers.values().stream()
        .map(chamber -> ChamberControls.apply(chamber, words, controls()))
        .collect(Collectors.joining(" "));
  }

  @Override
  public List<String> controls() {
    var lines = new ArrayList<>(ChamberControls.USAGE);
    lines.add("chamber ADDRESS CONTROL: one of these for one chamber, and not for all on the line");
    return List.copyOf(lines);
  }

  @Override
  public void powerCycle() {
    chambers.values().forEach(Chamber::powerCycle);
  }

  private final class Client implements Session {
    private final List<ChamberPort.Input> inputs = new ArrayList<>();

    Client(Wire wire, List<Chamber> listeners) {
      for (Chamber chamber : listeners) {
        inputs.add(
            chamber.port.open(
                wiring, chamber.address(), reply -> wire.send(reply.getBytes(ISO_8859_1))));
      }
      clients += inputs.isEmpty() ? 0 : 1;
    }

    @Override
    public void receive(byte[] bytes) {
      for (byte next : bytes) {
        // By index, because a reply can make the host hang up, which empties the list.
        for (int i = 0; i < inputs.size(); i++) {
          inputs.get(i).receive(next);
        }
      }
    }

    @Override
    public void close() {
      clients -= inputs.isEmpty() ? 0 : 1;
      inputs.clear();
    }
  }
}
