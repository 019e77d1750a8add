package io.instrua.app;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.config.TextFile;
import io.instrua.config.Value;
import io.instrua.history.Retention;
import io.instrua.link.Endpoint;
import io.instrua.opcua.ServerSettings;
import io.instrua.runtime.Extension;
import io.instrua.runtime.InstrumentKind;
import io.instrua.runtime.Plan;
import io.instrua.web.WebSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * A configuration file, read and checked. Reading it opens no line and no port.
 *
 * @param atStartOnly the content of the sections that a reload cannot change
 */
public record Configuration(
    Path file,
    List<InstrumentKind> kinds,
    ServerSettings server,
    Optional<Retention> history,
    Optional<WebSettings> web,
    List<Plan> instruments,
    Map<String, String> atStartOnly) {
  private static final int MAX_BYTES = 2 << 20;

  public static Configuration read(Path file) {
    return parse(file, TextFile.read(file, MAX_BYTES));
  }

  /**
   * @param file names the text in messages, and is where relative paths start
   */
  public static Configuration parse(Path file, String text) {
    return new Reader(Catalog.KINDS, Catalog.EXTENSIONS).parse(file, text);
  }

  /** The file's keys, for a set of instrument types. */
  public static final class Reader {
    private static final Key<Section> SERVER =
        Key.section("server", ServerSettings.SECTION, "The OPC UA server.");
    private static final Key<Map<String, Endpoint>> LINES =
        Key.withDefault(
            "lines",
            Shapes.mapOf(LineKeys.LINE),
            Map.of(),
            "Lines that instruments share, by name.");

    private final List<InstrumentKind> kinds;
    private final InstrumentKeys instrumentKeys;
    private final Key<Map<String, Section>> instruments;

    public Reader(List<InstrumentKind> kinds, List<Extension> extensions) {
      this.kinds = kinds;
      this.instrumentKeys = new InstrumentKeys(kinds, extensions);
      this.instruments =
          Key.required(
              "instruments",
              Shapes.mapOf(instrumentKeys.shape()),
              "It holds each instrument's settings under its name.");
    }

    Shape<Section> shape() {
      return Shapes.section(
          List.of(SERVER, HistoryKeys.RETENTION, WebSettings.KEY, LINES, instruments));
    }

    public Configuration parse(Path file, String text) {
      // Text that is copied from a web page has no-break spaces, which YAML takes for letters.
      String plain = text.replaceAll("[\\u00A0\\u2007\\u202F]", " ");
      Section root = shape().read(Value.parse(file.toString(), plain));
      ServerSettings server = ServerSettings.read(root.get(SERVER), file);
      List<Plan> plans = instrumentKeys.read(root.get(instruments), root.get(LINES));
      if (plans.isEmpty()) {
        throw root.error(instruments, "there is no instrument. Add one, indented under this key.");
      }
      Map<String, String> atStartOnly = new TreeMap<>();
      root.place().entries().forEach((key, value) -> atStartOnly.put(key, value.canonical()));
      atStartOnly.keySet().removeAll(Set.of(LINES.name(), instruments.name()));
      return new Configuration(
          file,
          kinds,
          server,
          root.get(HistoryKeys.RETENTION),
          root.get(WebSettings.KEY),
          plans,
          atStartOnly);
    }
  }
}
