package io.instrua.config;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.Objects;
import java.util.regex.Pattern;

/** The shapes of host names and addresses. None of them asks a name server. */
public final class NetworkShapes {
  public static final InetAddress LOOPBACK =
      Objects.requireNonNull(NetUtil.createInetAddressFromIpAddressString("127.0.0.1"));

  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.-]{0,252}");

  private NetworkShapes() {}

  /** An address of this machine to listen on. */
  public static Shape<InetAddress> localAddress() {
    return Shapes.text()
        .then(
            (text, place) -> {
              InetAddress address =
                  text.equalsIgnoreCase("localhost")
                      ? LOOPBACK
                      : NetUtil.createInetAddressFromIpAddressString(text);
              if (address == null) {
                throw place.expected("an IP address of this machine, such as 127.0.0.1 or 0.0.0.0");
              }
              return address;
            });
  }

  /** A host name or an IP address. */
  public static Shape<String> host() {
    return Shapes.text()
        .then(
            (text, place) -> {
              if (!isHost(text)) {
                throw place.expected("a host name or an IP address, with no port");
              }
              return text;
            });
  }

  public static boolean isHost(String text) {
    if (text.matches("[0-9.]+")) {
      return NetUtil.isValidIpV4Address(text);
    }
    return NAME.matcher(text).matches()
        || (!text.startsWith("[") && NetUtil.isValidIpV6Address(text));
  }
}
