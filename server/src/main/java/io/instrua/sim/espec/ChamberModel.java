package io.instrua.sim.espec;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a chamber is built with. The temperatures bound what can be set, in °C; the manual gives
 * none, so those of {@link #named} are the simulator's own choice.
 */
public record ChamberModel(
    Family family,
    boolean oldSeries,
    boolean humidity,
    boolean refrigerator,
    double minTemperature,
    double maxTemperature) {
  private static final Pattern NAME =
      Pattern.compile("(S[HU]|LH[LU]?|LU|MC|C[SW]H)-?(\\d)(\\d)(\\d)");

  /** The columns of the manual's tables 3.1 and 3.2. */
  public enum Family {
    BENCH_TOP,
    LIGHT_SPEC,
    MINI_SUBZERO,
    STABILITY
  }

  /** A model such as SH-642, SU-241, LHU-114, LH-113, MC-812 or CSH-112. */
  public static ChamberModel named(String name) {
    Matcher parts = NAME.matcher(name.strip().toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      throw unknown(name);
    }
    String letters = parts.group(1);
    int series = Integer.parseInt(parts.group(4)) - (letters.startsWith("L") ? 2 : 0);
    if (series != 1 && series != 2) {
      throw unknown(name);
    }
    boolean old = series == 1;
    boolean humid = letters.contains("H");
    return switch (letters.charAt(0)) {
      case 'S' ->
          new ChamberModel(
              Family.BENCH_TOP, old, humid, true, -10 * Integer.parseInt(parts.group(3)) - 5, 160);
      case 'L' ->
          new ChamberModel(
              Family.LIGHT_SPEC,
              old,
              humid,
              !letters.equals("LH"),
              letters.endsWith("U") ? -25 : 0,
              95);
      case 'M' ->
          parts.group(2).equals("8")
              ? new ChamberModel(Family.MINI_SUBZERO, old, false, true, -90, 190)
              : new ChamberModel(Family.MINI_SUBZERO, old, false, true, -80, 110);
      default -> new ChamberModel(Family.STABILITY, false, true, true, 0, 85);
    };
  }

  public ChamberModel withTemperatureRange(double min, double max) {
    return new ChamberModel(family, oldSeries, humidity, refrigerator, min, max);
  }

  /** Whether the panel can be switched off while the chamber stays on the line. */
  public boolean panelPower() {
    return oldSeries || isFullFeatured();
  }

  public int programs() {
    if (oldSeries) {
      return family == Family.MINI_SUBZERO ? 0 : 1;
    }
    return isFullFeatured() ? 8 : 1;
  }

  public int stepsPerProgram() {
    if (oldSeries) {
      return 9 * programs();
    }
    return isFullFeatured() ? 99 : 12;
  }

  public int maxCycles() {
    return oldSeries ? 99 : 999;
  }

  /** What a refrigeration setting becomes: 0 off, 1 on or 9 automatic. */
  int refrigerationFor(int setting) {
    return isFullFeatured() && setting < 2 ? setting : Outputs.AUTOMATIC;
  }

  String rom(boolean display) {
    if (oldSeries) {
      return switch (family) {
        case BENCH_TOP -> "JSC-S1.00";
        case LIGHT_SPEC, STABILITY -> "JLC -S1.00";
        case MINI_SUBZERO -> "JMIG -S1.00";
      };
    }
    String type =
        switch (family) {
          case BENCH_TOP -> "P2BTC";
          case LIGHT_SPEC, STABILITY -> "P2LSC";
          case MINI_SUBZERO -> "P2MIC";
        };
    String controller = family == Family.MINI_SUBZERO ? "GN" : "CN";
    return type + (display ? "DS" : controller) + " 10.00STD";
  }

  private boolean isFullFeatured() {
    return family == Family.BENCH_TOP || family == Family.MINI_SUBZERO;
  }

  private static IllegalArgumentException unknown(String name) {
    return new IllegalArgumentException(
        "'"
            + name
            + "' is not a known model. Write one such as SH-642, SU-241, LHU-114, MC-812 or CSH-112.");
  }
}
