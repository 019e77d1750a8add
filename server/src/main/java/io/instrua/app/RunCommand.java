package io.instrua.app;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "run", description = "Serve the configured instruments.")
final class RunCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "CONFIG", description = "The configuration file.")
  Path file;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    try (var application = new Application(Configuration.read(file))) {
      application.server().security().nextSteps().forEach(out::println);
      application.pageUrl().ifPresent(url -> out.println("Status page: " + url));
      Lifetime.last(application::close, () -> out.println("Ready at " + application.url()));
    }
    return 0;
  }
}
