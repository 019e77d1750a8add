package io.instrua.runtime;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.config.Spelling;
import io.instrua.config.Value;
import io.instrua.link.Endpoint;
import io.instrua.model.Member;
import io.instrua.model.Model;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads an instrument's section: the keys of every instrument, its kind's and the extensions'. */
public final class PlanReader {
  private static final Key<Optional<Duration>> POLL =
      Key.optional(
          "poll",
          Shapes.duration(Duration.ofMillis(5), Duration.ofHours(1)),
          "How often the quickest values are read.");
  private static final Key<Optional<Duration>> TIMEOUT =
      Key.optional(
          "timeout",
          Shapes.duration(Duration.ofMillis(20), Duration.ofSeconds(30)),
          "How long to wait for a reply.");
  private static final Key<Boolean> READ_ONLY =
      Key.withDefault(
          "read-only", Shapes.bool(), false, "Send no setting command, whoever asks for it.");
  private static final Shape<Value> LABEL = Shapes.text().then((text, place) -> place);
  private static final Key<Map<String, Value>> LABELS =
      Key.withDefault(
          "labels", Shapes.mapOf(LABEL), Map.of(), "Display names by path. NodeIds stay.");

  private final List<Extension> extensions;

  /**
   * @param extensions in order: each sees what those before it add
   */
  public PlanReader(List<Extension> extensions) {
    this.extensions = List.copyOf(extensions);
  }

  /** Whether a section, read for an extension or a kind, asks for a read-only instrument. */
  public static boolean isReadOnly(Section settings) {
    return settings.get(READ_ONLY);
  }

  /** The poll period that the instrument will have. */
  public static Duration poll(Section settings, Blueprint blueprint) {
    return settings.get(POLL).orElse(blueprint.poll());
  }

  /** How long the instrument's replies may take. */
  public static Duration timeout(Section settings, Blueprint blueprint) {
    return settings.get(TIMEOUT).orElse(blueprint.timeout());
  }

  public List<Key<?>> keys(InstrumentKind kind) {
    List<Key<?>> keys =
        new ArrayList<>(List.of(POLL, TIMEOUT, READ_ONLY, LABELS, AlarmKeys.ALARMS));
    keys.addAll(kind.keys());
    extensions.forEach(extension -> keys.addAll(extension.keys()));
    return keys;
  }

  public Plan read(String name, InstrumentKind kind, Endpoint line, Section settings) {
    Blueprint blueprint = kind.configure(settings, line);
    Model model = Common.ALL.plus(blueprint.model());
    Map<String, String> labels = new LinkedHashMap<>();
    settings.get(LABELS).forEach((path, label) -> labels.put(path, label.text()));
    model = model.plus(AlarmKeys.read(settings, model, labels));
    List<Feature> features = new ArrayList<>();
    for (Extension extension : extensions) {
      Optional<Feature> feature = extension.configure(settings, blueprint, model);
      if (feature.isPresent()) {
        features.add(feature.get());
        model = model.plus(feature.get().model());
      }
    }
    List<String> paths = model.members().stream().map(Member::path).toList();
    for (Value label : settings.get(LABELS).values()) {
      if (model.member(label.name()).isEmpty()) {
        throw label.error(
            name
                + " has no "
                + Spelling.quote(label.name())
                + " to label. "
                + Spelling.remedy(label.name(), paths));
      }
    }
    return new Plan(
        name,
        kind,
        line,
        blueprint,
        model,
        Map.copyOf(labels),
        poll(settings, blueprint),
        timeout(settings, blueprint),
        isReadOnly(settings),
        List.copyOf(features),
        settings,
        line + " " + settings.place().canonical());
  }
}
