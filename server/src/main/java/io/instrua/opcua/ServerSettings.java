package io.instrua.opcua;

import io.instrua.config.Key;
import io.instrua.config.NetworkShapes;
import io.instrua.config.Section;
import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.opcua.security.SecuritySettings;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The {@code server} section.
 *
 * @param file the configuration that it stands in
 * @param port 0 for any free one
 * @param hostnames empty if the configuration gives none
 */
public record ServerSettings(
    Path file,
    InetAddress bind,
    int port,
    List<String> hostnames,
    Path data,
    SecuritySettings security) {

  private static final Key<InetAddress> BIND =
      Key.withDefault(
          "bind",
          NetworkShapes.localAddress(),
          NetworkShapes.LOOPBACK,
          "The address to listen on. 0.0.0.0 serves the whole plant.");
  private static final Key<Integer> PORT =
      Key.withDefault("port", Shapes.integer(0, 65535), 4840, "The TCP port; 0 takes a free one.");
  private static final Key<List<String>> HOSTNAMES =
      Key.withDefault(
          "hostnames",
          Shapes.listOf(NetworkShapes.host()),
          List.of(),
          "The names and addresses that endpoints and the certificate advertise.");
  private static final Key<Path> DATA =
      Key.withDefault(
          "data",
          Shapes.path(),
          Path.of("data"),
          "The folder for certificates, users and history, relative to this file.");
  private static final Key<SecuritySettings> SECURITY =
      Key.withDefault(
          "security", SecuritySettings.SHAPE, SecuritySettings.CLOSED, "Who may connect, and how.");

  public static final Shape<Section> SECTION =
      Shapes.section(List.of(BIND, PORT, HOSTNAMES, DATA, SECURITY));

  public static ServerSettings read(Section section, Path file) {
    return new ServerSettings(
        file.toAbsolutePath().normalize(),
        section.get(BIND),
        section.get(PORT),
        section.get(HOSTNAMES).stream().distinct().toList(),
        file.toAbsolutePath().resolveSibling(section.get(DATA)).normalize(),
        section.get(SECURITY));
  }

  /** A command line for this server, ready to be pasted. */
  public String command(String words) {
    String path = file.toString();
    return "instrua "
        + words
        + " --config "
        + (path.matches("[\\w./:\\\\-]+") ? path : '"' + path + '"');
  }

  /** What clients are told to connect to, the preferred name first. */
  public List<String> advertised() {
    if (!hostnames.isEmpty()) {
      return hostnames;
    }
    if (bind.equals(NetworkShapes.LOOPBACK)) {
      return List.of("localhost", bind.getHostAddress());
    }
    if (!bind.isAnyLocalAddress()) {
      return List.of(bind.getHostAddress());
    }
    List<String> names = new ArrayList<>(List.of(machineName()));
    names.addAll(ownAddresses());
    names.add("localhost");
    return names.stream().distinct().toList();
  }

  public static String machineName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return System.getenv().getOrDefault("HOSTNAME", "localhost");
    }
  }

  private static List<String> ownAddresses() {
    try {
      return NetworkInterface.networkInterfaces()
          .flatMap(NetworkInterface::inetAddresses)
          .filter(Inet4Address.class::isInstance)
          .map(InetAddress::getHostAddress)
          .toList();
    } catch (SocketException e) {
      return List.of();
    }
  }
}
