package io.instrua.app;

import io.instrua.opcua.ServerSettings;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The option by which a command finds a server's data folder. */
final class ConfigOption {
  @Option(
      names = "--config",
      required = true,
      paramLabel = "CONFIG",
      description = "The configuration file.")
  Path file;

  Configuration read() {
    return Configuration.read(file);
  }

  ServerSettings server() {
    return read().server();
  }
}
