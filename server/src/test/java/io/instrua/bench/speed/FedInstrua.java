package io.instrua.bench.speed;

import io.instrua.app.Application;
import io.instrua.app.Catalog;
import io.instrua.app.Configuration;
import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.link.Dialect;
import io.instrua.link.Endpoint;
import io.instrua.link.Framer;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Sample;
import io.instrua.model.ValueType;
import io.instrua.runtime.Blueprint;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Driver;
import io.instrua.runtime.Handlers;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.InstrumentKind;
import io.instrua.runtime.Poll;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The whole application with one instrument whose points are set from memory, at the place where a
 * driver sets them. The arguments are the number of points, a folder, and history on or off.
 */
record FedInstrua(List<Point<Double>> points) implements InstrumentKind {
  public static void main(String[] arguments) throws Exception {
    List<Point<Double>> points =
        IntStream.range(0, Integer.parseInt(arguments[0]))
            .mapToObj(i -> Point.of("P" + i, ValueType.DOUBLE, "From memory.").recorded())
            .toList();
    String text =
        Client.SERVER_SECTION
            + ("history: " + arguments[2] + "\n")
            + "instruments: {Memory: {type: memory, line: {serial: never-opened}}}\n";
    var reader = new Configuration.Reader(List.of(new FedInstrua(points)), Catalog.EXTENSIONS);
    try (var application = new Application(reader.parse(Path.of(arguments[1], "fed.yaml"), text))) {
      Runtime.getRuntime().addShutdownHook(new Thread(application::close));
      Instrument memory = application.plant().instrument("Memory").orElseThrow();
      List<Cell<Double>> cells = points.stream().map(memory::cell).toList();
      new Feeder(points.size(), value -> setAll(cells, value)).serve(application.url());
    }
  }

  @Override
  public String name() {
    return "memory";
  }

  @Override
  public Type type() {
    return new Type("MemoryType", "Nobody", "Points in memory.", Model.builder().build());
  }

  @Override
  public List<Key<?>> keys() {
    return List.of();
  }

  @Override
  public Blueprint configure(Section settings, Endpoint line) {
    return new Blueprint(
        Model.builder().add(points).build(),
        Dialect.of("\n", new Framer.Delimited("\n"), 64, Dialect.Recovery.NONE),
        OptionalInt.empty(),
        Duration.ofSeconds(1),
        Duration.ofSeconds(1),
        context -> new Silent());
  }

  private static void setAll(List<Cell<Double>> cells, double value) {
    Instant time = Instant.now();
    for (Cell<Double> cell : cells) {
      cell.set(Sample.good(value, time));
    }
  }

  private static final class Silent implements Driver {
    @Override
    public void bind(Handlers handlers) {}

    @Override
    public List<Poll> polls() {
      return List.of();
    }

    @Override
    public void connect() {}
  }
}
