package io.instrua.sim.uio;

import static io.instrua.sim.wire.ControlWords.duration;
import static io.instrua.sim.wire.ControlWords.isOn;
import static io.instrua.sim.wire.ControlWords.misuse;
import static io.instrua.sim.wire.ControlWords.number;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a person at the keyboard can do to the unit. Each control answers with its state. */
final class UioControls {
  private static final List<String> USAGE =
      List.of(
          "input PORT VALUE: set an input port, such as: input 3 0x0F",
          "bit PORT BIT on|off: set one input (ports 0-4, bits 0-7)",
          "pulse PORT BIT TIME: turn an input over for a time; the unit misses 500us or less",
          "trigger: start the PLAY that is in standby",
          "self-test ok|rom|ram|both: choose which fault the self-test finds",
          "show: print the ports and the state of PLAY");
  private static final List<String> USAGE_788A =
      List.of(
          "offer VALUE... [end]: hand over input data, with EOD on the last value after 'end'",
          "ready on|off: let the peripheral take output, or keep it waiting");

  /** In the order of the self-test's results 0, -1, -2 and -3. */
  private static final List<String> SELF_TEST_FAULTS = List.of("ok", "rom", "ram", "both");

  private UioControls() {}

  static List<String> usage(boolean is788a) {
    return is788a ? Stream.concat(USAGE.stream(), USAGE_788A.stream()).toList() : USAGE;
  }

  static String apply(UioSimulation unit, List<String> words) {
    if (words.get(0).equals("offer")) {
      return offer(unit, words);
    }
    switch (words.get(0) + "/" + (words.size() - 1)) {
      case "input/2" -> unit.setInput(port(words), number(words.get(2), 0, 255));
      case "bit/3" -> unit.setInputBit(port(words), bit(words), isOn(words.get(3)));
      case "pulse/3" -> unit.pulse(port(words), bit(words), duration(words.get(3)));
      case "trigger/0" -> unit.trigger();
      case "ready/1" -> unit.setReady(isOn(words.get(1)));
      case "self-test/1" -> {
        if (!SELF_TEST_FAULTS.contains(words.get(1))) {
          throw misuse(words, unit.controls());
        }
        unit.setSelfTestResult(-SELF_TEST_FAULTS.indexOf(words.get(1)));
        return "The self-test's result is now: " + words.get(1) + ".";
      }
      case "show/0" -> {}
      default -> throw misuse(words, unit.controls());
    }
    return IntStream.range(0, Ports.COUNT)
        .mapToObj(port -> describe(unit, port))
        .collect(Collectors.joining(", ", "Ports: ", ". PLAY is " + unit.playState() + "."));
  }

  private static String offer(UioSimulation unit, List<String> words) {
    boolean end = words.get(words.size() - 1).equals("end");
    List<String> values = words.subList(1, words.size() - (end ? 1 : 0));
    if (values.isEmpty()) {
      throw misuse(words, USAGE_788A);
    }
    unit.offer(values.stream().map(word -> number(word, 0, Handshake.MAX_VALUE)).toList(), end);
    return "Offered. Values not read yet: " + unit.waitingInputs() + ".";
  }

  private static String describe(UioSimulation unit, int port) {
    String direction = unit.isInput(port) ? "in" : "out";
    return String.format(Locale.ROOT, "%d %s 0x%02X", port, direction, unit.port(port));
  }

  private static int port(List<String> words) {
    return number(words.get(1), 0, Ports.COUNT - 1);
  }

  private static int bit(List<String> words) {
    return number(words.get(2), 0, 7);
  }
}
