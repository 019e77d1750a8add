package io.instrua.history;

import io.instrua.model.Sample;

/**
 * A value worked out from the record.
 *
 * @param isPartial its interval is cut short, by the query's end or by an end of the record
 * @param isRepeated the minimum or maximum occurs more than once in its interval
 */
public record Derived(Sample<?> sample, Origin origin, boolean isPartial, boolean isRepeated) {
  public enum Origin {
    /** A sample was stored at this very time, or there is no value. */
    RAW,
    CALCULATED,
    /** An earlier sample still held. */
    INTERPOLATED
  }
}
