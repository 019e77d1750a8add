package io.instrua.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** The values of some fields, by name: a call's arguments or results, or an event's details. */
public record Values(Map<String, Object> byName) {
  public static final Values NONE = new Values(Map.of());

  public Values {
    byName = Collections.unmodifiableMap(new LinkedHashMap<>(byName));
  }

  public static <T> Values of(Field<T> field, T value) {
    return NONE.and(field, value);
  }

  public <T> Values and(Field<T> field, T value) {
    var more = new LinkedHashMap<>(byName);
    more.put(field.name(), value);
    return new Values(more);
  }

  @SuppressWarnings("unchecked") // A value goes in under a field of its own type.
  public <T> T get(Field<T> field) {
    Object value = byName.get(field.name());
    if (value == null) {
      throw new IllegalArgumentException("No value for " + field.name());
    }
    return (T) value;
  }
}
