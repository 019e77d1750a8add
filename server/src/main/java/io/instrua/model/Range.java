package io.instrua.model;

import java.math.BigDecimal;
import java.util.List;

/** The numbers from {@code low} to {@code high}, both included. */
public record Range(double low, double high) {
  public Range {
    if (!(low <= high)) {
      throw new IllegalArgumentException("An empty range: " + low + " to " + high);
    }
  }

  /** A number as people write it: no exponent, no trailing zeros, the same in every locale. */
  public static String plain(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }

  public boolean contains(double number) {
    return number >= low && number <= high;
  }

  /** Refuses a number outside the range, or a list that holds one. */
  void check(String name, Object value) throws Refusal {
    if (value instanceof List<?> elements) {
      for (Object element : elements) {
        check(name, element);
      }
    } else if (value instanceof Number number && !contains(number.doubleValue())) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          name + " must be " + this + ", not " + plain(number.doubleValue()));
    }
  }

  @Override
  public String toString() {
    return plain(low) + " to " + plain(high);
  }
}
