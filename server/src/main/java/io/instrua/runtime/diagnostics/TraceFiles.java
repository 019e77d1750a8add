package io.instrua.runtime.diagnostics;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.instrua.config.PrivateFiles;
import io.instrua.link.WireEvent;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One line's trace files: numbered, bounded in size and number, and for their owner only. */
final class TraceFiles implements TraceWriter.Sink {
  static final String FIRST_LINE = "# instrua trace 1";
  static final int MAX_BYTES = 2 << 20;
  static final int MAX_FILES = 5;

  private static final Pattern NAME = Pattern.compile("[0-9]{6,15}\\.trace");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final Path folder;
  private final Supplier<List<String>> heading;
  private final int maxBytes;
  private @Nullable Writer file;
  private int size;

  TraceFiles(Path folder, Supplier<List<String>> heading, int maxBytes) {
    this.folder = folder;
    this.heading = heading;
    this.maxBytes = maxBytes;
  }

  @Override
  public void write(WireEvent event) throws IOException {
    String mark =
        switch (event.direction()) {
          case SENT -> " > ";
          case RECEIVED -> " < ";
          case REMARK -> " ! ";
        };
    String entry = TIME.format(event.time()) + mark + WireEvent.escape(event.text()) + "\n";
    if (file == null || size + entry.length() > maxBytes) {
      close();
      file = openNext();
    }
    file.write(entry);
    size += entry.length();
  }

  @Override
  public void flush() throws IOException {
    if (file != null) {
      file.flush();
    }
  }

  @Override
  public void close() throws IOException {
    Writer open = file;
    file = null;
    if (open != null) {
      open.close();
    }
  }

  /** Numbers and not times name the files, so that a step of the clock cannot cost the newest. */
  private Writer openNext() throws IOException {
    List<Path> older;
    try (Stream<Path> all = Files.list(PrivateFiles.folder(folder))) {
      older =
          all.filter(path -> NAME.matcher(String.valueOf(path.getFileName())).matches())
              .sorted(Comparator.comparingLong(TraceFiles::number).reversed())
              .toList();
    }
    for (Path surplus : older.stream().skip(MAX_FILES - 1).toList()) {
      Files.deleteIfExists(surplus);
    }
    long next = older.isEmpty() ? 1 : number(older.get(0)) + 1;
    Path path = folder.resolve(String.format(Locale.ROOT, "%06d.trace", next));
    var text = new StringBuilder(FIRST_LINE + "\n");
    heading.get().forEach(line -> text.append("# ").append(WireEvent.escape(line)).append('\n'));
    PrivateFiles.write(path, text.toString().getBytes(US_ASCII));
    size = text.length();
    return Files.newBufferedWriter(path, US_ASCII, StandardOpenOption.APPEND);
  }

  private static long number(Path file) {
    return Long.parseLong(String.valueOf(file.getFileName()).replace(".trace", ""));
  }
}
