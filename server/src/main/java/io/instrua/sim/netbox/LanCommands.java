package io.instrua.sim.netbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The commands of UDP and TCP. One packet is one command, and a bad one gets no reply. */
final class LanCommands {
  private static final int MAX_FRAME_BYTES = 1024;
  private static final String SIGNED = "@" + Unit.MODEL + "@";
  private static final Set<String> FEED_WATCHDOG =
      Set.of("hello", "mix", "din", "dcin", "dtin", "dout", "ain", "aout");
  private static final List<Setting> DIGITAL_TRIGGERS =
      List.of(Setting.EVENT_DI_TRIG, Setting.EVENT_DO_TRIG);
  private static final List<Setting> ANALOG_TRIGGERS =
      List.of(
          Setting.EVENT_AITRIG_VAL,
          Setting.EVENT_DETEC_TM,
          Setting.EVENT_AI_TRIG,
          Setting.EVENT_AO_TRIG);
  private static final List<Setting> INTERFACE =
      List.of(Setting.IP, Setting.NETMASK, Setting.GATEWAY);

  private final Unit unit;
  private final Settings settings;

  LanCommands(Unit unit) {
    this.unit = unit;
    settings = unit.settings;
  }

  Optional<byte[]> answer(byte[] packet) {
    String text = new String(packet, ISO_8859_1);
    try {
      Refusal.unless(packet.length <= MAX_FRAME_BYTES, Refusal.INVALID_COMMAND);
      Refusal.unless(settings.isOn(Setting.CTL_PORT), Refusal.MISMATCH);
      return answer(Arguments.of(text.replaceAll("[\r\n]+", " ")))
          .map(reply -> (reply + settings.delimiter()).getBytes(ISO_8859_1));
    } catch (Refusal refusal) {
      unit.noteRefusal(text, refusal);
      return Optional.empty();
    }
  }

  private Optional<String> answer(Arguments frame) {
    if (frame.word(0).equals(SIGNED)) {
      acknowledgeSigned(frame);
      return Optional.empty();
    }
    String id = frameId(frame, 0);
    String command = frame.word(1).toLowerCase(Locale.ROOT);
    Arguments arguments = frame.from(2);
    if (command.equals("eventack")) {
      Refusal.unless(!settings.isOn(Setting.EVTFILTER_CMD), Refusal.MISMATCH);
      unit.events.acknowledge(eventId(arguments.expect(1), 0));
      return Optional.empty();
    }
    String fields = run(command, arguments);
    if (FEED_WATCHDOG.contains(command)) {
      unit.watchdog.feed();
    }
    return Optional.of(Fields.join(id, command.toUpperCase(Locale.ROOT), fields).stripTrailing());
  }

  /** Returns the fields of the reply. */
  private String run(String command, Arguments arguments) {
    if (command.equals("log-data-get")) {
      return unit.log.read(arguments);
    }
    if (command.equals("mix") && !arguments.isEmpty()) {
      unit.outputs.writeDigital(Operator.LAN, arguments);
      return read(command);
    }
    if (command.equals("di-cnt-all0-reset") || !arguments.isEmpty()) {
      write(command, arguments);
      return "";
    }
    return read(command);
  }

  private String read(String command) {
    return switch (command) {
      case "hello" ->
          Fields.join(
              Unit.MODEL,
              "v" + Unit.VERSION,
              settings.text(Setting.MACHINE_NAME),
              settings.text(Setting.IP),
              unit.options.macAddress(),
              unit.startLetter(),
              unit.clock.cpuTimeText());
      case "mix" ->
          Fields.join(
              unit.inputs.states(),
              unit.inputs.heldStates(),
              unit.inputs.counts(),
              unit.outputs.states(),
              unit.analogFields(),
              unit.message(0),
              unit.clock.cpuTimeText());
      case "din" -> Fields.join(unit.inputs.states(), unit.outputs.states());
      case "dtin" -> unit.inputs.holdTimes();
      case "dcin" -> unit.inputs.counts();
      case "ain" -> unit.analogFields();
      case "dio-event-trigger-get" -> inForce(DIGITAL_TRIGGERS);
      case "aio-event-trigger-get" -> inForce(ANALOG_TRIGGERS);
      case "keep-alive-tm-get" -> settings.text(Setting.EVENT_ALIVE_TM);
      case "msg1-get" -> unit.message(0);
      case "msg2-get" -> unit.message(1);
      case "wdog-do-tm-get" -> Fields.join(unit.watchdog.fields(), unit.watchdog.pattern());
      case "log-time-get" -> Fields.join(unit.log.timing(), unit.log.delaySeconds());
      case "ifconfig-get" -> Fields.join(INTERFACE.stream().map(settings::stored).toArray());
      default -> throw new Refusal(Refusal.INVALID_COMMAND);
    };
  }

  private void write(String command, Arguments arguments) {
    switch (command) {
      case "dout" -> unit.outputs.writeDigital(Operator.LAN, arguments);
      case "aout" -> unit.outputs.writeAnalog(Operator.LAN, arguments);
      case "dio-event-trigger-set" -> {
        if (setUntilRestart(DIGITAL_TRIGGERS, arguments)) {
          unit.triggers.reportNextDigitalChange();
        }
      }
      case "aio-event-trigger-set" -> {
        if (setUntilRestart(ANALOG_TRIGGERS, arguments)) {
          unit.triggers.reportNextAnalogChange();
        }
      }
      case "keep-alive-tm-set" -> {
        setUntilRestart(List.of(Setting.EVENT_ALIVE_TM), arguments);
        unit.events.restartKeepAlive();
      }
      case "di-cnt-set" -> unit.presetCounter(arguments);
      case "di-cnt-all0-reset" -> {
        arguments.expect(0);
        unit.inputs.clearCounts();
      }
      case "msg1-set" -> unit.writeMessage(0, arguments.expect(1).message(0));
      case "msg2-set" -> unit.writeMessage(1, arguments.expect(1).message(0));
      case "msglcd-set" -> {
        String second = arguments.expect(2).message(1);
        unit.writeMessage(0, arguments.message(0));
        unit.writeMessage(1, second);
      }
      case "wdog-do-tm-set" -> {
        // Only RS-232C can keep the mode with -1.
        arguments.expect(2).number(0, 0, 2);
        unit.watchdog.set(arguments);
      }
      case "log-time-set" ->
          unit.log.setTiming(arguments, arguments.expect(5).number(4, 0, Integer.MAX_VALUE));
      case "log-data-set" -> unit.log.write(arguments);
      case "ifconfig-set" -> {
        List<String> values = newValues(INTERFACE, arguments);
        for (int i = 0; i < values.size(); i++) {
          settings.store(INTERFACE.get(i), values.get(i));
        }
      }
      default -> throw new Refusal(Refusal.INVALID_COMMAND);
    }
  }

  /** The outputs are written whichever event the frame names: the manual makes no exception. */
  private void acknowledgeSigned(Arguments frame) {
    String signed = String.join(" ", frame.expect(11).words().subList(0, 10));
    Refusal.unless(
        frame.word(10).equals(EventFrames.digest(signed, settings)), Refusal.BAD_CHECKSUM);
    Refusal.unless(frame.word(1).equals(settings.text(Setting.MACHINE_NAME)), Refusal.BAD_VALUE);
    frameId(frame, 2);
    Refusal.unless(frame.word(3).equalsIgnoreCase("eventack"), Refusal.INVALID_COMMAND);
    int id = eventId(frame, 4);
    String digital = frame.mask(5, Outputs.DIGITAL, "01-");
    int analog1 = frame.number(6, Outputs.LEAVE_ANALOG, Outputs.MAX_ANALOG);
    int analog2 = frame.number(7, Outputs.LEAVE_ANALOG, Outputs.MAX_ANALOG);
    String message = frame.message(8);
    frame.matching(9, "[!-~]+");
    unit.events.acknowledge(id);
    unit.writeMessage(0, message);
    unit.outputs.write(Operator.ACKNOWLEDGEMENT, digital, analog1, analog2);
  }

  private static String frameId(Arguments frame, int index) {
    return frame.matching(index, "[A-Za-z0-9]{1,8}");
  }

  private int eventId(Arguments arguments, int index) {
    Refusal.unless(settings.isOn(Setting.EVTFILTER_IP), Refusal.MISMATCH);
    return Integer.parseInt(arguments.matching(index, "[0-9]{4}"));
  }

  private String inForce(List<Setting> group) {
    return Fields.join(group.stream().map(settings::text).toArray());
  }

  /** Returns whether anything changed. */
  private boolean setUntilRestart(List<Setting> group, Arguments arguments) {
    String before = inForce(group);
    List<String> values = newValues(group, arguments);
    for (int i = 0; i < values.size(); i++) {
      settings.setUntilRestart(group.get(i), values.get(i));
    }
    return !inForce(group).equals(before);
  }

  /** Reads all the values first, so that a bad one changes nothing. */
  private List<String> newValues(List<Setting> group, Arguments arguments) {
    arguments.expect(group.size());
    var values = new ArrayList<String>();
    for (int i = 0; i < group.size(); i++) {
      Setting setting = group.get(i);
      values.add(setting.read(Arguments.of(arguments.word(i)), settings.text(setting)));
    }
    return values;
  }
}
