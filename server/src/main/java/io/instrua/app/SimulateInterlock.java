package io.instrua.app;

import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "tsuji-interlock", description = "A Tsuji interlock repeater.")
final class SimulateInterlock extends Simulator {
  @Option(
      names = "--mask-width",
      paramLabel = "N",
      description = "Digits of a connector's mask: 3, or 4 (the default).")
  int maskWidth = 4;

  @Option(names = "--no-frequency", description = "Stay silent when asked for the frequency.")
  boolean noFrequency;

  @Option(names = "--lively", description = "Trip a contact now and then, and drift the frequency.")
  boolean lively;

  @Override
  Faces build() {
    InterlockOptions options =
        InterlockOptions.defaults().withMaskWidth(maskWidth).withAnswersFrequency(!noFrequency);
    var unit = new InterlockSimulation(lively ? options.withLively(seed) : options);
    return new Faces(unit, unit, null, unit, null);
  }
}
