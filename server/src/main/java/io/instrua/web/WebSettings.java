package io.instrua.web;

import io.instrua.config.Key;
import io.instrua.config.NetworkShapes;
import io.instrua.config.Section;
import io.instrua.config.Shapes;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;

/**
 * The {@code web} section.
 *
 * @param port 0 for any free one
 * @param secure whether the page needs TLS and a user's login
 */
public record WebSettings(InetAddress bind, int port, boolean secure) {
  private static final Key<InetAddress> BIND =
      Key.withDefault(
          "bind",
          NetworkShapes.localAddress(),
          NetworkShapes.LOOPBACK,
          "The address to listen on. Beyond loopback the page needs TLS and a user's login.");
  private static final Key<Integer> PORT =
      Key.withDefault("port", Shapes.integer(0, 65535), 8480, "The TCP port; 0 takes a free one.");
  private static final Key<Optional<Boolean>> SECURE =
      Key.optional(
          "secure", Shapes.bool(), "True asks for TLS and a user's login on loopback too.");

  public static final Key<Optional<WebSettings>> KEY =
      Key.optional(
          "web",
          Shapes.section(List.of(BIND, PORT, SECURE)).then((section, place) -> read(section)),
          "The status page, metrics and health check. Without this key there are none.");

  public WebSettings {
    if (!secure && !bind.isLoopbackAddress()) {
      throw new IllegalArgumentException("An open page is for loopback only");
    }
  }

  private static WebSettings read(Section section) {
    InetAddress bind = section.get(BIND);
    boolean secure = section.get(SECURE).orElse(!bind.isLoopbackAddress());
    if (!secure && !bind.isLoopbackAddress()) {
      throw section.error(
          SECURE,
          "beyond loopback the page always needs TLS and a login. Remove this key, or bind to 127.0.0.1.");
    }
    return new WebSettings(bind, section.get(PORT), secure);
  }
}
