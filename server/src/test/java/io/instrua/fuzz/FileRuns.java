package io.instrua.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.app.Configuration;
import io.instrua.config.InputException;
import io.instrua.config.TextFile;
import io.instrua.instrument.espec.program.ProgramFile;
import io.instrua.users.UserFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/** A file is either read, or refused with one short line that names it. */
final class FileRuns {
  private static final int LONGEST_MESSAGE = 1000;

  private FileRuns() {}

  static void configuration(byte[] content, Path folder) {
    Path file = folder.resolve("lab.yaml");
    read(file, () -> Configuration.parse(file, TextFile.decode(content)));
  }

  static void users(byte[] content, Path folder) throws IOException {
    read(write(folder.resolve("users.yaml"), content), new UserFile(folder)::read);
  }

  /** What was understood must also read back as itself. */
  static void program(byte[] content, Path folder) throws IOException {
    Path file = write(folder.resolve("program.csv"), content);
    Optional<String> normal = read(file, () -> ProgramFile.check(file).csv());
    if (normal.isPresent()) {
      write(file, normal.get().getBytes(UTF_8));
      assertThat(ProgramFile.check(file).csv()).isEqualTo(normal.get());
    }
  }

  static Path write(Path file, byte[] content) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.write(file, content);
  }

  private static <T> Optional<T> read(Path file, Supplier<T> reader) {
    try {
      return Optional.of(reader.get());
    } catch (InputException e) {
      String message = e.getMessage();
      if (!message.startsWith(file + ":")
          || message.length() > LONGEST_MESSAGE
          || message.chars().anyMatch(Character::isISOControl)) {
        throw new AssertionError("Not one short line that names the file", e);
      }
      return Optional.empty();
    }
  }
}
