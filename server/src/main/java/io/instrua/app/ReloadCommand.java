package io.instrua.app;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "reload",
    description = "Make the running server read its configuration again, with no restart.")
final class ReloadCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "CONFIG", description = "The file that the server was started with.")
  Path file;

  @Override
  public Integer call() throws IOException {
    spec.commandLine()
        .getOut()
        .println(ReloadRequests.ask(Configuration.read(file).server().data()));
    return 0;
  }
}
