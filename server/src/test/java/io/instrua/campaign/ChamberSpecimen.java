package io.instrua.campaign;

import io.instrua.sim.espec.Chamber;
import io.instrua.sim.espec.ChamberOptions;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/** A chamber whose own time stands still, so that only the campaign moves its climate. */
record ChamberSpecimen(Chamber chamber, boolean hasAddress) implements Specimen {
  static final Duration POWER_UP = Duration.ofSeconds(6);

  private static final int LANES = 6;
  private static final Pattern REMOTE = Pattern.compile("^(RUNPRGM,TEMP[0-9.]+).*");

  ChamberSpecimen {
    int lane = chamber.address() - 1;
    chamber.setTemperature(tenths(lane));
    chamber.setHumidity(30 + lane);
    chamber.atPanel("TEMP,S" + tenths(3 + lane));
    chamber.atPanel("HUMI,S" + (63 + lane));
    chamber.atPanel("MODE,CONSTANT");
  }

  static ChamberOptions options(String model) {
    return ChamberOptions.forModel(model).withSpeed(0).withPowerUpSilence(POWER_UP);
  }

  @Override
  public String name() {
    return "Chamber" + chamber.address();
  }

  @Override
  public List<Probe> probes() {
    Duration poll = Duration.ofMillis(hasAddress ? 1100 : 1000);
    Duration settings = Duration.ofSeconds(hasAddress ? 8 : 4);
    return List.of(
        new Probe("Temperature.Actual", Notation.TENTHS, poll, chamber::temperature),
        new Probe("Humidity.Actual", Notation.DECIMAL, poll, chamber::humidity),
        new Probe("Mode", Notation.GUARDED, poll, () -> Math.min(3, chamber.mode().ordinal())),
        new Probe("AlarmCount", Notation.DECIMAL, poll, () -> chamber.alarms().size()),
        new Probe(
            "Temperature.ActiveSetpoint",
            Notation.TENTHS,
            settings,
            () -> chamber.activeTemperature().setpoint()),
        new Probe(
            "Temperature.Setpoint",
            Notation.TENTHS,
            Duration.ofSeconds(hasAddress ? 60 : 4),
            () -> chamber.constantTemperature().setpoint()),
        new Probe(
            "Humidity.Setpoint",
            Notation.DECIMAL,
            Duration.ofSeconds(hasAddress ? 60 : 4),
            () -> chamber.constantHumidity().setpoint()));
  }

  @Override
  public void stir(Random random) {
    int lane = chamber.address() - 1;
    switch (random.nextInt(40)) {
      case 0 -> chamber.raiseAlarm(1 + random.nextInt(3));
      case 1, 2 -> chamber.clearAlarm(1 + random.nextInt(3));
      default -> {
        chamber.setTemperature(tenths(Specimen.inLane(random, lane, LANES, 720)));
        chamber.setHumidity(30 + Specimen.inLane(random, lane, LANES, 60));
      }
    }
  }

  @Override
  public Order order(Random random) {
    int lane = 2 + chamber.address();
    double degrees = tenths(Specimen.inLane(random, lane, LANES, 720));
    int percent = 30 + Specimen.inLane(random, lane, LANES, 60);
    return switch (random.nextInt(8)) {
      case 0 -> new Order("MODE,STANDBY", "Stop");
      case 1, 2 -> new Order("MODE,CONSTANT", "RunConstant");
      case 3 ->
          new Order("RUNPRGM,TEMP" + degrees, "RunPrgm", degrees, degrees, false, 0.0, 0.0, 60L);
      case 4 -> new Order("HUMI,S" + percent, "Humidity.Setpoint", (double) percent);
      default -> new Order("TEMP,S" + degrees, "Temperature.Setpoint", degrees);
    };
  }

  @Override
  public List<String> carriedOut() {
    return chamber.carriedOut().stream()
        .map(line -> REMOTE.matcher(line).replaceAll("$1"))
        .toList();
  }

  @Override
  public void setCutOff(boolean cutOff) {
    chamber.setDead(cutOff);
  }

  private static double tenths(int aboveTwelveDegrees) {
    return (120 + aboveTwelveDegrees) / 10.0;
  }
}
