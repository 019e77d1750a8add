package io.instrua.app;

import io.instrua.opcua.export.IgnitionTags;
import io.instrua.opcua.export.NodeSetWriter;
import io.instrua.opcua.export.TagList;
import io.instrua.opcua.export.TelegrafInput;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.BiConsumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description = "Write the configured plant for another tool. Needs no instrument.")
final class ExportCommand implements Runnable {
  /** What can be written. */
  enum Format {
    NODESET,
    TAGS,
    TELEGRAF,
    IGNITION;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "FORMAT", description = "One of: ${COMPLETION-CANDIDATES}.")
  Format format;

  @Parameters(index = "1", paramLabel = "CONFIG", description = "The configuration file.")
  Path file;

  @Override
  public void run() {
    BiConsumer<Configuration, PrintWriter> writer =
        switch (format) {
          case NODESET -> (plant, out) -> NodeSetWriter.writePlant(plant.instruments(), out);
          case TAGS -> (plant, out) -> TagList.write(plant.instruments(), out);
          case TELEGRAF ->
              (plant, out) -> TelegrafInput.write(plant.server(), plant.instruments(), out);
          case IGNITION -> (plant, out) -> IgnitionTags.write(plant.instruments(), out);
        };
    writer.accept(Configuration.read(file), spec.commandLine().getOut());
  }
}
