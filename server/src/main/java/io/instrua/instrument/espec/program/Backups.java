package io.instrua.instrument.espec.program;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.instrua.config.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The programs that were overwritten or erased, as numbered files. A second try after a failure
 * must not replace the copy that the first one made.
 */
record Backups(Path folder) {
  static final int KEPT_OF_EACH = 20;

  /** Returns the file that holds the text, which is the newest if that is the same already. */
  Path save(int program, String csv) throws IOException {
    Files.createDirectories(folder);
    List<Integer> serials = serials(program);
    int newest = serials.isEmpty() ? 0 : serials.get(0);
    byte[] content = csv.getBytes(UTF_8);
    if (newest > 0 && holds(file(program, newest), content)) {
      return file(program, newest);
    }
    Path file = file(program, newest + 1);
    AtomicFile.write(file, content);
    for (int old : serials.stream().skip(KEPT_OF_EACH - 1).toList()) {
      Files.deleteIfExists(file(program, old));
    }
    return file;
  }

  private static boolean holds(Path file, byte[] content) throws IOException {
    return Files.size(file) == content.length && Arrays.equals(Files.readAllBytes(file), content);
  }

  /** The newest first. They count up, as a clock may be set back. */
  private List<Integer> serials(int program) throws IOException {
    Pattern name = Pattern.compile("program" + program + "-backup(\\d{6})\\.csv");
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> name.matcher(file.getFileName().toString()))
          .filter(match -> match.matches())
          .map(match -> Integer.valueOf(match.group(1)))
          .sorted(Comparator.reverseOrder())
          .toList();
    }
  }

  private Path file(int program, int serial) {
    return folder.resolve(String.format(Locale.ROOT, "program%d-backup%06d.csv", program, serial));
  }
}
