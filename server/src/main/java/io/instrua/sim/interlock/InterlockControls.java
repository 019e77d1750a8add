package io.instrua.sim.interlock;

import static io.instrua.sim.interlock.InterlockSimulation.ALL_CONTACTS;
import static io.instrua.sim.interlock.InterlockSimulation.CONNECTORS;
import static io.instrua.sim.interlock.InterlockSimulation.CONTACTS;
import static io.instrua.sim.interlock.InterlockSimulation.MAX_BURST;
import static io.instrua.sim.interlock.InterlockSimulation.MAX_DIGITS;
import static io.instrua.sim.wire.ControlWords.duration;
import static io.instrua.sim.wire.ControlWords.misuse;
import static io.instrua.sim.wire.ControlWords.number;

import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a person at the keyboard can do to the repeater. Each control answers with its state. */
final class InterlockControls {
  static final List<String> USAGE =
      List.of(
          "contact CONNECTOR CONTACT open|closed: set a contact (connectors 1-5, contacts 1-12)",
          "connector CONNECTOR VALUE: set twelve contacts at once, such as 0xFFE; 1 is closed",
          "pulse CONNECTOR CONTACT TIME: turn a contact over for a time, such as 200ms",
          "burst CONNECTOR COUNT: count a connector's value up, one frame after the other",
          "frequency DIGITS EXPONENT: set the counter's seven digits and its exponent",
          "show: print the contacts, the frequency and the masks");

  private InterlockControls() {}

  static String apply(InterlockSimulation unit, List<String> words) {
    switch (words.get(0) + "/" + (words.size() - 1)) {
      case "contact/3" -> unit.setContact(connector(words), contact(words), isClosed(words));
      case "connector/2" ->
          unit.setConnector(connector(words), number(words.get(2), 0, ALL_CONTACTS));
      case "pulse/3" -> unit.pulse(connector(words), contact(words), duration(words.get(3)));
      case "burst/2" -> unit.burst(connector(words), number(words.get(2), 1, MAX_BURST));
      case "frequency/2" ->
          unit.setFrequency(number(words.get(1), 0, MAX_DIGITS), number(words.get(2), 0, 9));
      case "show/0" -> {}
      default -> throw misuse(words, USAGE);
    }
    return String.format(
        Locale.ROOT,
        "Contacts %s, masks %s; frequency %07d/%d, mask %07X/%X.",
        perConnector(unit::connector),
        perConnector(unit::mask),
        unit.frequencyDigits(),
        unit.frequencyExponent(),
        unit.frequencyMask() >>> 4,
        unit.frequencyMask() & 0xF);
  }

  private static int connector(List<String> words) {
    return number(words.get(1), 1, CONNECTORS);
  }

  private static int contact(List<String> words) {
    return number(words.get(2), 1, CONTACTS);
  }

  private static boolean isClosed(List<String> words) {
    return switch (words.get(3)) {
      case "closed" -> true;
      case "open" -> false;
      default -> throw misuse(words, USAGE);
    };
  }

  private static String perConnector(IntUnaryOperator value) {
    return IntStream.rangeClosed(1, CONNECTORS)
        .map(value)
        .mapToObj(bits -> String.format(Locale.ROOT, "%03X", bits))
        .collect(Collectors.joining(" "));
  }
}
