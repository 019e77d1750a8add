package io.instrua.model;

import org.jspecify.annotations.Nullable;

/** An argument or a result of a command, or a field of an event. */
public record Field<T>(
    String name,
    ValueType<T> type,
    String description,
    @Nullable Unit unit,
    @Nullable Range range) {
  public static <T> Field<T> of(String name, ValueType<T> type, String description) {
    Names.requirePath(name);
    return new Field<>(name, type, description, null, null);
  }

  /** A value outside the range is refused; of an array, each element is checked. */
  public Field<T> within(double low, double high) {
    return new Field<>(name, type, description, unit, new Range(low, high));
  }

  /** Like {@link #within}, with the unit that its command tag shows. */
  public Field<T> measuredIn(Unit newUnit, double low, double high) {
    return new Field<>(name, type, description, newUnit, new Range(low, high));
  }

  /** Checks a value from a client, and gives it this field's type. */
  public T accept(@Nullable Object value) throws Refusal {
    T accepted = type.accept(name, value);
    if (range != null) {
      range.check(name, accepted);
    }
    return accepted;
  }
}
