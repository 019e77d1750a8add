package io.instrua.link;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Lists this machine's serial ports. It opens none. */
public final class SerialPorts {
  private static final Path STABLE_NAMES = Path.of("/dev/serial/by-id");

  /**
   * @param stableName on Linux, the name that stays with an adapter when it is plugged in anew
   */
  public record Entry(String device, String description, Optional<String> stableName) {}

  private SerialPorts() {}

  public static List<Entry> list() throws IOException {
    SerialPort[] ports;
    try {
      ports = SerialPort.getCommPorts();
    } catch (LinkageError e) {
      throw SerialTransport.withoutLibrary(e);
    }
    Map<String, String> stableNames = stableNames(STABLE_NAMES);
    List<Entry> entries = new ArrayList<>();
    for (SerialPort port : ports) {
      String path = port.getSystemPortPath();
      entries.add(
          new Entry(
              path.startsWith("/") ? path : port.getSystemPortName(),
              port.getPortDescription(),
              Optional.ofNullable(stableNames.get(path))));
    }
    entries.sort(Comparator.comparing(Entry::device));
    return entries;
  }

  private static Map<String, String> stableNames(Path folder) throws IOException {
    Map<String, String> byDevice = new HashMap<>();
    if (Files.isDirectory(folder)) {
      try (Stream<Path> links = Files.list(folder)) {
        for (Path link : links.filter(Files::exists).toList()) {
          byDevice.put(link.toRealPath().toString(), link.toString());
        }
      }
    }
    return byDevice;
  }
}
