package io.instrua.config;

import java.util.Optional;
import java.util.function.Function;

/**
 * The one declaration of a configuration key.
 *
 * @param absent what it means when the key is left out
 */
public record Key<T>(
    String name,
    String description,
    Shape<T> shape,
    boolean isRequired,
    Function<Value, T> absent) {

  public static <T> Key<T> required(String name, Shape<T> shape, String description) {
    return new Key<>(
        name,
        description,
        shape,
        true,
        parent -> {
          throw parent.error(parent.name() + " needs the key '" + name + "'. " + description);
        });
  }

  public static <T> Key<T> withDefault(String name, Shape<T> shape, T value, String description) {
    return new Key<>(name, description, shape, false, parent -> value);
  }

  /** A section that, left out, is read as empty, so that its own keys' defaults apply. */
  public static <T> Key<T> section(String name, Shape<T> shape, String description) {
    return new Key<>(name, description, shape, false, parent -> shape.read(parent.blank(name)));
  }

  public static <T> Key<Optional<T>> optional(String name, Shape<T> shape, String description) {
    return withDefault(
        name, shape.then((value, place) -> Optional.of(value)), Optional.empty(), description);
  }
}
