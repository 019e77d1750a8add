package io.instrua.sim.espec;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One line from the host.
 *
 * @param line as it came, without its delimiter
 * @param address its digits as they came, or empty
 * @param command the main command, in upper case and without spaces
 * @param parameters the rest in the same form, from its leading comma
 */
record Request(String line, String address, String command, String parameters) {
  private static final Pattern SHAPE = Pattern.compile("(?:(\\d\\d?),)?([^,]*)(.*)");

  /** Empty for a blank line, and for one that is not printable ASCII: neither is answered. */
  static Optional<Request> parse(String line) {
    Matcher parts = SHAPE.matcher(line.replace(" ", "").toUpperCase(Locale.ROOT));
    if (line.isBlank() || line.chars().anyMatch(c -> c < ' ' || c > '~') || !parts.matches()) {
      return Optional.empty();
    }
    String address = parts.group(1);
    return Optional.of(
        new Request(line, address == null ? "" : address, parts.group(2), parts.group(3)));
  }

  /** The line without its address. */
  String text() {
    return address.isEmpty() ? line : line.substring(line.indexOf(',') + 1).stripLeading();
  }

  boolean isFor(int chamber) {
    return !address.isEmpty() && Integer.parseInt(address) == chamber;
  }

  boolean isMonitor() {
    return command.endsWith("?");
  }

  boolean concernsPrograms() {
    return command.contains("PRGM");
  }

  /** How long the host must leave this chamber alone after the reply. */
  Duration pause() {
    if (isMonitor()) {
      return Duration.ofMillis(concernsPrograms() ? 500 : 300);
    }
    return Duration.ofMillis(concernsPrograms() ? 1000 : 500);
  }
}
