package io.instrua.model;

import org.jspecify.annotations.Nullable;

/**
 * The one declaration of a variable. Start with {@link #of} and add what applies.
 *
 * @param range published as EURange; a write outside it is refused
 * @param writeRole who may write it; null if nobody may
 * @param isRecorded whether history keeps it unless the configuration says otherwise
 * @param initial the value of a local point at start-up
 */
public record Point<T>(
    String path,
    ValueType<T> type,
    String description,
    @Nullable Unit unit,
    @Nullable Range range,
    @Nullable Role writeRole,
    boolean isRecorded,
    OnLoss onLoss,
    @Nullable T initial)
    implements Member {

  /** What becomes of the value when the instrument stops answering. */
  public enum OnLoss {
    /** It stays, marked Uncertain. */
    UNCERTAIN,
    /** It goes, because an old value would mislead. */
    BAD,
    /** Nothing: the server itself knows it. */
    KEPT
  }

  public Point {
    Names.requirePath(path);
  }

  /** A read-only value that the instrument reports. */
  public static <T> Point<T> of(String path, ValueType<T> type, String description) {
    return new Point<>(path, type, description, null, null, null, false, OnLoss.UNCERTAIN, null);
  }

  public Point<T> measuredIn(Unit newUnit, double low, double high) {
    var limits = new Range(low, high);
    return new Point<>(
        path, type, description, newUnit, limits, writeRole, isRecorded, onLoss, initial);
  }

  public Point<T> within(double low, double high) {
    var limits = new Range(low, high);
    return new Point<>(
        path, type, description, unit, limits, writeRole, isRecorded, onLoss, initial);
  }

  public Point<T> writableBy(Role role) {
    return new Point<>(path, type, description, unit, range, role, isRecorded, onLoss, initial);
  }

  public Point<T> recorded() {
    return new Point<>(path, type, description, unit, range, writeRole, true, onLoss, initial);
  }

  public Point<T> badWhenLost() {
    return new Point<>(
        path, type, description, unit, range, writeRole, isRecorded, OnLoss.BAD, initial);
  }

  /** A value that the server keeps, such as a counter or a job's progress. */
  public Point<T> local(@Nullable T atStart) {
    return new Point<>(
        path, type, description, unit, range, writeRole, isRecorded, OnLoss.KEPT, atStart);
  }

  /** Checks a value that a client wants to write, and gives it this point's type. */
  public T accept(@Nullable Object value) throws Refusal {
    return new Field<>(path, type, description, unit, range).accept(value);
  }
}
