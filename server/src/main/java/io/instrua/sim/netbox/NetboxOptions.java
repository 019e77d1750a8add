package io.instrua.sim.netbox;

import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a simulated NetBOX is set up. Begin with {@link #defaults}.
 *
 * @param settings what differs from the factory settings, by RS-232C command
 * @param eventRecipient the only address to which events may go
 */
public record NetboxOptions(
    Map<String, String> settings,
    @Nullable InetSocketAddress eventRecipient,
    String macAddress,
    boolean lively,
    long seed,
    boolean countingChannel,
    boolean quotedStrings,
    int firstEventId) {

  public NetboxOptions {
    settings = Map.copyOf(settings);
    settings.forEach((name, value) -> Setting.named(name).check(value));
    if (eventRecipient != null) {
      checkRecipient(eventRecipient);
    }
    if (!macAddress.matches("[0-9a-f]{12}")) {
      throw new IllegalArgumentException(
          "'" + macAddress + "' is not a MAC address. Write one such as 0004b9000001.");
    }
    if (firstEventId < 0 || firstEventId >= EventSender.IDS) {
      throw new IllegalArgumentException(firstEventId + " is not an event id. Write 0 to 9999.");
    }
  }

  /** A unit with still inputs and the factory settings, except that TCP is switched on. */
  public static NetboxOptions defaults() {
    return new NetboxOptions(
        Map.of("ctl-tcp-enable", "1"), null, "0004b9000000", false, 0, false, true, 0);
  }

  /** Any setting as on RS-232C, such as {@code ("wdog-do-config", "1 5 02222222")}. */
  public NetboxOptions withSetting(String name, String value) {
    var changed = new HashMap<>(settings);
    changed.put(Setting.named(name).command(), value);
    return new NetboxOptions(
        changed,
        eventRecipient,
        macAddress,
        lively,
        seed,
        countingChannel,
        quotedStrings,
        firstEventId);
  }

  /** Switches events on. The first is RST. */
  public NetboxOptions withEventRecipient(InetSocketAddress recipient) {
    return new NetboxOptions(
        settings,
        recipient,
        macAddress,
        lively,
        seed,
        countingChannel,
        quotedStrings,
        firstEventId);
  }

  public NetboxOptions withEventFormat(EventFormat format) {
    return withSetting("frame-format", String.valueOf(format.code()));
  }

  public NetboxOptions withMachineName(String name) {
    return withSetting("machine-name", name);
  }

  /** The secret of the MD5 codes. */
  public NetboxOptions withMachineId(String id) {
    return withSetting("machine-id", id);
  }

  public NetboxOptions withScrambledEvents(boolean scrambled) {
    return withSetting("frame-scramble", scrambled ? "1" : "0");
  }

  /** A BINARY event with AI1 every 3 ms, once there is a recipient. */
  public NetboxOptions withFastStream() {
    return withEventFormat(EventFormat.BINARY)
        .withSetting("frame-aichannels", "1")
        .withSetting("event-ai-trig", "10000000")
        .withSetting("event-aitrig-val", "0")
        .withSetting("event-detec-tm", "3");
  }

  /** Makes AI1 rise by one, modulo 65,536, each time the unit looks for an analogue event. */
  public NetboxOptions withCountingChannel(boolean counting) {
    return new NetboxOptions(
        settings, eventRecipient, macAddress, lively, seed, counting, quotedStrings, firstEventId);
  }

  /** Makes DI1 to DI8 and the analogue inputs move, the same way for the same seed. */
  public NetboxOptions withLively(long newSeed) {
    return new NetboxOptions(
        settings,
        eventRecipient,
        macAddress,
        true,
        newSeed,
        countingChannel,
        quotedStrings,
        firstEventId);
  }

  public NetboxOptions withMacAddress(String twelveHexDigits) {
    return new NetboxOptions(
        settings,
        eventRecipient,
        twelveHexDigits,
        lively,
        seed,
        countingChannel,
        quotedStrings,
        firstEventId);
  }

  /** On RS-232C a text setting comes in quotes by the manual's rule, and bare in its examples. */
  public NetboxOptions withQuotedStrings(boolean quoted) {
    return new NetboxOptions(
        settings, eventRecipient, macAddress, lively, seed, countingChannel, quoted, firstEventId);
  }

  /** Lets a test begin near the wrap. After a restart the ids begin at 0. */
  public NetboxOptions withFirstEventId(int id) {
    return new NetboxOptions(
        settings, eventRecipient, macAddress, lively, seed, countingChannel, quotedStrings, id);
  }

  static void checkRecipient(InetSocketAddress recipient) {
    if (!(recipient.getAddress() instanceof Inet4Address address)
        || address.isAnyLocalAddress()
        || recipient.getPort() == 0) {
      throw new IllegalArgumentException(
          recipient + " cannot receive events. Give one host's IPv4 address and a port.");
    }
  }
}
