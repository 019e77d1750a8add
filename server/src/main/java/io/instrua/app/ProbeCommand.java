package io.instrua.app;

import io.instrua.config.InputException;
import io.instrua.config.Spelling;
import io.instrua.link.SerialPorts;
import io.instrua.link.SystemNetwork;
import io.instrua.link.Ticker;
import io.instrua.link.WireEvent;
import io.instrua.probe.Place;
import io.instrua.probe.Probeable;
import io.instrua.probe.Proposal;
import io.instrua.probe.Report;
import io.instrua.probe.Search;
import io.instrua.runtime.Plan;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "probe",
    description = {
      "Look for instruments on one serial port or one host, and print a configuration.",
      "It sends harmless queries only. With no argument it lists the serial ports."
    })
final class ProbeCommand implements Callable<Integer> {
  private static final Pattern DEVICE =
      Pattern.compile("(?i)COM[0-9]+|tty(USB|ACM|AMA|S)[0-9]+|.*[/\\\\].*");
  private static final List<String> SEARCH_OPTIONS =
      List.of("--type", "--baud", "--framing", "--timeout-ms", "--thorough");

  @Spec CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "PLACE",
      description = "A serial port, or HOST[:PORT] for TCP and UDP.")
  @Nullable String place;

  @Option(names = "--serial", paramLabel = "DEVICE", description = "Look on this serial port.")
  @Nullable String serial;

  @Option(
      names = "--tcp",
      paramLabel = "HOST[:PORT]",
      description = "Look on this host, by TCP only.")
  @Nullable String tcp;

  @Option(
      names = "--udp",
      paramLabel = "HOST[:PORT]",
      description = "Look on this host, by UDP only.")
  @Nullable String udp;

  @Option(
      names = "--report",
      paramLabel = "CONFIG",
      description = "Show how the configured instruments answer each harmless query.")
  @Nullable Path report;

  @Option(names = "--type", paramLabel = "TYPE", description = "Look for this type only.")
  @Nullable String type;

  @Option(names = "--baud", paramLabel = "N", description = "Try this baud rate only.")
  @Nullable Integer baud;

  @Option(names = "--framing", paramLabel = "8N1", description = "Try this framing only.")
  @Nullable String framing;

  @Option(
      names = "--timeout-ms",
      paramLabel = "N",
      description = "Wait this long for a reply. Default: 550.")
  int timeoutMillis = 550;

  @Option(names = "--thorough", description = "Try unlikely combinations too, for many minutes.")
  boolean thorough;

  @Override
  public Integer call() throws IOException {
    long named = Stream.of(place, serial, tcp, udp, report).filter(Objects::nonNull).count();
    if (named > 1) {
      throw new InputException("Name only one of: a place, --serial, --tcp, --udp and --report.");
    }
    if (named == 1 && report == null) {
      return search();
    }
    refuse(SEARCH_OPTIONS, "needs a serial port or a host to look at. Name one, or remove it.");
    return report == null ? listPorts() : report(report);
  }

  private int listPorts() throws IOException {
    List<SerialPorts.Entry> ports = SerialPorts.list();
    for (SerialPorts.Entry port : ports) {
      print(
          port.device()
              + "  "
              + WireEvent.escape(port.description())
              + port.stableName().map(name -> "  (lasting name: " + name + ")").orElse(""));
    }
    tell(
        (ports.isEmpty() ? "No serial port was found. Is the adapter plugged in? " : "")
            + "To look for an instrument: instrua probe DEVICE, or instrua probe HOST[:PORT]");
    return 0;
  }

  private int report(Path file) {
    List<Plan> plans = Configuration.read(file).instruments();
    print("# instrua " + Main.version() + " conformance report, format 1");
    try (var network = new SystemNetwork()) {
      return Report.write(plans, network, Ticker.SYSTEM, this::print) ? 0 : 1;
    }
  }

  private int search() {
    if (timeoutMillis < 50 || timeoutMillis > 30_000) {
      throw new InputException("--timeout-ms takes 50 to 30000.");
    }
    Place where = where();
    var search = new Search(kinds(), where, thorough);
    if (search.isEmpty()) {
      throw new InputException(
          type
              + " is not to be found there. Name a line that it has; if that is TCP, with its port, as HOST:PORT.");
    }
    Optional<Search.Found> found;
    try (var network = new SystemNetwork()) {
      found = search.run(network, Ticker.SYSTEM, Duration.ofMillis(timeoutMillis), this::tell);
    }
    if (found.isPresent()) {
      tell("Found " + found.get().type() + " on " + found.get().line() + ".");
      Proposal.of(found.get()).lines().forEach(this::print);
      return 0;
    }
    tell("No instrument answered.");
    search.explain().forEach(line -> tell("- " + line));
    if (where instanceof Place.Host host && host.port().isEmpty()) {
      tell(
          "- Only the known ports were tried. For a UIO-5144ENB or a device server, give HOST:PORT.");
    }
    return 1;
  }

  private List<Probeable> kinds() {
    List<Probeable> all =
        Catalog.KINDS.stream()
            .filter(Probeable.class::isInstance)
            .map(Probeable.class::cast)
            .toList();
    List<String> names = all.stream().map(Probeable::name).toList();
    if (type != null && !names.contains(type)) {
      throw new InputException(
          "There is no type " + Spelling.quote(type) + ". " + Spelling.remedy(type, names));
    }
    return all.stream().filter(kind -> type == null || kind.name().equals(type)).toList();
  }

  private Place where() {
    String text =
        Stream.of(place, serial, tcp, udp).filter(Objects::nonNull).findFirst().orElseThrow();
    if (serial != null || (place != null && DEVICE.matcher(text).matches())) {
      return serialPort(text);
    }
    refuse(
        List.of("--baud", "--framing"),
        "is for a serial port. A device server has its own setting.");
    Addresses.Named host =
        Addresses.parse(text)
            // A number alone would be read as an IPv4 address, and is surely meant as a port.
            .filter(named -> named.port().orElse(1) > 0 && !named.host().matches("[0-9]+"))
            .orElseThrow(
                () ->
                    new InputException(
                        Spelling.quote(text)
                            + " is no serial port or host. Write one such as /dev/ttyUSB0, COM3, 192.0.2.10 or 192.0.2.11:5000."));
    return new Place.Host(host.host(), host.port(), udp == null, tcp == null);
  }

  private Place serialPort(String device) {
    if (device.isBlank() || device.chars().anyMatch(Character::isISOControl)) {
      throw new InputException("Name a serial port such as /dev/ttyUSB0 or COM3.");
    }
    if (baud != null && (baud < 50 || baud > 4_000_000)) {
      throw new InputException(baud + " is not a baud rate. Write one such as 9600.");
    }
    Optional<String> frame =
        Optional.ofNullable(framing).map(word -> word.toUpperCase(Locale.ROOT));
    if (frame.isPresent() && !frame.get().matches("[78][NEO][12]")) {
      throw new InputException(
          Spelling.quote(frame.get()) + " is not a framing. Write one such as 8N1 or 7E2.");
    }
    // The server may well start in another folder.
    String path = device.contains("/") ? Path.of(device).toAbsolutePath().toString() : device;
    return new Place.SerialPort(path, Optional.ofNullable(baud), frame);
  }

  private void refuse(List<String> options, String why) {
    for (String option : options) {
      if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
        throw new InputException(option + " " + why);
      }
    }
  }

  private void print(String line) {
    spec.commandLine().getOut().println(line);
  }

  private void tell(String line) {
    spec.commandLine().getErr().println(line);
  }
}
