package io.instrua.instrument.espec;

import io.instrua.instrument.espec.program.Capacity;
import io.instrua.instrument.espec.program.Conversation;
import io.instrua.instrument.espec.program.Directory;
import io.instrua.instrument.espec.program.StoredPrograms;
import io.instrua.instrument.espec.program.TimeLeft;
import io.instrua.link.LinkException;
import io.instrua.model.Range;
import io.instrua.model.Refusal;
import io.instrua.runtime.Handlers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Gives the stored programs their conversation with the chamber, and their place in the schedule.
 */
final class ProgramStore implements Topic, Conversation {
  private final Schedule schedule;
  private final Chamber chamber;
  private final boolean monitorsDuringEdit;
  private final StoredPrograms programs;
  private final Query list;
  private final List<Query> names = new ArrayList<>();

  ProgramStore(Schedule schedule, Settings settings) {
    this.schedule = schedule;
    this.chamber = schedule.chamber();
    this.monitorsDuringEdit = settings.monitorsDuringEdit();
    this.programs = new StoredPrograms(schedule.context(), this);
    Directory directory = programs.directory();
    this.list =
        schedule
            .every(
                Schedule.Pace.SETTINGS,
                Directory.listPoints(),
                () -> directory.readList().forEach(added -> names.get(added - 1).soon()))
            .needs(unit -> unit.programs() > 0);
    for (int number = 1; number <= Capacity.ANY.programs(); number++) {
      int program = number;
      names.add(
          schedule
              .every(
                  Schedule.Pace.SETTINGS,
                  Directory.namePoints(program),
                  () -> directory.readName(program))
              .needs(unit -> unit.isNewSeries() && program <= unit.programs())
              .onlyWhile(() -> directory.isStored(program)));
    }
    TimeLeft timeLeft = programs.timeLeft();
    schedule
        .every(Schedule.Pace.PROGRESS, List.of(), timeLeft::readOn)
        .essential()
        .onlyWhile(timeLeft::needsSteps);
  }

  StoredPrograms programs() {
    return programs;
  }

  @Override
  public void bind(Handlers handlers) {
    programs.bind(handlers);
  }

  @Override
  public void connected(Capabilities capabilities) {
    schedule.tags().lack(Directory.pointsBeyond(capabilities.programs()));
    programs.timeLeft().forget();
  }

  @Override
  public Capacity capacity() {
    Capabilities unit = chamber.capabilities();
    double lowest = unit.minTemperature().orElse(Capacity.ANY.temperatures().low());
    Capacity.Refrigeration fixed =
        unit.hasRefrigeration() ? Capacity.Refrigeration.AUTOMATIC : Capacity.Refrigeration.NONE;
    return new Capacity(
        !unit.isNewSeries(),
        unit.programs(),
        unit.steps(),
        unit.counters(),
        unit.maxCycles(),
        new Range(Math.min(lowest, unit.maxSetpoint()), unit.maxSetpoint()),
        unit.hasHumidity(),
        unit.hasManualRefrigeration() ? Capacity.Refrigeration.SELECTABLE : fixed,
        unit.timeSignals(),
        unit.hasPanelPower());
  }

  @Override
  public <T> T monitor(String command, Function<String, Optional<T>> parser)
      throws LinkException, Refusal {
    return chamber.monitor(command, parser);
  }

  @Override
  public void set(String command) throws LinkException, Refusal {
    chamber.set(command);
  }

  @Override
  public void setTemperatures(String command) throws LinkException, Refusal {
    chamber.setTemperatures(command);
  }

  @Override
  public void editing(boolean open) {
    if (!monitorsDuringEdit) {
      schedule.suspend(open);
    }
  }

  @Override
  public void changed(int program) {
    list.soon();
    names.get(program - 1).soon();
  }
}
