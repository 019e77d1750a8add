package io.instrua.sim.uio;

import java.util.List;

/** The status byte, the standard event register, and the port or external status registers. */
final class Status {
  static final int OPC = 1;
  static final int EXE = 16;
  static final int CME = 32;
  static final int PON = 128;

  /** In 788A mode, the one status input that is watched by hardware, for falling edges only. */
  static final Target REQ = Target.bit(4, 6);

  private static final int ESB = 32;
  private static final int MSS = 64;

  /** The transition, enable and event registers of some lines. */
  private static final class Group {
    final String node;
    final Target lines;
    final int summaryBit;
    final int alwaysFalling;
    int transition;
    int enable;
    int event;

    Group(String node, Target lines, int summaryBit, int alwaysFalling) {
      this.node = node;
      this.lines = lines;
      this.summaryBit = summaryBit;
      this.alwaysFalling = alwaysFalling;
    }
  }

  private final List<Group> groups;
  private int events = PON;
  private int eventEnable;
  private int serviceEnable;

  Status(UioOptions options) {
    groups =
        options.is788a()
            ? List.of(new Group("EXTernal", Target.port(4), 1, Target.port(4).valueIn(REQ.lines())))
            : List.of(
                new Group("WPort0", Target.word(0), 2, 0),
                new Group("WPort1", Target.word(1), 4, 0),
                new Group("WPort2", Target.word(2), 8, 0));
  }

  void addCommands(CommandTable table, Ports ports) {
    table.add("*CLS", 0, (p, host) -> clearEvents());
    table.add("*ESE", 1, (p, host) -> eventEnable = p.number(0, 0, 255));
    table.add("*ESE?", 0, (p, host) -> host.reply(eventEnable));
    table.add("*SRE", 1, (p, host) -> serviceEnable = p.number(0, 0, 255) & ~MSS);
    table.add("*SRE?", 0, (p, host) -> host.reply(serviceEnable));
    table.add("*STB?", 0, (p, host) -> host.reply(statusByte()));
    table.add(
        "*ESR?",
        0,
        (p, host) -> {
          host.reply(events);
          events = 0;
        });
    groups.forEach(group -> addCommands(table, ports, group));
  }

  private static void addCommands(CommandTable table, Ports ports, Group group) {
    String path = ":STATus:" + group.node;
    int max = (1 << group.lines.width()) - 1;
    table.add(
        path + ":TRANSition",
        1,
        (p, host) -> group.transition = p.number(0, 0, max) & ~group.alwaysFalling);
    table.add(path + ":TRANSition?", 0, (p, host) -> host.reply(group.transition));
    table.add(path + ":ENable", 1, (p, host) -> group.enable = p.number(0, 0, max));
    table.add(path + ":ENable?", 0, (p, host) -> host.reply(group.enable));
    table.add(path + ":CONDition?", 0, (p, host) -> host.reply(ports.read(group.lines)));
    table.add(
        path + ":EVEnt?",
        0,
        (p, host) -> {
          host.reply(group.event);
          group.event = 0;
        });
  }

  void raise(int bit) {
    events |= bit;
  }

  int standardEvents() {
    return events;
  }

  /** The lines whose edges are latched. */
  long watchedLines() {
    return groups.stream().mapToLong(group -> (long) group.enable << group.lines.firstLine()).sum();
  }

  /** The manual defines a transition by voltage, so negative logic does not turn it round. */
  void noticeEdges(long changedLines, long levels) {
    for (Group group : groups) {
      int wanted = ~(group.lines.valueIn(levels) ^ group.transition);
      group.event |= group.lines.valueIn(changedLines) & wanted & group.enable;
    }
  }

  void powerOn() {
    clearEvents();
    events = PON;
    eventEnable = 0;
    serviceEnable = 0;
    for (Group group : groups) {
      group.transition = 0;
      group.enable = 0;
    }
  }

  private void clearEvents() {
    events = 0;
    groups.forEach(group -> group.event = 0);
  }

  /** MAV stays 0, because every reply is sent at once. */
  private int statusByte() {
    int summary = (events & eventEnable) == 0 ? 0 : ESB;
    for (Group group : groups) {
      summary |= (group.event & group.enable) == 0 ? 0 : group.summaryBit;
    }
    return (summary & serviceEnable) == 0 ? summary : summary | MSS;
  }
}
