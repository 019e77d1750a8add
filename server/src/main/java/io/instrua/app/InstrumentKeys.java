package io.instrua.app;

import io.instrua.config.InputException;
import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.config.Spelling;
import io.instrua.config.Value;
import io.instrua.link.Endpoint;
import io.instrua.runtime.Extension;
import io.instrua.runtime.InstrumentKind;
import io.instrua.runtime.Plan;
import io.instrua.runtime.PlanReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads {@code instruments}, and checks that they do not get in each other's way. */
final class InstrumentKeys {
  static final int MOST_INSTRUMENTS = 1000;

  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");

  /** Finds its line among the named ones. */
  private interface LineChoice extends Function<Map<String, Endpoint>, Endpoint> {}

  private static final Key<LineChoice> LINE =
      Key.required(
          "line",
          Shapes.either(
              Shapes.text().then((name, place) -> named -> find(named, name, place)),
              LineKeys.LINE.then((endpoint, place) -> named -> endpoint)),
          "It is a name from 'lines', or for example {tcp: \"192.0.2.10:57732\"}.");

  private final List<InstrumentKind> kinds;
  private final PlanReader reader;
  private final Key<InstrumentKind> type;

  InstrumentKeys(List<InstrumentKind> kinds, List<Extension> extensions) {
    this.kinds = kinds;
    this.reader = new PlanReader(extensions);
    String names = String.join(", ", kinds.stream().map(InstrumentKind::name).toList());
    this.type =
        Key.required(
            "type", Shapes.choice(kinds, InstrumentKind::name), "It is one of: " + names + ".");
  }

  /** One instrument's section. Its type decides which keys it may have. */
  Shape<Section> shape() {
    List<Object> byType = new ArrayList<>();
    for (InstrumentKind kind : kinds) {
      Map<String, Object> isKind = Map.of("type", Map.of("const", kind.name()));
      byType.add(
          Map.of(
              "if", Map.of("properties", isKind, "required", List.of("type")),
              "then", Shapes.section(keys(List.of(kind))).schema()));
    }
    return new Shape<>(
        place -> {
          Value written = place.entries().get(type.name());
          // Without a type, a misspelt key is the likelier mistake, so that is looked for first.
          List<InstrumentKind> possible =
              written == null ? kinds : List.of(type.shape().read(written));
          return new Section(place, keys(possible));
        },
        Map.of(
            "type",
            "object",
            "required",
            List.of("type"),
            "properties",
            Map.of("type", type.shape().schema()),
            "allOf",
            byType));
  }

  List<Plan> read(Map<String, Section> sections, Map<String, Endpoint> lines) {
    List<Plan> plans = new ArrayList<>();
    sections.forEach(
        (name, section) -> {
          checkName(name, section.place(), plans);
          Plan plan = reader.read(name, section.get(type), section.get(LINE).apply(lines), section);
          plans.forEach(earlier -> checkSharing(earlier, plan, section));
          plans.add(plan);
        });
    return List.copyOf(plans);
  }

  private List<Key<?>> keys(List<InstrumentKind> possible) {
    List<Key<?>> keys = new ArrayList<>(List.of(type, LINE));
    possible.forEach(kind -> keys.addAll(reader.keys(kind)));
    return keys;
  }

  private static Endpoint find(Map<String, Endpoint> named, String name, Value place) {
    Endpoint line = named.get(name);
    if (line == null) {
      String remedy =
          named.isEmpty()
              ? "Name it under 'lines', or write it out, such as {serial: /dev/ttyUSB0}."
              : Spelling.remedy(name, named.keySet());
      throw place.error("there is no line named " + Spelling.quote(name) + ". " + remedy);
    }
    return line;
  }

  private static void checkName(String name, Value place, List<Plan> earlier) {
    if (!NAME.matcher(name).matches()) {
      throw place.error(
          Spelling.quote(name)
              + " cannot be part of a NodeId. Use up to 64 ASCII letters, digits, '_' and '-',"
              + " beginning with a letter or digit.");
    }
    if (name.equalsIgnoreCase("Server")) {
      throw place.error("'Server' is the server's own name. Choose another.");
    }
    if (earlier.stream().anyMatch(plan -> plan.name().equalsIgnoreCase(name))) {
      throw place.error(name + " differs from an earlier name only in letter case. Rename it.");
    }
    if (earlier.size() == MOST_INSTRUMENTS) {
      throw place.error("a server takes " + MOST_INSTRUMENTS + " instruments. Use a second one.");
    }
  }

  private static void checkSharing(Plan earlier, Plan plan, Section section) {
    if (!earlier.line().resource().equals(plan.line().resource())) {
      return;
    }
    Function<String, InputException> clash =
        problem ->
            section.error(
                LINE,
                earlier.name()
                    + " and "
                    + plan.name()
                    + " both use "
                    + plan.line().resource()
                    + problem);
    if (!earlier.line().equals(plan.line())) {
      throw clash.apply(", with different settings. Name the line once under 'lines'.");
    }
    if (earlier.blueprint().address().isEmpty() || plan.blueprint().address().isEmpty()) {
      throw clash.apply(". Only instruments that each have an 'address' can share a line.");
    }
    if (earlier.blueprint().address().equals(plan.blueprint().address())) {
      int address = plan.blueprint().address().getAsInt();
      throw clash.apply(" and address " + address + ". Give each its own address.");
    }
    if (!earlier.blueprint().dialect().equals(plan.blueprint().dialect())) {
      throw clash.apply(", so they need the same delimiter and pause settings.");
    }
  }
}
