package io.instrua.app;

import io.instrua.config.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "simulate",
    description = "Stand in for an instrument on TCP, UDP or a serial port.",
    synopsisSubcommandLabel = "TYPE",
    commandListHeading = "Types:%n",
    subcommands = {
      SimulateEspec.class,
      SimulateUio.class,
      SimulateInterlock.class,
      SimulateNetbox.class
    })
final class SimulateCommand implements Runnable {
  @Spec CommandSpec spec;

  @Override
  public void run() {
    throw new InputException(
        "Name the type to simulate: " + String.join(", ", spec.subcommands().keySet()) + ".");
  }
}
