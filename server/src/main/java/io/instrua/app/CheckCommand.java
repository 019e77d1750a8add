package io.instrua.app;

import io.instrua.config.Shapes;
import io.instrua.opcua.security.Advice;
import io.instrua.runtime.Plan;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "check", description = "Validate a configuration. Opens no line and no port.")
final class CheckCommand implements Runnable {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "CONFIG", description = "The configuration file.")
  Path file;

  @Override
  public void run() {
    Configuration configuration = Configuration.read(file);
    PrintWriter out = spec.commandLine().getOut();
    configuration.instruments().forEach(plan -> out.println(describe(plan)));
    Advice.dangers(configuration.server()).forEach(spec.commandLine().getErr()::println);
    out.println("The configuration is valid.");
  }

  private static String describe(Plan plan) {
    var text = new StringBuilder(plan.name() + ": " + plan.kind().name() + " on " + plan.line());
    plan.blueprint().address().ifPresent(address -> text.append(", address ").append(address));
    text.append(", poll ").append(Shapes.written(plan.poll()));
    text.append(", timeout ").append(Shapes.written(plan.timeout()));
    return text.append(plan.readOnly() ? ", read-only" : "").toString();
  }
}
