package io.instrua.app;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.config.Spelling;
import io.instrua.config.Value;
import io.instrua.history.Retention;
import io.instrua.model.Member;
import io.instrua.model.Model;
import io.instrua.model.Names;
import io.instrua.model.Point;
import io.instrua.runtime.Blueprint;
import io.instrua.runtime.Extension;
import io.instrua.runtime.Feature;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Plan;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code history}: at the top how much is kept, and in an instrument which points. */
public final class HistoryKeys implements Extension {
  private static final Pattern SIZE = Pattern.compile("([0-9]{1,6}(?:\\.[0-9]{1,3})?) ?(MB|GB|TB)");
  private static final long SMALLEST_SIZE = 1_000_000;

  private static final Key<Duration> MAX_AGE =
      Key.withDefault(
          "max-age",
          Shapes.duration(Duration.ofSeconds(1), Duration.ofDays(36_500)),
          Retention.DEFAULT.age(),
          "Older history is deleted.");
  private static final Key<Long> MAX_SIZE =
      Key.withDefault(
          "max-size",
          new Shape<>(
              HistoryKeys::bytes, Map.of("type", "string", "pattern", "^" + SIZE.pattern() + "$")),
          Retention.DEFAULT.bytes(),
          "Beyond this size of the file, the oldest history is deleted.");

  /** Empty if history is off. */
  static final Key<Optional<Retention>> RETENTION =
      Key.withDefault(
          "history",
          Shapes.either(
              Shapes.bool().then((on, place) -> Optional.of(Retention.DEFAULT).filter(all -> on)),
              Shapes.section(List.of(MAX_AGE, MAX_SIZE))
                  .then(
                      (keys, place) ->
                          Optional.of(new Retention(keys.get(MAX_AGE), keys.get(MAX_SIZE))))),
          Optional.of(Retention.DEFAULT),
          "How much history is kept, or off.");

  private record Choice(boolean isOn, double deadband, Value place) {}

  private static final Key<Double> DEADBAND =
      Key.required(
          "deadband",
          Shapes.number(0, Integer.MAX_VALUE),
          "It is how far the value may move, in its own unit, without being stored.");
  private static final Shape<Choice> CHOICE =
      Shapes.either(
          Shapes.bool().then((on, place) -> new Choice(on, 0, place)),
          Shapes.section(List.of(DEADBAND))
              .then((keys, place) -> new Choice(true, keys.get(DEADBAND), place)));

  /** The path of the instrument itself. */
  private static final String ALL = "";

  private static final Key<Map<String, Choice>> POINTS =
      Key.withDefault(
          "history",
          Shapes.either(
              CHOICE.then(
                  (choice, place) -> choice.isOn ? Map.<String, Choice>of() : Map.of(ALL, choice)),
              Shapes.mapOf(CHOICE)),
          Map.of(),
          "On, off or a deadband, by the path of a variable or a group; or off for all.");

  /** The recorded points of one instrument, with their deadbands. */
  private record Selection(Map<String, Double> deadbands) implements Feature {
    @Override
    public Model model() {
      return Model.builder().build();
    }

    @Override
    public Runnable attach(Instrument instrument) {
      return () -> {};
    }
  }

  /** A point's deadband; empty if it is not recorded. */
  static OptionalDouble deadband(Plan plan, Point<?> point) {
    for (Feature feature : plan.features()) {
      if (feature instanceof Selection selection) {
        Double deadband = selection.deadbands.get(point.path());
        return deadband == null ? OptionalDouble.empty() : OptionalDouble.of(deadband);
      }
    }
    return point.isRecorded() ? OptionalDouble.of(0) : OptionalDouble.empty();
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(POINTS);
  }

  @Override
  public Optional<Feature> configure(Section settings, Blueprint blueprint, Model model) {
    Map<String, Choice> choices = settings.get(POINTS);
    if (choices.isEmpty()) {
      return Optional.empty();
    }
    choices.forEach((path, choice) -> check(path, choice, model));
    Map<String, Double> deadbands = new HashMap<>();
    for (Point<?> point : model.points()) {
      String path = point.path();
      while (!choices.containsKey(path) && !path.equals(ALL)) {
        path = Names.parentOf(path);
      }
      Choice choice = choices.get(path);
      if (choice == null ? point.isRecorded() : choice.isOn) {
        deadbands.put(point.path(), choice == null ? 0 : choice.deadband);
      }
    }
    return Optional.of(new Selection(deadbands));
  }

  private static void check(String path, Choice choice, Model model) {
    List<Point<?>> meant =
        model.points().stream()
            .filter(point -> path.equals(ALL) || (point.path() + ".").startsWith(path + "."))
            .toList();
    if (meant.isEmpty()) {
      List<String> paths = model.members().stream().map(Member::path).toList();
      throw choice.place.error(
          model.member(path).isPresent()
              ? path + " has no value to record. Remove it."
              : "this instrument has no variable or group "
                  + Spelling.quote(path)
                  + ". "
                  + Spelling.remedy(path, paths));
    }
    if (choice.deadband > 0 && meant.stream().noneMatch(point -> point.type().isNumber())) {
      throw choice.place.error(path + " is not a number, so it takes no deadband. Write 'on'.");
    }
  }

  private static long bytes(Value value) {
    Matcher parts = SIZE.matcher(value.text().toUpperCase(Locale.ROOT));
    if (parts.matches()) {
      int zeros = 6 + 3 * List.of("MB", "GB", "TB").indexOf(parts.group(2));
      long bytes = new BigDecimal(parts.group(1)).movePointRight(zeros).longValue();
      if (bytes >= SMALLEST_SIZE) {
        return bytes;
      }
    }
    throw value.expected("a size of 1MB or more with its unit, such as 500MB or 2GB");
  }
}
