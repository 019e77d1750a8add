package io.instrua.fuzz;

import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Member;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Range;
import io.instrua.model.Refusal;
import io.instrua.model.ValueType;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Cell;
import io.instrua.runtime.FakeClock;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Plays an input to a real line, framer and driver. The first record chooses the setup. The others:
 *
 * <ul>
 *   <li>{@code !Path} calls a command or writes a point;
 *   <li>{@code >text} is sent unasked;
 *   <li>a digit, a request, {@link Input#REPLY} and a reply: see {@link Impostor#swap}.
 * </ul>
 */
final class DriverRun implements AutoCloseable {
  private static final Duration TICK = Duration.ofMillis(50);
  private static final Duration LONGEST_RUN = Duration.ofHours(2);
  private static final int MOST_RECORDS = 12;
  private static final String PROGRAM = "Temperature,Time,Relays\n40,1:00,1\n-10,0:30,\n";

  private final FakeClock clock = new FakeClock(TICK);
  private final Setup setup;
  private final Impostor impostor;
  private final Bench bench;

  DriverRun(Setup setup, Path folder, BiConsumer<String, String> witness) {
    this.setup = setup;
    impostor = new Impostor(setup.device().apply(clock), witness);
    bench =
        Bench.of(setup.kind())
            .line(setup.line())
            .settings(setup.settings())
            .data(folder)
            .build(clock, impostor.network());
    bench.instrument().cells().forEach(DriverRun::watch);
  }

  static void play(List<Setup> setups, byte[] input, Path folder) {
    List<String> all = Input.records(Input.stretched(input));
    List<String> records = all.subList(1, Math.min(all.size(), MOST_RECORDS));
    Setup setup = setups.get(digit(all.get(0)) % setups.size());
    try (var run = new DriverRun(setup, folder, (request, reply) -> {})) {
      run.clock.after(
          LONGEST_RUN,
          () -> {
            throw new AssertionError("The driver does not return");
          });
      records.forEach(run::prepare);
      run.connect();
      records.forEach(run::act);
      run.settle();
    }
  }

  /** The paths that {@code !} takes. */
  Stream<String> operations() {
    Model model = bench.instrument().model();
    return Stream.concat(
            model.commands().stream(),
            model.points().stream().filter(point -> point.writeRole() != null))
        .map(Member::path);
  }

  void connect() {
    for (int i = 0; i < 3 && (i == 0 || !bench.unfedPoints().isEmpty()); i++) {
      settle();
    }
  }

  void settle() {
    bench.run(setup.watch());
  }

  void operate(String path) {
    Member member = bench.instrument().model().member(path).orElse(null);
    if (member instanceof Command command) {
      bench.call(path, command.inputs().stream().map(DriverRun::argument).toArray());
    } else if (member instanceof Point<?> point) {
      bench.write(path, plausible(point.type(), point.range()));
    }
  }

  @Override
  public void close() {
    bench.close();
  }

  private void prepare(String record) {
    int split = record.indexOf(Input.REPLY);
    if (split > 0 && Character.isDigit(record.charAt(0))) {
      impostor.swap(digit(record), record.substring(1, split), record.substring(split + 1));
    }
  }

  private void act(String record) {
    if (record.startsWith("!")) {
      operate(record.substring(1));
    } else if (record.startsWith(">")) {
      impostor.say(record.substring(1));
      bench.run(TICK);
    }
  }

  private static int digit(String record) {
    return record.isEmpty() ? 0 : Math.floorMod(record.charAt(0) - '0', 10);
  }

  /** A value that its type cannot hold would be cut, or fail, on its way to a client. */
  static void watch(Cell<?> cell) {
    cell.listen(
        (sample, changed) -> {
          if (changed && sample.status().isGood()) {
            try {
              cell.point().type().accept(cell.point().path(), sample.value());
            } catch (Refusal e) {
              throw new AssertionError("Published as Good: " + e.getMessage(), e);
            }
          }
        });
  }

  private static Object argument(Field<?> field) {
    return field.name().equals("Csv") ? PROGRAM : plausible(field.type(), field.range());
  }

  private static Object plausible(ValueType<?> type, Range range) {
    long number = range == null || range.contains(1) ? 1 : (long) Math.ceil(range.low());
    Object value =
        switch (type.kind()) {
          case BOOLEAN -> true;
          case STRING, LOCALIZED_TEXT -> "BYTE0";
          case DATE_TIME -> FakeClock.START;
          default -> number;
        };
    return type.isArray() ? List.of(value) : value;
  }
}
