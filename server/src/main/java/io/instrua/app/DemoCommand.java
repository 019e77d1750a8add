package io.instrua.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.instrua.config.AtomicFile;
import io.instrua.config.InputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = "Serve four simulated instruments on this machine only, with no login.")
final class DemoCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(names = "--port", paramLabel = "N", description = "OPC UA port. Default: 4840.")
  int port = 4840;

  @Option(names = "--web-port", paramLabel = "N", description = "Status page. Default: 8480.")
  int webPort = 8480;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "Keep certificates and history here. Default: a folder that is removed on exit.")
  @Nullable Path data;

  @Override
  public Integer call() throws IOException {
    if (port < 0 || port > 65535 || webPort < 0 || webPort > 65535) {
      throw new InputException("A port is a number from 1 to 65535, or 0 for any free one.");
    }
    Path folder = data != null ? data : Files.createTempDirectory("instrua-demo-");
    Path file = folder.resolve("demo.yaml");
    try (var lab = new DemoLab(port, webPort);
        var application = new Application(Configuration.parse(file, lab.configuration()))) {
      AtomicFile.write(file, lab.configuration().getBytes(UTF_8));
      Runnable stop =
          () -> {
            application.close();
            tidy(folder);
          };
      Lifetime.last(stop, () -> announce(application, file));
    } finally {
      tidy(folder);
    }
    return 0;
  }

  private void announce(Application application, Path file) {
    PrintWriter out = spec.commandLine().getOut();
    out.println("Simulating Chamber1, Dio1, Interlock1 and Box1. Ctrl-C stops.");
    out.println("Configuration: " + file);
    application.pageUrl().ifPresent(url -> out.println("Status page: " + url));
    out.println("Ready at " + application.url() + " (security None, no login)");
  }

  private void tidy(Path folder) {
    if (data == null) {
      FileUtils.deleteQuietly(folder.toFile());
    }
  }
}
