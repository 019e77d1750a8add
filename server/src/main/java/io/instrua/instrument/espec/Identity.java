package io.instrua.instrument.espec;

import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.STRING;

import io.instrua.instrument.espec.Capabilities.Family;
import io.instrua.instrument.espec.Capabilities.Series;
import io.instrua.link.LinkException;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.ValueType;
import io.instrua.runtime.Common;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds out what a chamber is and has, with monitor commands only. */
final class Identity {
  private static final Point<Series> SERIES =
      Point.of(
          "Identity.Series",
          ValueType.enumeration("EspecSeries", Series.class),
          "The controller's generation, by ROM? and TYPE?.");
  private static final Point<String> CONTROLLER =
      Point.of("Identity.Controller", STRING, "The controller's type, from TYPE?.");
  private static final Point<String> DISPLAY =
      Point.of("Identity.DisplayRevision", STRING, "The display's firmware, from ROM?,DISP.");
  private static final Point<String> DRY_BULB =
      Point.of(
          "Identity.DryBulbSensor", STRING, "The sensor's type (T: thermocouple), from TYPE?.");
  private static final Point<String> WET_BULB =
      Point.of("Identity.WetBulbSensor", STRING, "The humidity sensor's type, from TYPE?.");
  private static final Point<Double> MAX_TEMPERATURE =
      Quantity.celsius("Identity.MaxTemperature", "The highest temperature setting, from TYPE?.");
  private static final Point<Double> MIN_TEMPERATURE =
      Quantity.celsius(
          "Identity.MinTemperature", "The lowest setpoint, from the key min-temperature.");
  private static final Point<Boolean> HAS_HUMIDITY =
      Point.of("Identity.HasHumidity", BOOLEAN, "Whether TYPE? lists a wet-bulb sensor.");
  private static final Point<Boolean> HAS_REFRIGERATION =
      Point.of("Identity.HasRefrigeration", BOOLEAN, "Whether the chamber answers SET?.");
  private static final Point<Boolean> HAS_SPECIMEN_SENSOR =
      Point.of(
          "Identity.HasSpecimenSensor", BOOLEAN, "Whether SYSTEM SET?,PTCOPT lists any option.");
  private static final Point<Boolean> HAS_SPECIMEN_CONTROL =
      Point.of("Identity.HasSpecimenControl", BOOLEAN, "Whether SYSTEM SET?,PTCOPT lists control.");

  private record Nameplate(String rom, Replies.Type type) {}

  private final Chamber chamber;
  private final Tags tags;
  private final Settings settings;
  private @Nullable Nameplate known;
  private Optional<String> display = Optional.empty();

  Identity(Chamber chamber, Tags tags, Settings settings) {
    this.chamber = chamber;
    this.tags = tags;
    this.settings = settings;
  }

  static void declare(Model.Builder model) {
    model
        .group("Identity", "What the chamber is and has.")
        .add(SERIES, CONTROLLER, DISPLAY, DRY_BULB, WET_BULB, MAX_TEMPERATURE, MIN_TEMPERATURE)
        .add(HAS_HUMIDITY, HAS_REFRIGERATION, HAS_SPECIMEN_SENSOR, HAS_SPECIMEN_CONTROL);
  }

  /**
   * @param replaced is run if this is not the chamber that answered before
   */
  Capabilities detect(Runnable replaced) throws LinkException {
    try {
      Nameplate nameplate = readNameplate();
      if (known != null && !nameplate.equals(known)) {
        // There is no checksum, and one damaged digit must not pass for another chamber.
        nameplate = readNameplate();
      }
      if (!nameplate.equals(known)) {
        chamber.identify(probe(nameplate));
        known = nameplate;
        replaced.run();
      }
      publish(nameplate, chamber.capabilities());
      return chamber.capabilities();
    } catch (Refusal refusal) {
      throw new LinkException(LinkException.Kind.GARBLED, refusal.getMessage());
    }
  }

  private Nameplate readNameplate() throws LinkException, Refusal {
    return new Nameplate(
        chamber.monitor("ROM?", Replies::rom), chamber.monitor("TYPE?", Replies::type));
  }

  private Capabilities probe(Nameplate nameplate) throws LinkException, Refusal {
    Replies.Type type = nameplate.type();
    String rom = Replies.compact(nameplate.rom());
    boolean looksOld = rom.startsWith("J") || type.controller().matches("S-?2");
    Series series = settings.series().orElse(looksOld ? Series.OLD : Series.NEW);
    Family family = settings.family().orElse(familyOf(rom));
    boolean refrigeration = ifFitted("SET?", Replies::cooling).isPresent();
    boolean signals =
        settings.timeSignals() > 0 && ifFitted("RELAY?", Replies::numbers).isPresent();
    String specimen = "OFF";
    display = series == Series.NEW ? ifFitted("ROM?,DISP", Replies::rom) : Optional.empty();
    if (series == Series.NEW && (family == Family.BENCH_TOP || family == Family.UNKNOWN)) {
      specimen = ifFitted("SYSTEM SET?,PTCOPT", Replies::specimenOption).orElse("OFF");
    }
    return new Capabilities(
        series,
        family,
        type.wetBulb().isPresent(),
        refrigeration,
        signals ? settings.timeSignals() : 0,
        !specimen.equals("OFF"),
        specimen.contains("C"),
        settings.minTemperature(),
        Math.min(settings.maxTemperature().orElse(type.maxTemperature()), type.maxTemperature()),
        type.maxTemperature());
  }

  private <T> Optional<T> ifFitted(String command, Function<String, Optional<T>> parser)
      throws LinkException, Refusal {
    try {
      return Optional.of(chamber.monitor(command, parser));
    } catch (Refusal refusal) {
      if (refusal.status() == Status.BAD_INVALID_STATE) {
        // A chamber that is not ready has said nothing about what it has.
        throw refusal;
      }
      return Optional.empty();
    }
  }

  private static Family familyOf(String rom) {
    if (rom.matches("(P2BT|JSC).*")) {
      return Family.BENCH_TOP;
    }
    if (rom.matches("(P2LS|JLC).*")) {
      return Family.LIGHT_SPEC;
    }
    return rom.matches("(P2MI|JMI).*") ? Family.MINI_SUBZERO : Family.UNKNOWN;
  }

  private static String describe(Capabilities chamber) {
    return switch (chamber.family()) {
      case BENCH_TOP -> chamber.hasHumidity() ? "SH series" : "SU series";
      case LIGHT_SPEC -> chamber.hasHumidity() ? "LH series" : "LU series";
      case MINI_SUBZERO -> "MC series";
      case STABILITY, UNKNOWN -> "Chamber";
    };
  }

  private void publish(Nameplate nameplate, Capabilities capabilities) {
    tags.show(Common.MODEL, settings.model().orElse(describe(capabilities)));
    tags.show(Common.SOFTWARE_REVISION, nameplate.rom());
    tags.show(SERIES, capabilities.series());
    tags.show(CONTROLLER, nameplate.type().controller());
    tags.show(DRY_BULB, nameplate.type().dryBulb());
    showOrLack(WET_BULB, nameplate.type().wetBulb());
    showOrLack(DISPLAY, display);
    tags.show(MAX_TEMPERATURE, capabilities.maxTemperature());
    showOrLack(MIN_TEMPERATURE, capabilities.minTemperature().stream().boxed().findFirst());
    tags.show(HAS_HUMIDITY, capabilities.hasHumidity());
    tags.show(HAS_REFRIGERATION, capabilities.hasRefrigeration());
    tags.show(HAS_SPECIMEN_SENSOR, capabilities.hasSpecimenSensor());
    tags.show(HAS_SPECIMEN_CONTROL, capabilities.hasSpecimenControl());
  }

  private <T> void showOrLack(Point<T> point, Optional<T> value) {
    tags.lackUnless(value.isPresent(), point);
    tags.showIfAny(point, value);
  }
}
