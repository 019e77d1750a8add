package io.instrua.app;

import io.instrua.instrument.espec.program.ProgramFile;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "program",
    description = "Work with the programs of ESPEC chambers.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = ProgramCommand.Check.class)
final class ProgramCommand {
  @Command(
      name = "check",
      description =
          "Print a program as normalised CSV. Its duration and any remarks go to standard error.")
  static final class Check implements Runnable {
    @Spec CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The program, as a CSV file.")
    Path file;

    @Override
    public void run() {
      ProgramFile checked = ProgramFile.check(file);
      CommandLine console = spec.commandLine();
      console.getOut().print(checked.csv());
      console.getOut().flush();
      checked.remarks().forEach(console.getErr()::println);
      console.getErr().println(checked.summary());
    }
  }
}
