package io.instrua.sim.netbox;

import io.instrua.sim.wire.DatagramDevice;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.StreamDevice;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;

/**
 * One NetBOX GK0580A, reached through {@link #udp}, {@link #tcp} and {@link #serial} at once.
 *
 * <p>Channels count from 1, as on the unit. The lists keep their newest 10,000 entries; they and
 * the counts outlast a restart. Looking at the state changes nothing, and feeds no watchdog.
 */
public final class NetboxSimulation implements Simulation {
  private final Unit unit;
  private final UdpFace udp;
  private final TcpFace tcp;
  private final SerialFace serial;
  private final Surroundings surroundings;

  public NetboxSimulation(NetboxOptions options) {
    unit = new Unit(options);
    udp = new UdpFace(unit);
    tcp = new TcpFace(unit);
    serial = new SerialFace(unit);
    surroundings = new Surroundings(unit);
  }

  /** The LAN commands on UDP. Events leave through this face only. */
  public DatagramDevice udp() {
    return udp;
  }

  /** The LAN commands on TCP, one to a packet. */
  public StreamDevice tcp() {
    return tcp;
  }

  /** The RS-232C commands. Serve it on TCP to stand in for a device server. */
  public StreamDevice serial() {
    return serial;
  }

  @Override
  public void advance(long nanos) {
    unit.clock.advance(nanos);
  }

  @Override
  public String control(List<String> words) {
    return Controls.run(this, words);
  }

  @Override
  public List<String> controls() {
    return Controls.USAGE;
  }

  @Override
  public void powerCycle() {
    unit.restart(false);
  }

  /** Restarts as after the {@code reset} command. */
  public void reset() {
    unit.restart(true);
  }

  /** Switches events on, or redirects them. The unit does not restart, so it sends no RST. */
  public void setEventRecipient(InetSocketAddress recipient) {
    NetboxOptions.checkRecipient(recipient);
    unit.sendEventsTo(recipient);
  }

  /** Stores a setting as its RS-232C command does. */
  public void setSetting(String name, String value) {
    Setting setting = Setting.named(name);
    unit.store(setting, setting.check(value));
  }

  /** Moves a contact. The unit sees it after di-filter, which is 10 ms from the factory. */
  public void setInput(int channel, boolean closed) {
    surroundings.setContact(index(channel, Inputs.CHANNELS), closed);
  }

  /** Closes a contact for a time. The unit misses a pulse that is shorter than di-filter. */
  public void pulse(int channel, Duration width) {
    if (width.isNegative()) {
      throw new IllegalArgumentException("A pulse cannot last " + width + ".");
    }
    surroundings.pulse(index(channel, Inputs.CHANNELS), width.toNanos());
  }

  public void setCount(int channel, int count) {
    unit.inputs.get(index(channel, Inputs.CHANNELS)).preset(within(count, 0, Inputs.MAX_COUNT));
  }

  /** Applies the voltage that reads as {@code raw} in the channel's present range. */
  public void setAnalogInput(int channel, int raw) {
    surroundings.setRaw(
        index(channel, AnalogInputs.CHANNELS), within(raw, 0, AnalogInputs.MAX_RAW));
  }

  public void setAnalogVolts(int channel, double volts) {
    surroundings.setVolts(index(channel, AnalogInputs.CHANNELS), volts);
  }

  /** Switches an output as a person at the unit's web page does. */
  public void setOutput(int channel, boolean on) {
    var pattern = new StringBuilder(Outputs.LEAVE_DIGITAL);
    pattern.setCharAt(index(channel, Outputs.DIGITAL), on ? '1' : '0');
    unit.outputs.writeDigital(Operator.WEB, Arguments.of(pattern.toString()));
  }

  /** Sets an analogue output as a person at the unit's web page does. */
  public void setAnalogOutput(int channel, int raw) {
    int[] values = {Outputs.LEAVE_ANALOG, Outputs.LEAVE_ANALOG};
    values[index(channel, Outputs.ANALOG)] = within(raw, 0, Outputs.MAX_ANALOG);
    unit.outputs.write(Operator.WEB, Outputs.LEAVE_DIGITAL, values[0], values[1]);
  }

  /** While lively, the inputs move by themselves, except those that are set after this call. */
  public void setLively(boolean lively) {
    surroundings.setLively(lively);
  }

  /** Starts dins, dtins, dcins or ains on RS-232C, as if an earlier host had left it running. */
  public void startSerialStream(String command) {
    if (!SerialCommands.STREAMS.contains(command)) {
      throw new IllegalArgumentException(
          "'" + command + "' is not a stream. Write dins, dtins, dcins or ains.");
    }
    serial.startStream(command);
  }

  /** An input as the unit sees it, after its filter. */
  public boolean input(int channel) {
    return unit.inputs.get(index(channel, Inputs.CHANNELS)).isOn();
  }

  /** Whether an input is on, or was within di-onhold-tm. */
  public boolean heldInput(int channel) {
    return unit.inputs.get(index(channel, Inputs.CHANNELS)).isHeld();
  }

  public int count(int channel) {
    return unit.inputs.get(index(channel, Inputs.CHANNELS)).count();
  }

  /** Whether an output conducts now: false in the off phase of a flicker. */
  public boolean output(int channel) {
    return unit.outputs.get(index(channel, Outputs.DIGITAL)).isOn();
  }

  public Operator outputOperator(int channel) {
    return unit.outputs.get(index(channel, Outputs.DIGITAL)).operator();
  }

  public int analogInput(int channel) {
    return unit.analogInputs.raw(index(channel, AnalogInputs.CHANNELS));
  }

  public int analogOutput(int channel) {
    return unit.outputs.analog(index(channel, Outputs.ANALOG));
  }

  /** Message 1 or 2, which may be empty. */
  public String message(int number) {
    String message = unit.message(index(number, Unit.MESSAGES));
    return message.equals("NULL") ? "" : message;
  }

  /** A setting as it is in force, which a LAN command may have changed until the next start. */
  public String setting(String name) {
    return unit.settings.text(Setting.named(name));
  }

  /** A setting as it is in EEPROM. */
  public String storedSetting(String name) {
    return unit.settings.stored(Setting.named(name));
  }

  public Duration cpuTime() {
    return unit.clock.cpuTime();
  }

  public WatchdogState watchdog() {
    return unit.watchdog.state();
  }

  public List<SentEvent> events() {
    return unit.events.sent.entries();
  }

  /** How many events there were, not counting their repeats. */
  public long eventsSent() {
    return unit.events.sent.total();
  }

  public long eventsAcknowledged() {
    return unit.events.acknowledgedCount();
  }

  public List<OutputCommand> outputCommands() {
    return unit.outputs.commands.entries();
  }

  public long outputCommandCount() {
    return unit.outputs.commands.total();
  }

  /** The commands that were refused on any face, each with its reason. LAN never tells a host. */
  public List<String> refusedCommands() {
    return unit.refused.entries();
  }

  String status() {
    return Fields.join(
        "DI",
        unit.inputs.states(),
        "| DO",
        unit.outputs.states(),
        "| AI",
        unit.analogInputs.readings(AnalogInputs.CHANNELS),
        "| AO",
        unit.outputs.analogValues(),
        "| events",
        eventsSent(),
        "sent,",
        eventsAcknowledged(),
        "acknowledged");
  }

  private static int index(int channel, int channels) {
    return within(channel, 1, channels) - 1;
  }

  private static int within(int value, int min, int max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          value + " does not fit here. Write a number from " + min + " to " + max + ".");
    }
    return value;
  }
}
