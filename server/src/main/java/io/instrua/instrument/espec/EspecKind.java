package io.instrua.instrument.espec;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.instrument.espec.program.StoredPrograms;
import io.instrua.link.Dialect;
import io.instrua.link.Endpoint;
import io.instrua.link.Framer;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Range;
import io.instrua.probe.Probe;
import io.instrua.probe.Probeable;
import io.instrua.runtime.Blueprint;
import java.time.Duration;
import java.util.List;

/** The instrument type {@code espec}. */
public final class EspecKind implements Probeable {
  private static final int LONGEST_REPLY = 512;
  private static final Duration POLL = Duration.ofSeconds(1);

  /** At one second, 16 chambers that run programs would need more than 9600 baud can carry. */
  private static final Duration POLL_ON_BUS = Duration.ofMillis(1100);

  /** Short, because a chamber that does not answer keeps the whole line idle for twice as long. */
  private static final Duration TIMEOUT_ON_BUS = Duration.ofMillis(500);

  /** The longest with which a lost reply to any command costs less than 5 s. */
  private static final Duration TIMEOUT_ALONE = Duration.ofSeconds(1);

  private static final Model MODEL = declare();

  @Override
  public String name() {
    return "espec";
  }

  @Override
  public Type type() {
    return new Type(
        "EspecChamberType", "ESPEC", "An ESPEC temperature or humidity chamber.", MODEL);
  }

  @Override
  public List<Key<?>> keys() {
    return Settings.KEYS;
  }

  @Override
  public Probe probe() {
    return new EspecProbe();
  }

  @Override
  public Blueprint configure(Section section, Endpoint line) {
    Settings settings = Settings.read(section, line);
    Dialect dialect =
        Dialect.of(
                settings.terminator(),
                new Framer.Delimited("\r\n"),
                LONGEST_REPLY,
                Dialect.Recovery.WAIT_UNTIL_QUIET)
            .pausingWholeLine(settings.pausesWholeLine());
    return new Blueprint(
        model(settings),
        dialect,
        settings.address(),
        settings.address().isPresent() ? POLL_ON_BUS : POLL,
        settings.address().isPresent() ? TIMEOUT_ON_BUS : TIMEOUT_ALONE,
        context -> new EspecDriver(context, settings),
        new EspecActuators());
  }

  private static Model model(Settings settings) {
    Model model = MODEL.plus(ChamberAlarms.configured(settings));
    Range range = settings.setpoints();
    for (Point<Double> setpoint :
        List.of(
            Quantity.TEMPERATURE.setpoint(),
            Quantity.TEMPERATURE.activeSetpoint(),
            RemoteNodes.START_TEMPERATURE,
            RemoteNodes.END_TEMPERATURE)) {
      model = model.replacing(setpoint.within(range.low(), range.high()));
    }
    return model;
  }

  private static Model declare() {
    Model.Builder model = Model.builder();
    Quantity.TEMPERATURE.declare(model);
    Quantity.HUMIDITY.declare(model);
    Monitoring.declare(model);
    Operating.declare(model);
    RemoteNodes.declare(model);
    ProgramNodes.declare(model);
    ProgramEvents.declare(model);
    StoredPrograms.declare(model);
    ChamberAlarms.declare(model);
    Refrigeration.declare(model);
    TimeSignals.declare(model);
    SpecimenNodes.declare(model);
    TimerNodes.declare(model);
    Calendar.declare(model);
    StatusRegister.declare(model);
    Identity.declare(model);
    return model.build();
  }
}
