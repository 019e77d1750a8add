package io.instrua.campaign;

import io.instrua.app.Catalog;
import io.instrua.runtime.InstrumentKind;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Seeded rounds of faults, judged by the simulators' own state.
 *
 * @param data a scratch folder
 * @param kinds the drivers under test
 * @param troubles the kinds of fault to draw from
 * @param trace takes the faults, the traffic and the findings; null for none
 */
public record Campaign(
    Path data, List<InstrumentKind> kinds, List<Trouble> troubles, Consumer<String> trace) {
  /** The real drivers, and every kind of fault. */
  public Campaign(Path data, Consumer<String> trace) {
    this(data, Catalog.KINDS, List.of(Trouble.values()), trace);
  }

  /** One round on a fake clock. The same arguments give the same result. */
  public Tally inMemory(Setup setup, long seed, int faults) {
    return play(new MemoryStage(data.resolve(setup.name())), setup, seed, faults);
  }

  /** One round for each set-up, all at once, on real sockets and pseudo-terminals. */
  public Map<Setup, Tally> inRealTime(List<Setup> setups, long seed, int faults) {
    Map<Setup, CompletableFuture<Tally>> rounds = new EnumMap<>(Setup.class);
    for (Setup setup : setups) {
      rounds.put(
          setup,
          CompletableFuture.supplyAsync(
              () -> play(new RealStage(data.resolve(setup.name())), setup, seed, faults),
              round -> new Thread(round, setup.name()).start()));
    }
    Map<Setup, Tally> tallies = new EnumMap<>(Setup.class);
    rounds.forEach((setup, round) -> tallies.put(setup, round.join()));
    return tallies;
  }

  private Tally play(Stage stage, Setup setup, long seed, int faults) {
    try (stage) {
      return new Round(setup, seed, stage, trace).play(kinds, troubles, faults);
    }
  }
}
