package io.instrua.instrument.uio;

import static io.instrua.model.Role.ENGINEER;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.BYTE;
import static io.instrua.model.ValueType.UINT16;

import io.instrua.model.Group;
import io.instrua.model.Point;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A status register, shown as a value and as named bits.
 *
 * @param header its command; with a question mark, its query
 * @param bits by their position; a bit that is always 0 has no node
 */
record Register(
    Group group, String header, Use use, Point<Integer> value, Map<Integer, Point<Boolean>> bits) {

  /** What a host can do with a register. */
  enum Use {
    SHOWS,
    LATCHES,
    SETS
  }

  /** One bit's declaration. */
  record Bit(int position, String name, String meaning) {}

  static Register of(String path, String header, Use use, String description, List<Bit> declared) {
    String source = " (" + header + (use == Use.SETS ? ")." : "?).");
    Map<Integer, Point<Boolean>> bits = new LinkedHashMap<>();
    for (Bit bit : declared) {
      String text = "Bit " + bit.position + ": " + bit.meaning + source;
      bits.put(bit.position, used(Point.of(path + "." + bit.name, BOOLEAN, text), use));
    }
    String latched =
        use == Use.LATCHES
            ? " Reading clears it in the unit, so the server keeps each bit until Status.Clear."
            : "";
    Point<Integer> value =
        Point.of(
            path + ".Value", declared.size() > 8 ? UINT16 : BYTE, description + source + latched);
    return new Register(
        new Group(path, description + source),
        header,
        use,
        used(value, use),
        Collections.unmodifiableMap(bits));
  }

  boolean clearsOnReading() {
    return use == Use.LATCHES;
  }

  int max() {
    return bits.size() > 8 ? 0xFFFF : 0xFF;
  }

  List<Point<?>> points() {
    List<Point<?>> points = new ArrayList<>(List.of(value));
    points.addAll(bits.values());
    return points;
  }

  void publish(DriverContext context, int content) {
    context.publish(value, content);
    bits.forEach((position, bit) -> context.publish(bit, (content >> position & 1) != 0));
  }

  void withhold(DriverContext context) {
    points().forEach(point -> context.withhold(point, Status.BAD_NOT_SUPPORTED));
  }

  private static <T> Point<T> used(Point<T> point, Use use) {
    return use == Use.SETS ? point.writableBy(ENGINEER) : point;
  }
}
