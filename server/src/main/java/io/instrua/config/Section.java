package io.instrua.config;

import java.util.List;
import java.util.Map;

/** A mapping whose keys are all known. */
public final class Section {
  private final Value place;
  private final Map<String, Value> entries;

  /**
   * @throws InputException at the first key that is not one of {@code keys}
   */
  public Section(Value place, List<Key<?>> keys) {
    this.place = place;
    this.entries = place.entries();
    List<String> names = keys.stream().map(Key::name).toList();
    for (Value entry : entries.values()) {
      if (!names.contains(entry.name())) {
        throw entry.error(
            "unknown key "
                + Spelling.quote(entry.name())
                + " in "
                + place.name()
                + ". "
                + Spelling.remedy(entry.name(), names));
      }
    }
  }

  public <T> T get(Key<T> key) {
    Value value = entries.get(key.name());
    return value == null ? key.absent().apply(place) : key.shape().read(value);
  }

  public boolean has(Key<?> key) {
    return entries.containsKey(key.name());
  }

  /** Where the section stands; its name is the key above it. */
  public Value place() {
    return place;
  }

  /** A mistake on a key's line, or on the section's if the key is left out. */
  public InputException error(Key<?> key, String problem) {
    return entries.getOrDefault(key.name(), place).error(problem);
  }
}
