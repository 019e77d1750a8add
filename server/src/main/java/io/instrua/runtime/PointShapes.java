package io.instrua.runtime;

import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.config.Spelling;
import io.instrua.config.Value;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import java.util.List;

/** Reads points and their values where a configuration names them. */
public final class PointShapes {
  private PointShapes() {}

  /** The point with this path; a mistake is reported at {@code place}. */
  public static Point<?> point(Model model, String path, Value place) {
    return model
        .point(path)
        .orElseThrow(
            () ->
                place.error(
                    "this instrument has no variable "
                        + Spelling.quote(path)
                        + ". "
                        + Spelling.remedy(
                            path, model.points().stream().map(Point::path).toList())));
  }

  /** A value that the point can have. An enumeration is written by name. */
  public static Object valueOf(Point<?> point, Value written) {
    List<String> labels = point.type().labels();
    Shape<?> shape =
        switch (point.type().kind()) {
          case BOOLEAN -> Shapes.bool();
          case DOUBLE -> Shapes.number();
          case BYTE, UINT16, UINT32, INT32 -> Shapes.longInteger(Integer.MIN_VALUE, 0xFFFF_FFFFL);
          case ENUMERATION ->
              Shapes.choice(labels, label -> label).then((label, place) -> labels.indexOf(label));
          case STRING, LOCALIZED_TEXT, DATE_TIME -> Shapes.text();
        };
    try {
      return point.accept(shape.read(written));
    } catch (Refusal refusal) {
      throw written.error(refusal.getMessage() + ".");
    }
  }
}
