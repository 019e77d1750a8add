package io.instrua.app;

import io.instrua.config.InputException;
import io.instrua.config.TextFile;
import java.io.ByteArrayOutputStream;
import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Reads a password: never from an argument, which other users of the machine could see. */
final class PasswordInput {
  private static final int MAX_BYTES = 4096;

  private PasswordInput() {}

  /** From the terminal without echo, or else the first line of standard input. */
  static String read(String prompt, boolean twice) throws IOException {
    Console console = terminal();
    if (console == null) {
      return firstLine(System.in);
    }
    String password = ask(console, prompt);
    if (twice && !password.equals(ask(console, "Again"))) {
      throw new InputException("The two passwords differ. Nothing was changed.");
    }
    return password;
  }

  private static String firstLine(InputStream in) throws IOException {
    var line = new ByteArrayOutputStream();
    for (int next = in.read(); next >= 0 && line.size() < MAX_BYTES; next = in.read()) {
      line.write(next);
      if (next == '\n') {
        // In little-endian UTF-16 a line ends one byte later.
        if (line.toByteArray()[0] == (byte) 0xFF) {
          line.write(0);
        }
        break;
      }
    }
    return TextFile.decode(line.toByteArray()).lines().findFirst().orElse("");
  }

  @SuppressWarnings("SystemConsoleNull") // Java 17 has no Console.isTerminal.
  private static @Nullable Console terminal() {
    Console console = System.console();
    try {
      // From Java 22 there can be a console without a terminal.
      return console == null || (boolean) Console.class.getMethod("isTerminal").invoke(console)
          ? console
          : null;
    } catch (ReflectiveOperationException e) {
      return console;
    }
  }

  private static String ask(Console console, String prompt) {
    char[] typed = console.readPassword("%s: ", prompt);
    return typed == null ? "" : new String(typed);
  }
}
