package io.instrua.instrument.espec;

import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Publishes values, and keeps what this chamber lacks at Bad_NotSupported whatever is published.
 */
final class Tags {
  private final DriverContext context;
  private final Set<Point<?>> lacking = new HashSet<>();

  Tags(DriverContext context) {
    this.context = context;
  }

  <T> void show(Point<T> point, T value) {
    if (has(point)) {
      context.publish(point, value);
    }
  }

  /** Without a value, the point has none in this state. */
  <T> void showIfAny(Point<T> point, Optional<T> value) {
    value.ifPresentOrElse(present -> show(point, present), () -> inactive(List.of(point)));
  }

  void inactive(Collection<? extends Point<?>> points) {
    withhold(points, Status.BAD_STATE_NOT_ACTIVE);
  }

  void withhold(Collection<? extends Point<?>> points, Status status) {
    points.stream().filter(this::has).forEach(point -> context.withhold(point, status));
  }

  void keepLastKnown(Collection<? extends Point<?>> points) {
    points.stream().filter(this::has).forEach(context::keepLastKnown);
  }

  <T> Sample<T> sample(Point<T> point) {
    return context.sample(point);
  }

  boolean has(Point<?> point) {
    return !lacking.contains(point);
  }

  void lack(Collection<? extends Point<?>> points) {
    withhold(points, Status.BAD_NOT_SUPPORTED);
    lacking.addAll(points);
  }

  void lackUnless(boolean fitted, Point<?>... points) {
    if (!fitted) {
      lack(List.of(points));
    }
  }

  /** Takes back that the chamber lacks these points. */
  void restore(Collection<? extends Point<?>> points) {
    for (Point<?> point : points) {
      if (lacking.remove(point)) {
        context.withhold(point, Status.BAD_WAITING_FOR_INITIAL_DATA);
      }
    }
  }

  void restoreAll() {
    restore(List.copyOf(lacking));
  }

  /** Refuses a write or call that needs a point that the chamber lacks. */
  void require(Point<?> point) throws Refusal {
    if (!has(point)) {
      throw new Refusal(Status.BAD_NOT_SUPPORTED, "This chamber has no " + point.path());
    }
  }
}
