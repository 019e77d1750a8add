package io.instrua.app;

import io.instrua.config.InputException;
import io.instrua.config.NetworkShapes;
import io.instrua.config.Spelling;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads network addresses from the command line. */
final class Addresses {
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("(?:\\[([^\\]]+)\\]|([^:]+))(?::([0-9]{1,5}))?");

  /** A host, and its port if one was given. */
  record Named(String host, OptionalInt port) {}

  private Addresses() {}

  /** {@code HOST[:PORT]}. Nothing is looked up. */
  static Optional<Named> parse(String text) {
    Matcher parts = HOST_AND_PORT.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
    OptionalInt port =
        parts.group(3) == null
            ? OptionalInt.empty()
            : OptionalInt.of(Integer.parseInt(parts.group(3)));
    return NetworkShapes.isHost(host) && port.orElse(0) <= 65535
        ? Optional.of(new Named(host.toLowerCase(Locale.ROOT), port))
        : Optional.empty();
  }

  /** {@code [HOST:]PORT}, where a port alone is on loopback. */
  static InetSocketAddress socket(String option, String text) {
    Named named =
        parse(text.matches("[0-9]+") ? "127.0.0.1:" + text : text)
            .filter(address -> address.port().isPresent())
            .orElseThrow(
                () ->
                    new InputException(
                        option
                            + " takes PORT or HOST:PORT, with a port up to 65535, not "
                            + Spelling.quote(text)
                            + "."));
    var address = new InetSocketAddress(named.host(), named.port().getAsInt());
    if (address.isUnresolved()) {
      throw new InputException("Cannot find the host " + named.host() + ". Check its name.");
    }
    return address;
  }
}
