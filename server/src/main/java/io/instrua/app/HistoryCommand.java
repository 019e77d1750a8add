package io.instrua.app;

import io.instrua.app.HistoryCsv.Column;
import io.instrua.config.InputException;
import io.instrua.config.Spelling;
import io.instrua.history.Archive;
import io.instrua.history.History;
import io.instrua.history.HistoryException;
import io.instrua.history.Span;
import io.instrua.model.Point;
import io.instrua.runtime.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "history",
    description = "Work with the recorded history.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = HistoryCommand.Export.class)
final class HistoryCommand {
  @Command(
      name = "export",
      description = "Write history as CSV to standard output, whether or not the server runs.")
  static final class Export implements Callable<Integer> {
    private static final String NODE_ID_START = "ns=2;s=";

    @Spec CommandSpec spec;

    @Mixin ConfigOption config;

    @Option(
        names = "--from",
        paramLabel = "T",
        description = "Such as 2026-03-01, \"2026-03-01 08:00\" or -24h. Default: the beginning.")
    @Nullable String from;

    @Option(names = "--to", paramLabel = "T", description = "Not included. Default: the end.")
    @Nullable String to;

    @Option(
        names = "--events",
        description = "Write events and alarms: those of the instruments named, or else all.")
    boolean events;

    @Parameters(
        paramLabel = "POINT",
        description =
            "Such as Chamber1.Temperature.Actual. An instrument or a group stands for all its recorded points.")
    List<String> names = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
      Clock clock = Clock.system(ZoneId.systemDefault());
      Span span = span(ZonedDateTime.now(clock));
      if (names.isEmpty() && !events) {
        throw new InputException(
            "Name a point, such as Chamber1.Temperature.Actual, or an instrument, or add --events.");
      }
      Configuration configuration = config.read();
      Path data = configuration.server().data();
      try (Archive archive = Archive.open(data)) {
        // Without a file, a mistake in the names is still the first thing to tell.
        List<String> stored =
            Files.notExists(data.resolve(History.FILE_NAME)) ? List.of() : archive.points();
        var csv = new HistoryCsv(spec.commandLine().getOut(), spec.commandLine().getErr(), clock);
        if (events) {
          csv.events(archive, instruments(configuration, stored), span);
        } else {
          csv.samples(archive, columns(configuration, stored), span);
        }
      } catch (HistoryException e) {
        throw new IOException(e.getMessage(), e);
      }
      return 0;
    }

    private Span span(ZonedDateTime now) {
      Instant start = from == null ? Instant.MIN : TypedTime.read("--from", from, now);
      Instant end = to == null ? Instant.MAX : TypedTime.read("--to", to, now);
      if (!start.isBefore(end)) {
        throw new InputException(
            "--from must be earlier than --to. A date alone means the start of that day.");
      }
      return new Span(start, end);
    }

    private Set<String> instruments(Configuration configuration, List<String> stored) {
      Set<String> known = new LinkedHashSet<>();
      configuration.instruments().forEach(plan -> known.add(plan.name()));
      stored.forEach(point -> known.add(point.substring(0, point.indexOf('.'))));
      known.add(HistoryCsv.SERVER);
      for (String name : names) {
        if (!known.contains(name)) {
          throw new InputException(
              "There is no instrument "
                  + Spelling.quote(name)
                  + ". "
                  + Spelling.remedy(name, known));
        }
      }
      return Set.copyOf(names);
    }

    private List<Column> columns(Configuration configuration, List<String> stored) {
      Map<String, Column> known = new LinkedHashMap<>();
      Set<String> recorded = new LinkedHashSet<>(stored);
      for (Plan plan : configuration.instruments()) {
        for (Point<?> point : plan.model().points()) {
          String name = plan.name() + "." + point.path();
          known.put(name, new Column(name, point.type()));
          HistoryKeys.deadband(plan, point).ifPresent(deadband -> recorded.add(name));
        }
      }
      stored.forEach(name -> known.putIfAbsent(name, new Column(name, null)));
      Set<Column> columns = new LinkedHashSet<>();
      for (String typed : names) {
        String name =
            typed.startsWith(NODE_ID_START) ? typed.substring(NODE_ID_START.length()) : typed;
        List<Column> meant =
            known.values().stream().filter(c -> (c.name() + ".").startsWith(name + ".")).toList();
        if (meant.isEmpty()) {
          throw new InputException(
              "There is no point "
                  + Spelling.quote(name)
                  + ". "
                  + Spelling.remedy(name, known.keySet()));
        }
        if (meant.stream().noneMatch(column -> recorded.contains(column.name()))) {
          throw new InputException(
              name
                  + " is not recorded. Switch it on under its instrument's 'history' in "
                  + config.file
                  + ".");
        }
        meant.stream().filter(column -> recorded.contains(column.name())).forEach(columns::add);
      }
      return List.copyOf(columns);
    }
  }
}
