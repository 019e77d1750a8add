package io.instrua.instrument.netbox;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The reply to hello.
 *
 * @param name null on RS-232C
 */
record Hello(
    String model,
    String version,
    @Nullable String name,
    String macAddress,
    boolean byPower,
    long cpuMillis) {
  static final Pattern MAC = Pattern.compile("[0-9a-fA-F]{12}");
  private static final Pattern START = Pattern.compile("[HS]");

  static Hello read(Words words, boolean isSerial) {
    String model = words.next();
    String version = words.next();
    String name = null;
    if (!isSerial) {
      name = String.join(" ", words.take(words.left() - 4));
      words.next(Codec.ADDRESS);
    }
    String mac = words.next(MAC).toLowerCase(Locale.ROOT);
    return new Hello(model, version, name, mac, words.next(START).equals("H"), words.millis());
  }
}
