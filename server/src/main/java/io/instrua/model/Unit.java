package io.instrua.model;

/**
 * An engineering unit.
 *
 * @param code its UNECE common code; empty for a unit that a user made up
 */
public record Unit(String code, String symbol, String name) {
  public static final Unit CELSIUS = new Unit("CEL", "°C", "degree Celsius");
  public static final Unit PERCENT = new Unit("P1", "%", "percent");
  public static final Unit VOLT = new Unit("VLT", "V", "volt");
  public static final Unit HERTZ = new Unit("HTZ", "Hz", "hertz");
  public static final Unit MILLISECOND = new Unit("C26", "ms", "millisecond");
  public static final Unit SECOND = new Unit("SEC", "s", "second");
  public static final Unit MINUTE = new Unit("MIN", "min", "minute");
  public static final Unit HOUR = new Unit("HUR", "h", "hour");

  /** For raw converter counts. */
  public static final Unit ONE = new Unit("C62", "1", "one");

  public static Unit named(String symbol) {
    return new Unit("", symbol, symbol);
  }
}
