package io.instrua.sim.netbox;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The settings in EEPROM, in the order of {@code show}, with their factory values. */
@SuppressWarnings("ImmutableEnumChecker") // A format is a pure function.
enum Setting {
  RS_MODE(
      "8N1",
      Format.oneOf(
          "8N1", "8N2", "8O1", "8O2", "8E1", "8E2", "7N1", "7N2", "7O1", "7O2", "7E1", "7E2")),
  RS_SPEED("9600", Format.oneOf("1200", "2400", "4800", "9600", "19200", "38400")),
  MACHINE_NAME("MyCpuName", Format.text(31)),
  MACHINE_ID("1", Format.text(31)),
  USRNAME("1", Format.text(8)),
  PASSWD("1", Format.text(8)),
  USRLOGIN_FREE("0", Format.SWITCH),
  USRWEBCTL_PERM("1", Format.SWITCH),
  ADM_USRNAME("2", Format.text(15)),
  ADM_PASSWD("2", Format.text(15)),
  IP("192.168.0.200", Format.ADDRESS),
  NETMASK("255.255.255.0", Format.ADDRESS),
  GATEWAY("0.0.0.0", Format.ADDRESS),
  DNS1("0.0.0.0", Format.ADDRESS),
  DNS2("0.0.0.0", Format.ADDRESS),
  DNS3("0.0.0.0", Format.ADDRESS),
  DNS_CHK_TM("360", Format.number(1, 9999)),
  IPFILTER1("*.*.*.*", Format.ADDRESS_FILTER),
  IPFILTER2("0.0.0.0", Format.ADDRESS_FILTER),
  IPFILTER3("0.0.0.0", Format.ADDRESS_FILTER),
  EVTFILTER_IP("1", Format.SWITCH),
  EVTFILTER_CMD("0", Format.SWITCH),
  HTTP_PORT("80", Format.PORT),
  CTL_PORT("20000", Format.PORT),
  CTL_TCP_ENABLE("0", Format.SWITCH),
  FRAME_FORMAT("0", Format.number(0, 2)),
  FRAME_AICHANELS("8", Format.number(1, 8)),
  FRAME_DATA_DELIM("0", Format.oneOf("0", "1310", "13", "10")),
  FRAME_SCRAMBLE("0", Format.SWITCH),
  DI_FILTER("10", Format.number(0, 30)),
  DI_ONHOLD_TM("3", Format.number(0, 999)),
  DI_CNT_MODE("1", Format.number(0, 2)),
  DI_CNT_MAX("999999", Format.number(1, Inputs.MAX_COUNT)),
  DO_ACT_MODE("00000000", Format.mask(8, "012-")),
  DO_MEMORY("0", Format.SWITCH),
  DO_MOMENT_TM("1", Format.MOMENT),
  AI_FILTER("0", Format.number(0, 3)),
  AI_RANGE("00000000", Format.mask(8, "01234")),
  AO_MEMORY("0", Format.SWITCH),
  WDOG_DO_CONFIG("0 1200 22222222", Format.timedOutputs(2, Watchdog.MAX_SECONDS)),
  BOOT_DO_CONFIG("0 60 22222222", Format.timedOutputs(1, 3600)),
  LOG_START("0", Format.SWITCH),
  LOG_CONFIG("1 1 0", Format.LOG_START),
  LOG_CONFIG2("60", Format.number(1, 720)),
  EVENT_MODE("0", Format.number(0, 2)),
  EVENT_DI_TRIG("33333333333333", Format.mask(14, "0123-")),
  EVENT_DO_TRIG("00000000", Format.mask(8, "0123-")),
  EVENT_AI_TRIG("11111111", Format.mask(8, "01-")),
  EVENT_AO_TRIG("00", Format.mask(2, "01-")),
  EVENT_AITRIG_VAL("200", Format.number(0, 65_535)),
  EVENT_DETEC_TM("20", Format.number(0, 1000)),
  EVENT_PACKETS("5", Format.oneOf("3", "5", "10", "70")),
  EVENT_PACKETS_TM("1", Format.number(1, 60)),
  EVENT_ALIVE_TM("900", Format.number(0, 9999)),
  EVENT_ADDR_TYPE("0", Format.SWITCH),
  EVENT_IP("0.0.0.0", Format.ADDRESS),
  EVENT_HOST("www.domain.xx", Format.text(47)),
  EVENT_DYN_DNS("0", Format.SWITCH),
  EVENT_PORT("20001", Format.PORT);

  final String factoryValue;
  final Format format;

  Setting(String factoryValue, Format format) {
    this.factoryValue = factoryValue;
    this.format = format;
  }

  /** Finds a setting by either of the manual's spellings, in any case. */
  static Optional<Setting> find(String word) {
    return Arrays.stream(values())
        .filter(
            each -> word.equalsIgnoreCase(each.label()) || word.equalsIgnoreCase(each.command()))
        .findFirst();
  }

  /** Like {@link #find}, for a name that a person gave. */
  static Setting named(String word) {
    return find(word)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + word
                        + "' is not a setting. Write one of: "
                        + String.join(", ", Arrays.stream(values()).map(Setting::command).toList())
                        + "."));
  }

  /** The spelling in replies. */
  String label() {
    return name().replace('_', '-');
  }

  /** The spelling in {@code help}. */
  String command() {
    return label()
        .toLowerCase(Locale.ROOT)
        .replace("usrname", "username")
        .replace("chanels", "channels");
  }

  boolean needsRestart() {
    return switch (this) {
      case RS_MODE, RS_SPEED, IP, NETMASK, GATEWAY -> true;
      default -> false;
    };
  }

  String read(Arguments arguments, String present) {
    return format.reader().apply(arguments, present);
  }

  /** Returns a value that a person gave, or says what would fit. */
  Arguments check(String value) {
    Arguments arguments = Arguments.of(value);
    try {
      read(arguments, factoryValue);
    } catch (Refusal e) {
      throw new IllegalArgumentException(
          "'%s' does not fit %s. Write %s, such as %s."
              .formatted(value, command(), format.hint(), factoryValue),
          e);
    }
    return arguments;
  }
}
