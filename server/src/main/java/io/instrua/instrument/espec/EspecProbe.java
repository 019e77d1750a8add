package io.instrua.instrument.espec;

import io.instrua.link.Port;
import io.instrua.probe.Examination;
import io.instrua.probe.Finding;
import io.instrua.probe.Guess;
import io.instrua.probe.Probe;
import io.instrua.probe.Talk;
import io.instrua.runtime.Plan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * Finds chambers by {@code TYPE?}. It has neither M nor F in it, with which an interlock repeater's
 * mask settings begin, so {@code MON?} waits until the instrument is known to be a chamber.
 */
final class EspecProbe implements Probe {
  private static final int ETHERNET_PORT = 57_732;
  private static final int LAST_ADDRESS = 16;
  private static final Guess.Reach SERIAL = new Guess.Serial(List.of(9600, 19200, 4800));
  private static final List<String> DELIMITERS = List.of("\r\n", "\r", "\n");

  @Override
  public List<Guess> guesses() {
    List<Guess> guesses = new ArrayList<>();
    var ethernet = new Guess.Tcp(OptionalInt.of(ETHERNET_PORT));
    for (boolean trigger : List.of(false, true)) {
      for (String end : DELIMITERS) {
        int rank = 1 + (end.equals("\r\n") ? 0 : 2) + (trigger ? 3 : 0);
        // A sweep costs fifteen timeouts, so the quick guesses go first.
        int sweep = rank + (end.equals("\r\n") ? 3 : 2);
        String how = nameOf(end) + (trigger ? ", protocol old without echo-back, " : ", ");
        var asker = new Asker(end, trigger);
        if (!trigger) {
          guesses.add(new Guess(how + "no address", ethernet, end, rank, asker::alone));
        }
        guesses.add(new Guess(how + "no address", SERIAL, end, rank, asker::alone));
        guesses.add(new Guess(how + "address 1", SERIAL, end, rank, asker::busWithFirst));
        guesses.add(new Guess(how + "addresses 2 to 16", SERIAL, end, sweep, asker::restOfBus));
      }
    }
    return guesses;
  }

  @Override
  public void examine(Plan plan, Port port, Examination examination) {
    EspecReport.write(Settings.read(plan.settings(), plan.line()), port, examination);
  }

  private static String nameOf(String delimiter) {
    return delimiter.replace("\r", "CR").replace("\n", "LF");
  }

  /**
   * @param trigger whether a reply comes only after {@code G}
   */
  private record Asker(String delimiter, boolean trigger) {
    List<Finding> alone(Talk talk) throws IOException {
      return identify(talk, OptionalInt.empty()).stream().toList();
    }

    List<Finding> busWithFirst(Talk talk) throws IOException {
      List<Finding> found = new ArrayList<>(identify(talk, OptionalInt.of(1)).stream().toList());
      if (!found.isEmpty()) {
        talk.progress("Address 1 answers. Trying 2 to 16.");
        found.addAll(restOfBus(talk));
      }
      // A chamber on RS-232C answers to every address.
      if (found.size() == LAST_ADDRESS) {
        List<Finding> single = alone(talk);
        return single.isEmpty() ? found : single;
      }
      return found;
    }

    List<Finding> restOfBus(Talk talk) throws IOException {
      List<Finding> found = new ArrayList<>();
      for (int address = 2; address <= LAST_ADDRESS; address++) {
        Optional<Finding> chamber = identify(talk, OptionalInt.of(address));
        if (chamber.isPresent()) {
          talk.progress("Address " + address + " answers.");
          found.add(chamber.get());
        }
      }
      return found;
    }

    private Optional<Finding> identify(Talk talk, OptionalInt address) throws IOException {
      Optional<Talk.Reply<Replies.Type>> type = monitor(talk, address, "TYPE?", Replies::type);
      if (type.isEmpty()) {
        return Optional.empty();
      }
      // A chamber that is set to CR also answers a query that ends in CRLF.
      String end = DELIMITERS.contains(type.get().ending()) ? type.get().ending() : delimiter;
      talk.endWith(end);
      // Replies name no sender, so a second query shows that the first was not answered late.
      Optional<Talk.Reply<String>> rom = monitor(talk, address, "ROM?", Replies::rom);
      List<String> keys = new ArrayList<>();
      address.ifPresent(number -> keys.add("address: " + number));
      keys.add("delimiter: " + nameOf(end));
      if (trigger) {
        keys.addAll(List.of("protocol: old", "echo-back: false"));
      } else if (type.get().before().stream().anyMatch(Replies::isMonitorEcho)) {
        keys.add("protocol: old");
      }
      String climate =
          type.get().value().wetBulb().isPresent() ? "with humidity" : "temperature only";
      return rom.map(
          reply ->
              new Finding(
                  "Chamber" + address.orElse(1), "ESPEC " + reply.value() + ", " + climate, keys));
    }

    private <T> Optional<Talk.Reply<T>> monitor(
        Talk talk, OptionalInt address, String command, Function<String, Optional<T>> parser)
        throws IOException {
      String prefix = address.isPresent() ? address.getAsInt() + "," : "";
      Optional<Talk.Reply<T>> reply = talk.ask(prefix + command, parser);
      return trigger ? talk.ask(address.orElse(1) + ",G", parser) : reply;
    }
  }
}
