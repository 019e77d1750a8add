package io.instrua.history;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One column of a trend. Booleans count as 0 and 1, enumerations by their numbers.
 *
 * @param values of all that was Good in it, the value held at its start included; null if none was
 * @param hasHole whether the value was unknown or not Good for any part of it. The time after the
 *     end of the record does not count, unless that is all of the bucket.
 */
public record Bucket(Instant start, @Nullable Extent values, boolean hasHole) {
  public record Extent(double min, double max, double last) {}
}
