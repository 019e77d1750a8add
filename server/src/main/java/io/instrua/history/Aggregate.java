package io.instrua.history;

import io.instrua.model.ValueType;

/** The aggregates of OPC UA Part 13 that history computes. */
public enum Aggregate {
  INTERPOLATIVE,
  AVERAGE,
  TIME_AVERAGE,
  MINIMUM,
  MAXIMUM,
  COUNT;

  public boolean appliesTo(ValueType<?> type) {
    return this == COUNT || this == INTERPOLATIVE || type.isNumber();
  }

  public ValueType<?> resultType(ValueType<?> source) {
    return switch (this) {
      case AVERAGE, TIME_AVERAGE -> ValueType.DOUBLE;
      case COUNT -> ValueType.INT32;
      case INTERPOLATIVE, MINIMUM, MAXIMUM -> source;
    };
  }
}
