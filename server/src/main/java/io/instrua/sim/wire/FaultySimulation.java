package io.instrua.sim.wire;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A simulation behind a wire that can go wrong. Advance or host this in place of the simulation,
 * and connect to the devices that {@link #stream}, {@link #serial} and {@link #datagrams} return.
 * With no fault set and no baud rate, bytes pass straight through.
 *
 * <pre>{@code
 * var faults = new FaultySimulation(unit, seed);
 * StreamDevice.Session session = faults.stream(unit).connect(wire);
 * faults.once(Fault.LATE, Duration.ofSeconds(2));   // or the control line: fault late 2s once
 * session.receive(request);
 * faults.advance(2_000_000_000L);                   // now the reply comes
 * }</pre>
 *
 * <p>Faults combine, and apply to all devices wrapped here. They outlast a power cycle.
 */
public final class FaultySimulation implements Simulation {
  private final Simulation simulation;
  private final Timeline timeline = new Timeline();
  private final ActiveFaults faults;
  private final List<FaultyStream> streams = new ArrayList<>();

  /**
   * @param seed decides the garbage, the flipped bits and the cuts
   */
  public FaultySimulation(Simulation simulation, long seed) {
    this.simulation = simulation;
    faults = new ActiveFaults(timeline, seed);
  }

  /** Wraps a device on which bytes take no time. Only a {@link Connection} can be hung up. */
  public StreamDevice stream(StreamDevice device) {
    return wrap(device, 0);
  }

  /** Wraps a device on a half-duplex line, where a byte takes ten bits' time. */
  public StreamDevice serial(StreamDevice device, int baud) {
    if (baud <= 0) {
      throw new IllegalArgumentException(baud + " is not a baud rate. Write one such as 9600.");
    }
    return wrap(device, baud);
  }

  public DatagramDevice datagrams(DatagramDevice device) {
    return new FaultyDatagrams(device, faults, timeline);
  }

  /** Makes a fault strike the next request or reply only. */
  public void once(Fault fault) {
    once(fault, fault.defaultTime());
  }

  /** With a time, whose meaning each {@link Fault} gives. Faults without one ignore it. */
  public void once(Fault fault, Duration time) {
    set(fault, true, time);
  }

  /** Makes a fault strike until it is cleared. */
  public void hold(Fault fault) {
    hold(fault, fault.defaultTime());
  }

  public void hold(Fault fault, Duration time) {
    set(fault, false, time);
  }

  /** Ends a fault. A frozen device wakes; replies that are already late stay late. */
  public void clear(Fault fault) {
    faults.clear(fault);
    if (fault == Fault.ENDLESS) {
      streams.forEach(FaultyStream::stopEndlessLines);
    }
  }

  public void clearAll() {
    // The freeze goes last, so that what it kept is served without faults.
    Arrays.stream(Fault.values()).filter(fault -> fault != Fault.FREEZE).forEach(this::clear);
    clear(Fault.FREEZE);
  }

  /** Whether a fault is held, or was set once and has not struck yet. */
  public boolean isSet(Fault fault) {
    return faults.isSet(fault);
  }

  /** Whether a stream still holds back part of a reply, as it can long after a fault's end. */
  public boolean holdsBackReplies() {
    return streams.stream().anyMatch(FaultyStream::holdsBackReplies);
  }

  /** How often a fault has struck. */
  public long strikes(Fault fault) {
    return faults.strikeCount(fault);
  }

  @Override
  public void advance(long nanos) {
    timeline.advance(nanos, simulation::advance);
  }

  /** Also loses all bytes under way, and drops TCP connections. */
  @Override
  public void powerCycle() {
    timeline.clear();
    faults.discardFrozen();
    streams.forEach(FaultyStream::freeLine);
    streams.forEach(FaultyStream::disconnect);
    simulation.powerCycle();
  }

  @Override
  public String control(List<String> words) {
    if (words.get(0).equals("fault")) {
      return controlFault(words.subList(1, words.size()));
    }
    if (words.equals(List.of("power-cycle"))) {
      powerCycle();
      return "Switched off and on.";
    }
    return simulation.control(words);
  }

  @Override
  public List<String> controls() {
    var lines = new ArrayList<>(simulation.controls());
    for (Fault fault : Fault.values()) {
      lines.add(usage(fault) + ": " + fault.effect());
    }
    lines.add("fault clear [NAME]: end one fault, or all; without 'once' a fault lasts until then");
    lines.add("power-cycle: switch the instrument off and on");
    return List.copyOf(lines);
  }

  private StreamDevice wrap(StreamDevice device, int baud) {
    var stream = new FaultyStream(device, faults, timeline, baud);
    streams.add(stream);
    return stream;
  }

  private void set(Fault fault, boolean once, Duration time) {
    if (fault == Fault.ENDLESS) {
      clear(fault);
    }
    faults.set(fault, once, time);
    if (fault == Fault.DISCONNECT && faults.strikes(fault)) {
      streams.forEach(FaultyStream::disconnect);
    }
  }

  private String controlFault(List<String> words) {
    if (words.equals(List.of("clear"))) {
      clearAll();
      return "All faults are cleared.";
    }
    if (words.size() == 2 && words.get(0).equals("clear")) {
      clear(named(words.get(1)));
      return "Fault " + words.get(1) + " is cleared.";
    }
    Fault fault = named(words.isEmpty() ? "" : words.get(0));
    var rest = new ArrayList<>(words.subList(1, words.size()));
    boolean once = rest.remove("once");
    if (rest.size() > (fault.takesTime() ? 1 : 0)) {
      throw new IllegalArgumentException("Write: " + usage(fault));
    }
    boolean timeNeedsOnce = fault == Fault.FREEZE || fault == Fault.ENDLESS;
    if (timeNeedsOnce && !once && !rest.isEmpty()) {
      throw new IllegalArgumentException("Add 'once', or leave out the time to hold this fault.");
    }
    set(fault, once, rest.isEmpty() ? fault.defaultTime() : ControlWords.duration(rest.get(0)));
    return "Fault " + fault.word() + (once ? " strikes once." : " lasts until 'fault clear'.");
  }

  private static String usage(Fault fault) {
    return "fault " + fault.word() + (fault.takesTime() ? " [TIME]" : "") + " [once]";
  }

  private static Fault named(String word) {
    for (Fault fault : Fault.values()) {
      if (fault.word().equals(word)) {
        return fault;
      }
    }
    throw new IllegalArgumentException(
        "Name one of these faults: "
            + Arrays.stream(Fault.values()).map(Fault::word).collect(Collectors.joining(", "))
            + ".");
  }
}
