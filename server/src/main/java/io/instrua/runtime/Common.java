package io.instrua.runtime;

import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.INT32;
import static io.instrua.model.ValueType.LOCALIZED_TEXT;
import static io.instrua.model.ValueType.STRING;

import io.instrua.model.AlarmRule;
import io.instrua.model.EventType;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.ValueType;
import java.util.List;

/** What every instrument has. A driver publishes {@link #MODEL} and {@link #SOFTWARE_REVISION}. */
public final class Common {
  public static final Point<String> MANUFACTURER =
      Point.of("Manufacturer", LOCALIZED_TEXT, "Who makes the instrument.").local(null);
  public static final Point<String> MODEL =
      Point.of("Model", LOCALIZED_TEXT, "The model, as reported or as configured.");
  public static final Point<String> SOFTWARE_REVISION =
      Point.of("SoftwareRevision", STRING, "The firmware version; empty if it is not reported.");

  /** DI's mandatory properties. Those that no instrument reports have DI's value for unknown. */
  public static final List<Point<?>> NAMEPLATE =
      List.of(
          MANUFACTURER,
          MODEL,
          SOFTWARE_REVISION,
          unreported("HardwareRevision"),
          unreported("DeviceRevision"),
          unreported("DeviceManual"),
          unreported("SerialNumber"),
          Point.of("RevisionCounter", INT32, "Not reported by the instrument, so -1.").local(-1));

  public static final Point<DeviceHealth> DEVICE_HEALTH =
      Point.of(
              "DeviceHealth",
              ValueType.enumeration("DeviceHealthEnumeration", DeviceHealth.class),
              "FAILURE while the link is down or the instrument reports a fault.")
          .local(null);
  public static final Point<Boolean> CONNECTED =
      Point.of("Link.Connected", BOOLEAN, "Whether the instrument answers.")
          .local(false)
          .recorded();
  public static final Point<Boolean> LOST =
      Point.of(
              "Link.Lost",
              BOOLEAN,
              "Whether the instrument has failed to answer. Has no value until the first try.")
          .local(null);
  public static final Point<String> LAST_ERROR =
      Point.of("Link.LastError", STRING, "Why the last poll, write or call failed, in words.")
          .local("");

  public static final EventType RESTARTED =
      EventType.of(
          "InstrumentRestartedEventType", 500, "The instrument was reset or switched off and on.");

  public static final AlarmRule LINK_ALARM =
      AlarmRule.when("LinkLost", LOST, true, 700, "The instrument does not answer");

  public static final Model ALL =
      Model.builder()
          .add(NAMEPLATE)
          .add(DEVICE_HEALTH)
          .group("Link", "The connection between the server and the instrument.")
          .add(CONNECTED, LOST, LAST_ERROR)
          .event(RESTARTED)
          .alarm(LINK_ALARM)
          .build();

  private Common() {}

  private static Point<String> unreported(String path) {
    return Point.of(path, STRING, "Not reported by the instrument, so empty.").local("");
  }
}
