package io.instrua.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads a text the same however it was saved: UTF-8, UTF-16, Shift_JIS or Windows-1252. */
public final class TextFile {
  private static final Charset SHIFT_JIS = Charset.forName("windows-31j");
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** Western accents can pass for Shift_JIS, but only as lone kanji or half-width kana. */
  private static final Pattern JAPANESE =
      Pattern.compile("[\\p{IsHan}\\u3000-\\u30FF\\uFF01-\\uFF5E]{2}|[\\u2103\\u00B0\\uFF05]");

  private TextFile() {}

  /**
   * @return the text, with no byte order mark and with LF for every line end
   * @throws InputException if the file cannot be read or is larger than {@code maxBytes}
   */
  public static String read(Path file, int maxBytes) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": this is a folder. Name a file.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new InputException(
            file
                + ": the file is over the limit of "
                + maxBytes / 1024
                + " KiB. Is it the right one?");
      }
      return decode(bytes);
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": no such file. Check the path.");
    } catch (AccessDeniedException e) {
      throw new InputException(file + ": permission denied. Let this user read the file.");
    } catch (IOException e) {
      throw new InputException(file + ": cannot be read: " + e.getMessage());
    }
  }

  public static String decode(byte[] bytes) {
    String text =
        utf16(bytes)
            .map(charset -> new String(bytes, charset))
            .or(() -> strictly(bytes, UTF_8))
            .or(() -> strictly(bytes, SHIFT_JIS).filter(JAPANESE.asPredicate()))
            .or(() -> strictly(bytes, WESTERN))
            .orElseGet(() -> new String(bytes, ISO_8859_1));
    return text.replaceFirst("^\\uFEFF+", "")
        .replaceFirst("\\x1A\\z", "")
        .replaceAll("\r\r?\n|\r", "\n");
  }

  private static Optional<Charset> utf16(byte[] bytes) {
    if (bytes.length < 2) {
      return Optional.empty();
    }
    int first = bytes[0] & 0xFF;
    int second = bytes[1] & 0xFF;
    if ((first == 0xFF && second == 0xFE) || (first != 0 && second == 0)) {
      return Optional.of(UTF_16LE);
    }
    if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0)) {
      return Optional.of(UTF_16BE);
    }
    return Optional.empty();
  }

  private static Optional<String> strictly(byte[] bytes, Charset charset) {
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }
}
