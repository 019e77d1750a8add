package io.instrua.instrument.netbox;

import static io.instrua.model.Role.ENGINEER;

import io.instrua.model.Point;
import io.instrua.model.Role;
import io.instrua.model.Unit;
import io.instrua.runtime.DriverContext;
import org.jspecify.annotations.Nullable;

/**
 * One value that the unit keeps.
 *
 * @param unchanged what leaves it alone while a neighbour in its command is set, if anything does
 */
record Setting<T>(Point<T> point, Codec<T> codec, @Nullable String unchanged) {
  static <T> Setting<T> of(String path, Codec<T> codec, String description) {
    return new Setting<>(
        Point.of(path, codec.type(), description).writableBy(ENGINEER), codec, null);
  }

  static <T> Setting<T> readOnly(String path, Codec<T> codec, String description) {
    return new Setting<>(Point.of(path, codec.type(), description), codec, null);
  }

  Setting<T> within(double low, double high) {
    return new Setting<>(point.within(low, high), codec, unchanged);
  }

  Setting<T> measuredIn(Unit unit, double low, double high) {
    return new Setting<>(point.measuredIn(unit, low, high), codec, unchanged);
  }

  Setting<T> writableBy(Role role) {
    return new Setting<>(point.writableBy(role), codec, unchanged);
  }

  Setting<T> leftAloneBy(String word) {
    return new Setting<>(point, codec, word);
  }

  T decode(String word) {
    return codec.decoder().apply(word);
  }

  void publish(DriverContext context, String word) {
    context.publish(point, decode(word));
  }
}
