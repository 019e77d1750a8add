package io.instrua.sim.netbox;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The replies to {@code show} and {@code help}. Neither has a line that marks its end. */
final class Listings {
  private static final List<String> IO_SETUP =
      List.of(
          "io-name-get [value(no(1-32))]",
          "io-name-set [value(no(1-32) string(8))]",
          "wdog-do-tm-set [value(mode(0-2) limit-tm(1-32400))]",
          "log-data-get [value(memno(1-96))]",
          "log-data-set [value(memno(1-96) ch(0-16) data)]",
          "log-time-get []",
          "log-time-set [value(memno(1-96) wcnt crnt-tm base-tm)]");
  private static final List<String> CONTROL_AND_GENERAL =
      List.of(
          "3. I/O control command",
          "mix [onoffbits chksum]",
          "din",
          "dins",
          "dtin",
          "dtins",
          "dcin",
          "dcins",
          "dcset channel value",
          "dout [onoffbits chksum]",
          "docnf ch [ontm offtm cnt]",
          "ain",
          "ains",
          "aout [value1 value2 chksum]",
          "4. General command",
          "help [lan|rs]",
          "reset",
          "hello",
          "show");

  private Listings() {}

  static List<String> show(Settings settings) {
    var lines = new ArrayList<>(List.of("VERSION " + Unit.VERSION));
    for (Setting setting : Setting.values()) {
      lines.add(Fields.join(setting.label(), settings.stored(setting)));
    }
    return lines;
  }

  static List<String> help(Arguments arguments) {
    String topic =
        arguments.isEmpty()
            ? ""
            : arguments.expect(1).matching(0, "(?i)lan|rs").toLowerCase(Locale.ROOT);
    var lines = new ArrayList<String>();
    if (!topic.equals("rs")) {
      lines.add("1. LAN configuration command");
      lines.addAll(usages(EnumSet.range(Setting.MACHINE_NAME, Setting.FRAME_SCRAMBLE)));
      lines.addAll(usages(EnumSet.range(Setting.EVENT_MODE, Setting.EVENT_PORT)));
    }
    if (!topic.equals("lan")) {
      lines.add("2. I/O configuration command");
      lines.addAll(usages(EnumSet.range(Setting.DI_FILTER, Setting.LOG_CONFIG2)));
      lines.addAll(IO_SETUP);
      lines.addAll(CONTROL_AND_GENERAL);
      lines.addAll(usages(EnumSet.of(Setting.RS_MODE, Setting.RS_SPEED)));
    }
    return lines;
  }

  private static List<String> usages(Set<Setting> settings) {
    return settings.stream().map(each -> each.command() + " [" + each.format.hint() + "]").toList();
  }
}
