package io.instrua.app;

import io.instrua.history.History;
import io.instrua.history.Recorder;
import io.instrua.history.Retention;
import io.instrua.model.Point;
import io.instrua.opcua.space.Recording;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Environment;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Plant;

/** Feeds history with the recorded points and the events of a plant. */
final class Historian implements Plant.Watcher, AutoCloseable {
  /** What is recorded while history is on. */
  static final Recording RECORDING =
      new Recording() {
        @Override
        public boolean keeps(Instrument instrument, Point<?> point) {
          return HistoryKeys.deadband(instrument.plan(), point).isPresent();
        }

        @Override
        public boolean keepsEvents() {
          return true;
        }
      };

  private final History history;
  private final Runnable stopListening;

  Historian(Retention retention, Plant plant) {
    Environment environment = plant.environment();
    this.history =
        History.start(
            environment.data(), retention, environment.ticker()::now, environment.ticker()::nanos);
    this.stopListening = environment.events().listen(history::record);
    plant.watch(this);
  }

  History history() {
    return history;
  }

  @Override
  public void added(Instrument instrument) {
    for (Cell<?> cell : instrument.cells()) {
      HistoryKeys.deadband(instrument.plan(), cell.point())
          .ifPresent(deadband -> record(name(instrument, cell), cell, deadband));
    }
  }

  @Override
  public void removed(Instrument instrument) {
    instrument.cells().forEach(cell -> history.stopRecording(name(instrument, cell)));
  }

  private void record(String name, Cell<?> cell, double deadband) {
    Recorder recorder = history.recorder(name, deadband);
    cell.listen(
        (sample, changed) -> {
          if (changed) {
            recorder.record(sample);
          }
        });
  }

  private static String name(Instrument instrument, Cell<?> cell) {
    return instrument.name() + "." + cell.point().path();
  }

  @Override
  public void close() {
    stopListening.run();
    history.close();
  }
}
