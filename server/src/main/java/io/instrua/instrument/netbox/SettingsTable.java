package io.instrua.instrument.netbox;

import static io.instrua.model.Role.OPERATOR;

import io.instrua.model.Group;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The unit's settings, and the commands that reach them on RS-232C and on LAN. */
final class SettingsTable {
  /** The values of do-act-mode. */
  enum OutputMode {
    LATCH,
    MOMENTARY,
    FLICKER
  }

  /** The values of di-cnt-mode. */
  enum CounterMode {
    OFF,
    COUNT,
    COUNT_AND_STORE
  }

  /** The values of ai-filter. */
  enum AnalogFilter {
    OFF,
    HALF_SECOND,
    ONE_SECOND,
    TWO_SECONDS
  }

  /** The values of event-mode. */
  enum EventMode {
    OFF,
    SIGNAL,
    LINK
  }

  private static final String EDGES = " a digit for each channel: 0 none, 1 on, 2 off, 3 both.";
  private static final String ACTIONS =
      " a digit for each of DO1 to DO8: 0 off, 1 on, 2 no change.";
  private static final String VOLATILE = " Set over LAN, it lasts until the unit restarts.";
  private static final Codec<InputRange> RANGE = Codec.choice("NetboxInputRange", InputRange.class);
  private static final Codec<OutputMode> OUTPUT_MODE =
      Codec.choice("NetboxOutputMode", OutputMode.class);

  static final List<Setting<InputRange>> RANGES =
      IoPoints.ANALOG_INPUTS.stream()
          .map(in -> Setting.of(in.name() + ".Range", RANGE, "The input's range (ai-range)."))
          .toList();
  static final Setting<String> MESSAGE_1 = message(1);
  static final Setting<String> MACHINE_NAME =
      setting(
          "MachineName",
          Codec.text(31),
          "The unit's name (machine-name; on LAN, read with hello).");
  static final Setting<EventMode> EVENT_MODE =
      setting(
          "Events.Mode",
          Codec.choice("NetboxEventMode", EventMode.class),
          "Whether the unit sends events; the server takes Signal (event-mode).");
  static final Setting<String> INPUT_TRIGGERS =
      setting(
              "Events.InputTriggers",
              Codec.digits(14, 3),
              "Which edges of DI1 to DI14 send an event (event-di-trig, dio-event-trigger-set),"
                  + EDGES
                  + VOLATILE)
          .leftAloneBy("-".repeat(14));
  static final Setting<Integer> KEEP_ALIVE =
      setting(
              "Events.KeepAlive",
              Codec.SMALL,
              "After this long without an event the unit sends one anyway; 0 is never (event-alive-tm, keep-alive-tm-set)."
                  + VOLATILE)
          .measuredIn(Unit.SECOND, 0, 9999);

  private static final Setting<String> OUTPUT_TRIGGERS =
      setting(
              "Events.OutputTriggers",
              Codec.digits(8, 3),
              "Which edges of DO1 to DO8 send a FULL event (event-do-trig, dio-event-trigger-set),"
                  + EDGES
                  + VOLATILE)
          .leftAloneBy("-".repeat(8));
  private static final Setting<String> ANALOG_INPUT_TRIGGERS =
      setting(
              "Events.AnalogInputTriggers",
              Codec.digits(8, 1),
              "Which of AI1 to AI8 send events, 0 or 1 for each (event-ai-trig, aio-event-trigger-set)."
                  + VOLATILE)
          .leftAloneBy("-".repeat(8));
  private static final Setting<String> ANALOG_OUTPUT_TRIGGERS =
      setting(
              "Events.AnalogOutputTriggers",
              Codec.digits(2, 1),
              "Which of AO1 and AO2 send FULL events, 0 or 1 for each (event-ao-trig, aio-event-trigger-set)."
                  + VOLATILE)
          .leftAloneBy("--");
  private static final Setting<Integer> THRESHOLD =
      setting(
              "Events.AnalogThreshold",
              Codec.SMALL,
              "The change in raw counts that sends an event; 0 sends always (event-aitrig-val, aio-event-trigger-set)."
                  + VOLATILE)
          .measuredIn(Unit.ONE, 0, 65_535);
  private static final Setting<Integer> INTERVAL =
      setting(
              "Events.AnalogInterval",
              Codec.SMALL,
              "How often the unit looks for an analogue change (event-detec-tm, aio-event-trigger-set)."
                  + VOLATILE)
          .measuredIn(Unit.MILLISECOND, 0, 1000);
  private static final Setting<String> ADDRESS = address("Address", "IP address (ip");
  private static final Setting<String> NETMASK = address("Netmask", "netmask (netmask");
  private static final Setting<String> GATEWAY = address("Gateway", "gateway (gateway");

  /** Volts depend on it, so it is read first and often. */
  static final Register AI_RANGE = new Register("ai-range", "ai-range", RANGES, true);

  static final List<Register> ON_SERIAL =
      Stream.of(
              List.of(AI_RANGE), inputsAndOutputs(), atStart(), events(), network(), web(), names())
          .flatMap(List::stream)
          .toList();
  static final List<Register> ON_LAN =
      List.of(
          Register.paired("msg1", MESSAGE_1),
          Register.paired("msg2", message(2)),
          Register.paired("dio-event-trigger", INPUT_TRIGGERS, OUTPUT_TRIGGERS),
          Register.paired(
              "aio-event-trigger",
              THRESHOLD,
              INTERVAL,
              ANALOG_INPUT_TRIGGERS,
              ANALOG_OUTPUT_TRIGGERS),
          Register.paired("keep-alive-tm", KEEP_ALIVE),
          Register.paired("ifconfig", ADDRESS, NETMASK, GATEWAY));
  static final List<Point<?>> POINTS =
      Stream.concat(ON_SERIAL.stream(), ON_LAN.stream())
          .flatMap(register -> register.points().stream())
          .distinct()
          .toList();
  static final Model MODEL =
      Model.builder()
          .add(IoPoints.MODEL.members().stream().filter(Group.class::isInstance).toList())
          .group("Settings", "The unit's settings. Most can be reached only over RS-232C.")
          .group("Settings.Inputs", "Filtering, holding and counting.")
          .group("Settings.Outputs", "Timing, and what the outputs do when the unit starts.")
          .group("Settings.Watchdog", "The watchdog as it is stored (wdog-do-config).")
          .group("Settings.Log", "The on-board log.")
          .group("Settings.Events", "What sends an event, how and where to.")
          .group("Settings.Network", "Addresses, ports and filters.")
          .group("Settings.Web", "The unit's own web page.")
          .add(POINTS)
          .build();

  private SettingsTable() {}

  private static <T> Setting<T> setting(String path, Codec<T> codec, String description) {
    return Setting.of("Settings." + path, codec, description);
  }

  /** A setting with a command of its own, which its description gets to name. */
  private static <T> Register single(String command, String path, Codec<T> codec, String meaning) {
    return Register.of(command, setting(path, codec, meaning + " (" + command + ")."));
  }

  private static Register number(
      String command, String path, Unit unit, int low, int high, String meaning) {
    return Register.of(
        command,
        setting(path, Codec.SMALL, meaning + " (" + command + ").").measuredIn(unit, low, high));
  }

  private static Setting<String> message(int number) {
    return Setting.of(
            "Message" + number,
            Codec.MESSAGE,
            "Up to 40 characters that any host can read, lost at power-off (msg"
                + number
                + "-get, msg"
                + number
                + "-set).")
        .writableBy(OPERATOR);
  }

  private static Setting<String> address(String name, String what) {
    return Setting.readOnly(
        "Settings.Network." + name,
        Codec.IP,
        "The unit's " + what + ", ifconfig-get). SetAddress changes it.");
  }

  private static List<Register> inputsAndOutputs() {
    List<Setting<OutputMode>> modes =
        IoPoints.OUTPUTS.stream()
            .map(
                out ->
                    Setting.of(
                            out.name() + ".Mode",
                            OUTPUT_MODE,
                            "Whether the output, once switched on, stays on, drops after a time or flickers (do-act-mode).")
                        .leftAloneBy("-"))
            .toList();
    return List.of(
        new Register("do-act-mode", "do-act-mode", modes, true),
        Register.of("machine-name", MACHINE_NAME),
        number(
            "di-filter",
            "Inputs.Filter",
            Unit.MILLISECOND,
            0,
            30,
            "Shorter pulses are ignored; 0 and 1 are off"),
        number(
            "di-onhold-tm",
            "Inputs.HoldTime",
            Unit.SECOND,
            0,
            999,
            "How long Held outlasts a contact"),
        single(
            "di-cnt-mode",
            "Inputs.CounterMode",
            Codec.choice("NetboxCounterMode", CounterMode.class),
            "Whether the inputs count, and keep their counts in EEPROM"),
        Register.of(
            "di-cnt-max",
            setting(
                    "Inputs.CounterMaximum",
                    Codec.LARGE,
                    "Where the counters roll over (di-cnt-max).")
                .within(1, Snapshot.MAX_COUNT)),
        single(
            "ai-filter",
            "Inputs.AnalogFilter",
            Codec.choice("NetboxAnalogFilter", AnalogFilter.class),
            "How long the analogue inputs are averaged"),
        Register.of(
            "do-moment-tm",
            setting(
                    "Outputs.MomentaryTime",
                    Codec.MOMENT,
                    "The time of momentary and flicker outputs; 0 makes them latch (do-moment-tm).")
                .measuredIn(Unit.SECOND, 0, 6553)),
        single(
            "do-memory",
            "Outputs.Restore",
            Codec.SWITCH,
            "Whether latched outputs come back after a power cut"),
        single(
            "ao-memory",
            "Outputs.RestoreAnalog",
            Codec.SWITCH,
            "Whether the analogue outputs come back after a power cut"));
  }

  private static List<Register> atStart() {
    return List.of(
        Register.of(
            "boot-do-config",
            setting(
                "Outputs.BootEnabled",
                Codec.SWITCH,
                "Whether BootPattern is applied after a start (boot-do-config)."),
            setting("Outputs.BootDelay", Codec.SMALL, "How long after a start (boot-do-config).")
                .measuredIn(Unit.SECOND, 1, 3600)
                .leftAloneBy("-1"),
            setting(
                "Outputs.BootPattern",
                Codec.digits(8, 2),
                "What is set after a start (boot-do-config)," + ACTIONS)),
        Register.of(
            "wdog-do-config",
            setting(
                "Watchdog.Mode",
                Watchdog.MODE,
                "The watchdog's mode from the next start on (wdog-do-config)."),
            setting(
                    "Watchdog.Timeout",
                    Codec.SMALL,
                    "Its time from the next start on (wdog-do-config).")
                .measuredIn(Unit.SECOND, 1, Watchdog.MAX_SECONDS)
                .leftAloneBy("-1"),
            setting(
                "Watchdog.Pattern",
                Codec.digits(8, 2),
                "What it sets, in force at once (wdog-do-config)," + ACTIONS)),
        single(
            "log-start",
            "Log.Enabled",
            Codec.SWITCH,
            "Whether the unit logs; switching it on resets the log's clock"),
        Register.of(
            "log-config",
            setting(
                "Log.Resume",
                Codec.SWITCH,
                "Whether a start goes on after the newest record, and not at slot 1 (log-config)."),
            setting(
                "Log.InitialClock",
                Codec.LARGE,
                "The log's clock at a start, in seconds (log-config)."),
            setting(
                "Log.InitialBaseTime",
                Codec.LARGE,
                "The log's base time at a start, in seconds (log-config).")),
        number("log-config2", "Log.Interval", Unit.MINUTE, 1, 720, "The time between two records"));
  }

  private static List<Register> events() {
    return List.of(
        Register.of("event-mode", EVENT_MODE),
        Register.of("event-di-trig", INPUT_TRIGGERS),
        Register.of("event-do-trig", OUTPUT_TRIGGERS),
        Register.of("event-ai-trig", ANALOG_INPUT_TRIGGERS),
        Register.of("event-ao-trig", ANALOG_OUTPUT_TRIGGERS),
        Register.of("event-aitrig-val", THRESHOLD),
        Register.of("event-detec-tm", INTERVAL),
        Register.of("event-alive-tm", KEEP_ALIVE),
        single(
            "frame-format",
            "Events.Format",
            Codec.choice(EventFrame.FORMAT, EventFrame.Format.class),
            "The layout of an event"),
        number(
            "frame-aichannels",
            "Events.AnalogChannels",
            Unit.ONE,
            1,
            8,
            "How many analogue inputs a SIMPLE or BINARY event carries"),
        single(
            "frame-scramble",
            "Events.Scramble",
            Codec.SWITCH,
            "Whether events are scrambled; the server cannot read those"),
        single(
            "event-packets",
            "Events.Repeats",
            Codec.oneOf(3, 5, 10, 70),
            "How often an unacknowledged event is sent: 3, 5, 10 or 70 times"),
        number(
            "event-packets-tm",
            "Events.RepeatInterval",
            Unit.SECOND,
            1,
            60,
            "The time between repeats after the tenth"),
        single(
            "event-addr-type",
            "Events.UseHostName",
            Codec.SWITCH,
            "Whether events go to HostName, and not to Address"),
        single("event-ip", "Events.Address", Codec.IP, "Where events go"),
        single("event-host", "Events.HostName", Codec.text(47), "Where events go, by name"),
        single(
            "event-dyn-dns",
            "Events.LookUpEachTime",
            Codec.SWITCH,
            "Whether HostName is looked up for each event"),
        single("event-port", "Events.Port", Codec.SMALL, "The UDP port that events go to"),
        single(
            "evtfilter-ip",
            "Events.AcceptAcknowledgements",
            Codec.SWITCH,
            "Whether acknowledgements pass the IP filter"),
        single(
            "evtfilter-cmd",
            "Events.RequireMd5",
            Codec.SWITCH,
            "Whether only acknowledgements with an MD5 code count"));
  }

  private static List<Register> network() {
    List<Register> all =
        new ArrayList<>(
            List.of(
                Register.of("ip", ADDRESS),
                Register.of("netmask", NETMASK),
                Register.of("gateway", GATEWAY),
                Register.of(
                    "ctl-port",
                    Setting.readOnly(
                        "Settings.Network.ControlPort",
                        Codec.SMALL,
                        "The port of the LAN commands (ctl-port). SetControlPort changes it.")),
                single(
                    "ctl-tcp-enable",
                    "Network.TcpEnabled",
                    Codec.SWITCH,
                    "Whether the LAN commands also work on TCP"),
                single(
                    "frame-data-delim",
                    "Network.Delimiter",
                    Codec.oneOf(0, 10, 13, 1310),
                    "What ends a LAN frame: 0 nothing, 10 LF, 13 CR, 1310 both"),
                number(
                    "dns-chk-tm",
                    "Network.DnsInterval",
                    Unit.MINUTE,
                    1,
                    9999,
                    "The time between two look-ups")));
    for (int n = 1; n <= 3; n++) {
      all.add(single("dns" + n, "Network.Dns" + n, Codec.IP, "A name server; 0.0.0.0 is none"));
      all.add(
          single(
              "ipfilter" + n,
              "Network.Filter" + n,
              Codec.IP_FILTER,
              "Hosts that may reach the unit; * stands for any number"));
    }
    return all;
  }

  private static List<Register> web() {
    return List.of(
        single("http-port", "Web.Port", Codec.SMALL, "The web page's port; 0 switches it off"),
        single("username", "Web.UserName", Codec.text(8), "The user's login name"),
        single(
            "adm-username",
            "Web.AdministratorName",
            Codec.text(15),
            "The administrator's login name"),
        single(
            "usrlogin-free", "Web.FreeLogin", Codec.SWITCH, "Whether the user needs no password"),
        single(
            "usrwebctl-perm",
            "Web.UserMaySetOutputs",
            Codec.SWITCH,
            "Whether the user may set outputs"));
  }

  /** The unit numbers its channels through, in this order. */
  private static List<Register> names() {
    List<String> channels =
        Stream.of(
                IoPoints.INPUTS.stream().map(IoPoints.Input::name),
                IoPoints.ANALOG_INPUTS.stream().map(IoPoints.AnalogInput::name),
                IoPoints.OUTPUTS.stream().map(IoPoints.Output::name),
                IoPoints.ANALOG_OUTPUTS.stream().map(IoPoints.AnalogOutput::name))
            .flatMap(names -> names)
            .toList();
    List<Register> all = new ArrayList<>();
    for (int n = 1; n <= channels.size(); n++) {
      Setting<String> name =
          Setting.of(
              channels.get(n - 1) + ".Name",
              Codec.IO_NAME,
              "The name on the unit's web page, up to 8 characters (io-name-get, io-name-set).");
      all.add(new Register("io-name-get " + n, "io-name-set " + n, List.of(name), false));
    }
    return all;
  }
}
