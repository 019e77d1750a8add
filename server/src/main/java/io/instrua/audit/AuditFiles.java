package io.instrua.audit;

import io.instrua.config.PrivateFiles;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** The file {@code audit.jsonl}. A full one is packed away, and the oldest packed ones deleted. */
final class AuditFiles implements Closeable {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSSSSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final Path folder;
  private final Path file;
  private final long fileBytes;
  private final long totalBytes;
  private @Nullable FileChannel channel;

  AuditFiles(Path folder, long fileBytes, long totalBytes) {
    this.folder = folder;
    this.file = folder.resolve("audit.jsonl");
    this.fileBytes = fileBytes;
    this.totalBytes = totalBytes;
  }

  /** The lines are on the disk when it returns. */
  void append(String lines) throws IOException {
    try {
      FileChannel out = open();
      if (out.size() >= fileBytes) {
        close();
        rotate();
        out = open();
      }
      write(out, lines);
      out.force(false);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    FileChannel open = channel;
    channel = null;
    if (open != null) {
      open.close();
    }
  }

  private FileChannel open() throws IOException {
    if (Files.notExists(file)) {
      close();
      PrivateFiles.write(file, new byte[0]);
    }
    if (channel == null) {
      channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
      // A power cut can leave half a line, which must not swallow the next.
      ByteBuffer last = ByteBuffer.allocate(1);
      if (channel.size() > 0
          && channel.read(last, channel.size() - 1) == 1
          && last.get(0) != '\n') {
        write(channel, "\n");
      }
    }
    return channel;
  }

  private static void write(FileChannel out, String text) throws IOException {
    for (ByteBuffer rest = StandardCharsets.US_ASCII.encode(text); rest.hasRemaining(); ) {
      out.write(rest, out.size());
    }
  }

  private void rotate() throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(packed)) {
      Files.copy(file, gzip);
    }
    Path archive = folder.resolve("audit-" + STAMP.format(Instant.now()) + ".jsonl.gz");
    PrivateFiles.write(archive, packed.toByteArray());
    Files.delete(file);
    long total = fileBytes;
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path old : entries.sorted(Comparator.reverseOrder()).toList()) {
        if (old.toFile().getName().matches("audit-.*\\.jsonl\\.gz")) {
          total += Files.size(old);
          if (total > totalBytes && !old.equals(archive)) {
            Files.delete(old);
          }
        }
      }
    }
  }
}
