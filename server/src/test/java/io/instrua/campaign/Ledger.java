package io.instrua.campaign;

import io.instrua.model.Model;
import io.instrua.model.Role;
import io.instrua.model.Status;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/** Holds the outcomes of one instrument's writes and calls against what its simulator ran. */
final class Ledger {
  private static final Caller ENGINEER =
      new Caller("campaign", Role.ENGINEER, "urn:campaign", "127.0.0.1");

  private record Pending(Specimen.Order order, CompletableFuture<Outcome> outcome) {}

  /** Of all orders that leave the same trace. */
  private static final class Account {
    private final List<String> refusals = new ArrayList<>();
    private int given;
    private int good;

    /** Runs that a finding has already told of, so that it is made once. */
    private int surplus;
  }

  private final Instrument instrument;
  private final Specimen specimen;
  private final Tally tally;
  private final BiConsumer<Finding.Kind, String> findings;
  private final List<Pending> pending = new ArrayList<>();
  private final Map<String, Account> accounts = new HashMap<>();

  Ledger(
      Instrument instrument,
      Specimen specimen,
      Tally tally,
      BiConsumer<Finding.Kind, String> findings) {
    this.instrument = instrument;
    this.specimen = specimen;
    this.tally = tally;
    this.findings = findings;
  }

  void give(Specimen.Order order) {
    Model model = instrument.model();
    tally.add(Tally.Count.COMMANDS);
    account(order.trace()).given++;
    pending.add(
        new Pending(
            order,
            model
                .command(order.path())
                .map(command -> instrument.call(command, order.arguments(), ENGINEER))
                .orElseGet(
                    () ->
                        instrument.write(
                            model.point(order.path()).orElseThrow(),
                            order.arguments().get(0),
                            ENGINEER))));
  }

  boolean isSettled() {
    return pending.isEmpty();
  }

  /** Books the outcomes that have come. A Good one must have run by now. */
  void book() {
    for (Iterator<Pending> all = pending.iterator(); all.hasNext(); ) {
      Pending next = all.next();
      if (next.outcome.isDone()) {
        all.remove();
        book(next.order.trace(), next.outcome.join());
      }
    }
  }

  /** Looks for runs that no order explains. Only Bad_Timeout leaves it open whether one ran. */
  void audit() {
    List<String> ran = specimen.carriedOut();
    for (String trace : new LinkedHashSet<>(ran)) {
      Account account = account(trace);
      int explained = account.given - account.refusals.size() + account.surplus;
      int surplus = Collections.frequency(ran, trace) - explained;
      if (surplus > 0) {
        account.surplus += surplus;
        Finding.Kind kind =
            account.given == 0
                ? Finding.Kind.UNASKED
                : account.refusals.isEmpty()
                    ? Finding.Kind.RUN_TWICE
                    : Finding.Kind.REFUSED_BUT_RUN;
        findings.accept(kind, specimen.name() + " " + trace + " " + account.refusals);
      }
    }
  }

  private void book(String trace, Outcome outcome) {
    Account account = account(trace);
    if (outcome.status().isGood()) {
      tally.add(Tally.Count.GOOD_COMMANDS);
      if (Collections.frequency(specimen.carriedOut(), trace) > account.good) {
        account.good++;
      } else {
        findings.accept(Finding.Kind.GOOD_BUT_NOT_RUN, specimen.name() + " " + trace);
      }
    } else if (outcome.status() != Status.BAD_TIMEOUT) {
      account.refusals.add(outcome.status().label() + ": " + outcome.message());
    }
  }

  private Account account(String trace) {
    return accounts.computeIfAbsent(trace, any -> new Account());
  }
}
