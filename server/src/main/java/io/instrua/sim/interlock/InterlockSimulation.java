package io.instrua.sim.interlock;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.instrua.sim.interlock.InterlockOptions.Commas;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.StreamDevice;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * The Tsuji interlock repeater: five connectors (1 to 5) of twelve contacts (1 to 12), and a
 * frequency counter. Contact 1 is the lowest bit, and 1 is closed. It starts with every contact
 * closed, no mask, and the frequency 1234567/3. It has no error reply: a bad command is ignored.
 */
public final class InterlockSimulation implements Simulation, StreamDevice {
  static final int CONNECTORS = 5;
  static final int CONTACTS = 12;
  static final int ALL_CONTACTS = 0xFFF;
  static final int MAX_DIGITS = 9_999_999;
  static final int MAX_BURST = 100_000;
  private static final int MAX_COMMAND_LENGTH = 64;
  private static final int MAX_SETTINGS_KEPT = 10_000;
  private static final long NEVER = Long.MAX_VALUE;

  private final InterlockOptions options;
  private final Random random;
  private final List<Host> hosts = new ArrayList<>();
  private final Deque<String> settings = new ArrayDeque<>();
  private final int[] connectors = new int[CONNECTORS];
  private final int[] masks = new int[CONNECTORS];
  private final long[][] pulseEnds = new long[CONNECTORS][CONTACTS];
  private int digits = 1_234_567;
  private int exponent = 3;
  private int frequencyMask;
  private long ignoredCommands;
  private long now;
  private long nextTrip = NEVER;
  private long nextDrift = NEVER;

  public InterlockSimulation(InterlockOptions options) {
    this.options = options;
    Arrays.fill(connectors, ALL_CONTACTS);
    Arrays.stream(pulseEnds).forEach(ends -> Arrays.fill(ends, NEVER));
    random = new Random(options.livelySeed().orElse(0));
    if (options.livelySeed().isPresent()) {
      nextTrip = randomTime(5, 10).toNanos();
      nextDrift = randomTime(1, 2).toNanos();
    }
  }

  public int connector(int connector) {
    return connectors[index(connector)];
  }

  public boolean isClosed(int connector, int contact) {
    return (connector(connector) & bit(contact)) != 0;
  }

  /** The contacts of a connector whose changes send no frame. */
  public int mask(int connector) {
    return masks[index(connector)];
  }

  public int frequencyDigits() {
    return digits;
  }

  public int frequencyExponent() {
    return exponent;
  }

  /** Four bits for each digit and then the exponent: {@code FM00000FF/1} is {@code 0x00000FF1}. */
  public int frequencyMask() {
    return frequencyMask;
  }

  /** The last 10,000 mask commands that were carried out, as they came, oldest first. */
  public List<String> settings() {
    return List.copyOf(settings);
  }

  /** How many lines were no valid command. */
  public long ignoredCommands() {
    return ignoredCommands;
  }

  public void setContact(int connector, int contact, boolean closed) {
    int others = connector(connector) & ~bit(contact);
    pulseEnds[index(connector)][contact - 1] = NEVER;
    int[] next = connectors.clone();
    next[index(connector)] = closed ? others | bit(contact) : others;
    changeTo(next);
  }

  public void setConnector(int connector, int value) {
    int[] next = connectors.clone();
    next[index(connector)] = within(value, 0, ALL_CONTACTS, "connector's value");
    Arrays.fill(pulseEnds[index(connector)], NEVER);
    changeTo(next);
  }

  /** Sets all five connectors at one instant, so that one frame carries every change. */
  public void setConnectors(int... values) {
    within(values.length, CONNECTORS, CONNECTORS, "number of connectors");
    Arrays.stream(values).forEach(value -> within(value, 0, ALL_CONTACTS, "connector's value"));
    Arrays.stream(pulseEnds).forEach(ends -> Arrays.fill(ends, NEVER));
    changeTo(values);
  }

  /** Turns a contact over now, and back after {@code width}. A pulse under way is prolonged. */
  public void pulse(int connector, int contact, Duration width) {
    boolean closed = isClosed(connector, contact);
    if (width.isNegative()) {
      throw new IllegalArgumentException("A pulse's width cannot be negative.");
    }
    if (pulseEnds[index(connector)][contact - 1] == NEVER) {
      setContact(connector, contact, !closed);
    }
    pulseEnds[index(connector)][contact - 1] = now + width.toNanos();
  }

  /** Counts a connector's value up by one, {@code changes} times with no pause; FFF wraps to 0. */
  public void burst(int connector, int changes) {
    within(changes, 1, MAX_BURST, "number of changes");
    for (int i = 0; i < changes; i++) {
      setConnector(connector, (connector(connector) + 1) & ALL_CONTACTS);
    }
  }

  public void setFrequency(int newDigits, int newExponent) {
    within(newDigits, 0, MAX_DIGITS, "frequency");
    within(newExponent, 0, 9, "exponent");
    int before = frequencyBits();
    digits = newDigits;
    exponent = newExponent;
    if (((before ^ frequencyBits()) & ~frequencyMask) != 0) {
      announce(frequencyFrame("QF", frequencyBits()));
    }
  }

  @Override
  public void advance(long nanos) {
    long end = now + nanos;
    for (long due = nextDue(); due <= end; due = nextDue()) {
      now = due;
      endPulses();
      if (nextTrip == now) {
        trip();
      }
      if (nextDrift == now) {
        drift();
      }
    }
    now = end;
  }

  @Override
  public String control(List<String> words) {
    return InterlockControls.apply(this, words);
  }

  @Override
  public List<String> controls() {
    return InterlockControls.USAGE;
  }

  /** Loses the masks, which the manual does not promise to keep, and any half-received command. */
  @Override
  public void powerCycle() {
    Arrays.fill(masks, 0);
    frequencyMask = 0;
    hosts.forEach(host -> host.line.setLength(0));
  }

  @Override
  public Session connect(Wire wire) {
    var host = new Host(wire);
    hosts.add(host);
    return host;
  }

  private long nextDue() {
    long due = Math.min(nextTrip, nextDrift);
    for (long[] ends : pulseEnds) {
      for (long end : ends) {
        due = Math.min(due, end);
      }
    }
    return due;
  }

  private void endPulses() {
    int[] next = connectors.clone();
    for (int connector = 0; connector < CONNECTORS; connector++) {
      for (int contact = 0; contact < CONTACTS; contact++) {
        if (pulseEnds[connector][contact] == now) {
          pulseEnds[connector][contact] = NEVER;
          next[connector] ^= 1 << contact;
        }
      }
    }
    changeTo(next);
  }

  private void trip() {
    int contact = 1 + random.nextInt(4);
    // A contact that a person has opened stays open.
    if (isClosed(1, contact)) {
      pulse(1, contact, randomTime(2, 5));
    }
    nextTrip = now + randomTime(15, 30).toNanos();
  }

  private void drift() {
    setFrequency(Math.max(0, Math.min(MAX_DIGITS, digits + random.nextInt(-3, 4))), exponent);
    nextDrift = now + randomTime(1, 2).toNanos();
  }

  private Duration randomTime(int minSeconds, int maxSeconds) {
    return Duration.ofMillis(random.nextInt(minSeconds * 1000, maxSeconds * 1000));
  }

  private void changeTo(int[] next) {
    boolean noticed = false;
    for (int i = 0; i < CONNECTORS; i++) {
      noticed |= ((connectors[i] ^ next[i]) & ~masks[i]) != 0;
      connectors[i] = next[i];
    }
    if (noticed) {
      announce(contactFrame("Q", connectors, 3, options.commas() == Commas.ALWAYS));
    }
  }

  private void announce(String frame) {
    List.copyOf(hosts).forEach(host -> host.send(frame));
  }

  private void execute(String command, Host host) {
    boolean commas = options.commas() != Commas.NEVER;
    switch (command) {
      case "R" -> host.send(contactFrame("R", connectors, 3, commas));
      case "M" -> host.send(contactFrame("M", masks, options.maskWidth(), commas));
      case "FM" -> host.send(frequencyFrame("FM", frequencyMask));
      case "F" -> {
        if (options.answersFrequency()) {
          host.send(frequencyFrame("F", frequencyBits()));
        }
      }
      default -> setMask(command);
    }
  }

  private void setMask(String command) {
    // Section 7 of the manual: the repeater skips commas and slashes in a mask.
    String bare = command.replace(",", "").replace("/", "");
    int width = options.maskWidth();
    boolean whole = command.length() <= MAX_COMMAND_LENGTH;
    if (whole && command.startsWith("FM") && bare.matches("FM[0-9A-F]{8}")) {
      frequencyMask = Integer.parseUnsignedInt(bare.substring(2), 16);
    } else if (whole
        && command.startsWith("M")
        && bare.matches("M[0-9A-F]{" + CONNECTORS * width + "}")) {
      Arrays.setAll(
          masks,
          i -> Integer.parseInt(bare, 1 + i * width, 1 + (i + 1) * width, 16) & ALL_CONTACTS);
    } else {
      ignoredCommands++;
      return;
    }
    if (settings.size() == MAX_SETTINGS_KEPT) {
      settings.removeFirst();
    }
    settings.add(command);
  }

  private String contactFrame(String head, int[] values, int width, boolean commas) {
    String tail = commas && options.trailingComma() ? "," : "";
    return Arrays.stream(values)
        .mapToObj(value -> hex(value, width))
        .collect(Collectors.joining(commas ? "," : "", head, tail));
  }

  /** The counter's signal lines, which carry each decimal digit in four bits. */
  private int frequencyBits() {
    return Integer.parseInt(Integer.toString(digits), 16) << 4 | exponent;
  }

  private static String frequencyFrame(String head, int bits) {
    return head + hex(bits >>> 4, 7) + "/" + hex(bits & 0xF, 1);
  }

  private static String hex(int value, int width) {
    String text = Integer.toHexString(value).toUpperCase(Locale.ROOT);
    return "0".repeat(width - text.length()) + text;
  }

  private static int index(int connector) {
    return within(connector, 1, CONNECTORS, "connector") - 1;
  }

  private static int bit(int contact) {
    return 1 << (within(contact, 1, CONTACTS, "contact") - 1);
  }

  private static int within(int value, int min, int max, String what) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          "The " + what + " must be from " + min + " to " + max + ", not " + value + ".");
    }
    return value;
  }

  private final class Host implements Session {
    private final Wire wire;
    private final StringBuilder line = new StringBuilder();

    Host(Wire wire) {
      this.wire = wire;
    }

    void send(String frame) {
      wire.send((frame + "\r").getBytes(US_ASCII));
    }

    @Override
    public void receive(byte[] bytes) {
      for (byte b : bytes) {
        if (b == '\r') {
          String command = line.toString();
          line.setLength(0);
          execute(command, this);
        } else if (line.length() <= MAX_COMMAND_LENGTH) {
          line.append((char) (b & 0xFF));
        }
      }
    }

    @Override
    public void close() {
      hosts.remove(this);
    }
  }
}
