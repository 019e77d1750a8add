package io.instrua.config;

import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * How a value is written and what it means. {@link Shapes} has the usual ones.
 *
 * @param reader throws {@link InputException} for a value that does not fit
 * @param schema the same rule as JSON Schema, for editors
 */
public record Shape<T>(Function<Value, T> reader, Map<String, Object> schema) {
  public T read(Value value) {
    return reader.apply(value);
  }

  /** Reads on. The function also gets the value's place, to report a mistake there. */
  public <R> Shape<R> then(BiFunction<T, Value, R> next) {
    return new Shape<>(value -> next.apply(read(value), value), schema);
  }
}
