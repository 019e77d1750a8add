package io.instrua.instrument.espec;

import io.instrua.runtime.Handlers;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Temperature and humidity together: their two loops and their heaters. */
final class Climate implements Topic {
  private final Tags tags;
  private final List<ControlLoop> loops;
  private final Query heaters;

  Climate(Schedule schedule, Monitoring monitoring) {
    tags = schedule.tags();
    Set<Quantity> unlikeConstantOne = new HashSet<>();
    loops =
        List.of(
            new ControlLoop(schedule, monitoring, Quantity.TEMPERATURE, unlikeConstantOne),
            new ControlLoop(schedule, monitoring, Quantity.HUMIDITY, unlikeConstantOne));
    heaters =
        schedule.every(
            Schedule.Pace.OUTPUTS,
            List.of(Quantity.TEMPERATURE.heater(), Quantity.HUMIDITY.heater()),
            () -> {
              Replies.Heaters outputs = schedule.chamber().monitor("%?", Replies::heaters);
              tags.show(Quantity.TEMPERATURE.heater(), outputs.heating());
              tags.showIfAny(Quantity.HUMIDITY.heater(), outputs.humidifying());
            });
  }

  @Override
  public void bind(Handlers handlers) {
    loops.forEach(loop -> loop.bind(handlers));
  }

  @Override
  public void connected(Capabilities capabilities) {
    tags.lackUnless(
        capabilities.hasHumidity(), Quantity.HUMIDITY.actual(), Quantity.HUMIDITY.heater());
  }

  @Override
  public void observed(Replies.Monitor monitor, boolean modeChanged) {
    if (modeChanged) {
      loops.forEach(loop -> loop.modeChanged(monitor.mode()));
      heaters.afterLag();
    }
  }

  @Override
  public void stepChanged() {
    loops.forEach(ControlLoop::stepChanged);
  }

  @Override
  public void commanded() {
    loops.forEach(ControlLoop::commanded);
  }
}
