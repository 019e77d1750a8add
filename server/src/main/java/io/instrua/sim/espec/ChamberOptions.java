package io.instrua.sim.espec;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How a simulated chamber is built and set up.
 *
 * @param timeSignals how many are fitted, 0 to 11
 * @param speed how much faster than real time the climate, programs, timers and clock run
 * @param powerUpSilence real time without answers after a power cycle; a new simulation is awake
 * @param reportLag real time for which the mode, setpoints and limits read as before a setting
 * @param baud the line's speed, so that time on the wire does not count as a pause; 0 if bytes take
 *     no time. It delays nothing.
 * @param clock what the chamber's calendar shows at first
 */
public record ChamberOptions(
    ChamberModel model,
    Specimen specimen,
    int timeSignals,
    Delimiter delimiter,
    Protocol protocol,
    double speed,
    Duration powerUpSilence,
    Duration reportLag,
    int baud,
    LocalDateTime clock,
    Set<Quirk> quirks) {
  static final int MAX_TIME_SIGNALS = 11;
  static final int MAX_SPEED = 100_000;

  /** The specimen temperature (PTC) option, which only new bench-top chambers can have. */
  public enum Specimen {
    NONE,
    MONITOR,
    CONTROL,
    MONITOR_AND_CONTROL;

    boolean monitors() {
      return this == MONITOR || this == MONITOR_AND_CONTROL;
    }

    boolean controls() {
      return this == CONTROL || this == MONITOR_AND_CONTROL;
    }
  }

  /** The panel's protocol setting, which applies to serial lines only. */
  public enum Protocol {
    STANDARD,
    /** An {@code OK:} line comes before a monitor reply. */
    OLD_WITH_ECHO,
    /** A reply waits for the trigger {@code G}. */
    OLD_WITHOUT_ECHO
  }

  public ChamberOptions {
    quirks = Set.copyOf(quirks);
    checkSpeed(speed);
    if (timeSignals < 0 || timeSignals > MAX_TIME_SIGNALS) {
      throw new IllegalArgumentException("A chamber has 0 to 11 time signals.");
    }
    if (powerUpSilence.isNegative() || reportLag.isNegative() || baud < 0) {
      throw new IllegalArgumentException("Times and the baud rate cannot be negative.");
    }
    if (specimen != Specimen.NONE
        && (model.oldSeries() || model.family() != ChamberModel.Family.BENCH_TOP)) {
      throw new IllegalArgumentException(
          "Only a new SH or SU model, such as SH-642, has specimen temperature.");
    }
  }

  /** An SH-642 with two time signals that answers as the manual's examples do, in real time. */
  public static ChamberOptions defaults() {
    return forModel("SH-642");
  }

  /** The defaults for a model; see {@link ChamberModel#named}. */
  public static ChamberOptions forModel(String name) {
    return new ChamberOptions(
        ChamberModel.named(name),
        Specimen.NONE,
        2,
        Delimiter.CRLF,
        Protocol.STANDARD,
        1,
        Duration.ofSeconds(60),
        Duration.ZERO,
        0,
        LocalDateTime.of(2026, 1, 1, 0, 0),
        Set.of());
  }

  public boolean has(Quirk quirk) {
    return quirks.contains(quirk);
  }

  /** Adds quirks to those already set. */
  public ChamberOptions with(Quirk... more) {
    return withQuirks(
        Stream.concat(quirks.stream(), Arrays.stream(more)).collect(Collectors.toSet()));
  }

  public ChamberOptions withModel(ChamberModel model) {
    return new ChamberOptions(
        model,
        specimen,
        timeSignals,
        delimiter,
        protocol,
        speed,
        powerUpSilence,
        reportLag,
        baud,
        clock,
        quirks);
  }

  public ChamberOptions withSpecimen(Specimen specimen) {
    return new ChamberOptions(
        model,
        specimen,
        timeSignals,
        delimiter,
        protocol,
        speed,
        powerUpSilence,
        reportLag,
        baud,
        clock,
        quirks);
  }

  public ChamberOptions withTimeSignals(int timeSignals) {
    return new ChamberOptions(
        model,
        specimen,
        timeSignals,
        delimiter,
        protocol,
        speed,
        powerUpSilence,
        reportLag,
        baud,
        clock,
        quirks);
  }

  public ChamberOptions withDelimiter(Delimiter delimiter) {
    return new ChamberOptions(
        model,
        specimen,
        timeSignals,
        delimiter,
        protocol,
        speed,
        powerUpSilence,
        reportLag,
        baud,
        clock,
        quirks);
  }

  public ChamberOptions withProtocol(Protocol protocol) {
    return new ChamberOptions(
        model,
        specimen,
        timeSignals,
        delimiter,
        protocol,
        speed,
        powerUpSilence,
        reportLag,
        baud,
        clock,
        quirks);
  }

  public ChamberOptions withSpeed(double speed) {
    return new ChamberOptions(
        model,
        specimen,
        timeSignals,
        delimiter,
        protocol,
        speed,
        powerUpSilence,
        reportLag,
        baud,
        clock,
        quirks);
  }

  public ChamberOptions withPowerUpSilence(Duration powerUpSilence) {
    return new ChamberOptions(
        model,
        specimen,
        timeSignals,
        delimiter,
        protocol,
        speed,
        powerUpSilence,
        reportLag,
        baud,
        clock,
        quirks);
  }

  public ChamberOptions withReportLag(Duration reportLag) {
    return new ChamberOptions(
        model,
        specimen,
        timeSignals,
        delimiter,
        protocol,
        speed,
        powerUpSilence,
        reportLag,
        baud,
        clock,
        quirks);
  }

  public ChamberOptions withBaud(int baud) {
    return new ChamberOptions(
        model,
        specimen,
        timeSignals,
        delimiter,
        protocol,
        speed,
        powerUpSilence,
        reportLag,
        baud,
        clock,
        quirks);
  }

  public ChamberOptions withClock(LocalDateTime clock) {
    return new ChamberOptions(
        model,
        specimen,
        timeSignals,
        delimiter,
        protocol,
        speed,
        powerUpSilence,
        reportLag,
        baud,
        clock,
        quirks);
  }

  public ChamberOptions withQuirks(Set<Quirk> quirks) {
    return new ChamberOptions(
        model,
        specimen,
        timeSignals,
        delimiter,
        protocol,
        speed,
        powerUpSilence,
        reportLag,
        baud,
        clock,
        quirks);
  }

  static double checkSpeed(double speed) {
    if (!(speed >= 0 && speed <= MAX_SPEED)) {
      throw new IllegalArgumentException("Choose a speed from 0 to " + MAX_SPEED + ".");
    }
    return speed;
  }
}
