package io.instrua.app;

import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "uio5144", description = "An MCI UIO-5144ENB.")
final class SimulateUio extends Simulator {
  @Option(names = "--788a", description = "Run in 788A (handshake) mode.")
  boolean handshake;

  @Option(
      names = "--delimiter",
      paramLabel = "END",
      description = "LF (the default), CR, CRLF or EOT.")
  UioOptions.Delimiter delimiter = UioOptions.Delimiter.LF;

  @Option(
      names = "--inputs",
      paramLabel = "PORT",
      split = ",",
      arity = "0..1",
      description = "The input ports, 0 to 4; with no value, none. Default: 3,4.")
  int[] inputs = {3, 4};

  @Option(
      names = "--quirk",
      paramLabel = "NAME",
      split = ",",
      description = "Differ from the default unit: ${COMPLETION-CANDIDATES}.")
  List<UioOptions.Trait> traits = new ArrayList<>();

  @Option(names = "--lively", description = "Let the inputs move by themselves.")
  boolean lively;

  @Override
  Faces build() {
    UioOptions options =
        UioOptions.defaults()
            .withMode(handshake ? UioOptions.Mode.UIO_788A : UioOptions.Mode.UIO_5144)
            .withDelimiter(delimiter)
            .withInputs(inputs);
    for (UioOptions.Trait trait : traits) {
      options = options.with(trait);
    }
    var unit = new UioSimulation(lively ? options.withLively(seed) : options);
    return new Faces(unit, unit, null, unit, null);
  }
}
