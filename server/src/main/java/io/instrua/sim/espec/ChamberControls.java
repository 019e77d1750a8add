package io.instrua.sim.espec;

import io.instrua.sim.wire.ControlWords;
import java.util.List;

/** What a person at the keyboard can do to a chamber. */
final class ChamberControls {
  static final List<String> USAGE =
      List.of(
          "alarm NUMBER on|off: raise or clear a chamber alarm",
          "protect on|off: remote protection, which refuses every setting",
          "mode off|standby|constant: choose the mode at the panel",
          "run PROGRAM: start a stored program at the panel",
          "setpoint DEGREES: set the temperature of constant operation at the panel",
          "temperature DEGREES: move the measured temperature at once",
          "humidity PERCENT: move the measured humidity at once",
          "recording on|off: the panel's sampling log, which locks the clock",
          "speed FACTOR: run this many times faster than real time",
          "dead on|off: pull the chamber's cable, or put it back",
          "restart: switch the chamber off and on",
          "status: show the true state and the count of pause violations");

  private ChamberControls() {}

  /** Carries out a control, and describes the chamber after it. */
  static String apply(Chamber chamber, List<String> words, List<String> usage) {
    String word = words.get(words.size() - 1);
    switch (words.get(0) + "/" + (words.size() - 1)) {
      case "alarm/2" ->
          alarm(chamber, ControlWords.number(words.get(1), 0, 999), ControlWords.isOn(word));
      case "protect/1" -> chamber.setRemoteProtected(ControlWords.isOn(word));
      case "mode/1" -> {
        if (!List.of("off", "standby", "constant").contains(word)) {
          throw ControlWords.misuse(words, usage);
        }
        chamber.atPanel("MODE," + word);
      }
      case "run/1" -> chamber.atPanel("MODE,RUN" + ControlWords.number(word, 1, 8));
      case "setpoint/1" ->
          chamber.atPanel("TEMP,S" + Replies.tenths(degrees(word)).replace(".0", ""));
      case "temperature/1" -> chamber.setTemperature(degrees(word));
      case "humidity/1" -> chamber.setHumidity(ControlWords.number(word, 0, 100));
      case "recording/1" -> chamber.setRecording(ControlWords.isOn(word));
      case "speed/1" -> chamber.setSpeed(ControlWords.number(word, 0, ChamberOptions.MAX_SPEED));
      case "dead/1" -> chamber.setDead(ControlWords.isOn(word));
      case "restart/0" -> chamber.powerCycle();
      case "status/0" -> {
        return describe(chamber);
      }
      default -> throw ControlWords.misuse(words, usage);
    }
    return "Chamber " + chamber.address() + ": " + String.join(" ", words) + ".";
  }

  private static void alarm(Chamber chamber, int number, boolean on) {
    if (on) {
      chamber.raiseAlarm(number);
    } else {
      chamber.clearAlarm(number);
    }
  }

  private static double degrees(String word) {
    if (!word.matches("-?\\d{1,3}(\\.\\d)?")) {
      throw new IllegalArgumentException(
          "'" + word + "' is not a temperature. Write one such as 85 or -40.5.");
    }
    return Double.parseDouble(word);
  }

  private static String describe(Chamber chamber) {
    return "Chamber "
        + chamber.address()
        + ": "
        + Replies.fields(
            chamber.mode().text(true),
            "temperature " + Replies.tenths(chamber.temperature()),
            "setpoint " + Replies.tenths(chamber.activeTemperature().setpoint()),
            chamber.options().model().humidity()
                ? "humidity " + Replies.whole(chamber.humidity())
                : null,
            "alarms " + chamber.alarms(),
            chamber.isRemoteProtected() ? "protected" : null,
            chamber.port.isAwake() ? null : "silent",
            "pause violations " + chamber.pauseViolations())
        + ".";
  }
}
