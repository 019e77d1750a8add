package io.instrua.runtime.alarm;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.model.AlarmRule;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Sample;
import io.instrua.model.Values;
import io.instrua.runtime.Blueprint;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Disk;
import io.instrua.runtime.Extension;
import io.instrua.runtime.Feature;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Operation;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Gives every alarm rule in an instrument's model its state, its tags and its methods. */
public final class AlarmExtension implements Extension {
  private final Disk disk;

  public AlarmExtension(Disk disk) {
    this.disk = disk;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of();
  }

  @Override
  public Optional<Feature> configure(Section settings, Blueprint blueprint, Model model) {
    Model.Builder members = Model.builder().addAll(Summary.MODEL).add(AlarmMembers.FOLDER);
    for (AlarmRule rule : model.alarms()) {
      String path = AlarmMembers.pathOf(rule.name());
      members
          .group(path, "Alarm: " + rule.message())
          .add(AlarmMembers.tags(rule.name()))
          .group(path + "." + AlarmMembers.SHELVING, "Whether the alarm has been put aside.")
          .add(AlarmMembers.methods(rule.name()));
    }
    return Optional.of(new Configured(members.build(), model.alarms(), disk));
  }

  private record Configured(Model model, List<AlarmRule> rules, Disk disk) implements Feature {
    @Override
    public Runnable attach(Instrument instrument) {
      var alarms =
          new Alarms(
              instrument.name(), instrument.stateDirectory(), instrument.environment(), disk);
      Map<AlarmRule, Alarm> byRule = new LinkedHashMap<>();
      rules.forEach(rule -> byRule.put(rule, alarms.add(rule)));
      alarms.forgetTheRest();
      byRule.forEach((rule, alarm) -> serve(instrument, alarms, alarm, rule.name()));
      alarms.change(() -> Summary.show(instrument, alarms.states()));
      byRule.forEach((rule, alarm) -> watch(instrument, alarms, alarm, rule));
      instrument.handleLocally(
          Summary.ACK,
          (operation, caller) -> {
            if (((Operation.Write) operation).value().equals(true)) {
              alarms.acknowledgeAll(caller);
            }
            return Values.NONE;
          });
      instrument.provide(Alarms.class, alarms);
      return alarms::close;
    }
  }

  private static void serve(Instrument instrument, Alarms alarms, Alarm alarm, String name) {
    Instrument.LocalHandler handler =
        (operation, caller) -> alarms.handle(alarm, operation, caller);
    AlarmMembers.methods(name).forEach(method -> instrument.handleLocally(method, handler));
    List<Cell<?>> cells = AlarmMembers.tags(name).stream().<Cell<?>>map(instrument::cell).toList();
    cells.stream()
        .filter(Cell::isWritable)
        .forEach(cell -> instrument.handleLocally(cell.point(), handler));
    Consumer<AlarmState> show =
        state -> {
          Instant now = alarms.now();
          cells.forEach(cell -> update(cell, AlarmMembers.sample(cell.point(), state, now)));
        };
    alarm.listen(show.andThen(state -> Summary.show(instrument, alarms.states())));
    alarms.change(() -> show.accept(alarm.state()));
  }

  private static void watch(Instrument instrument, Alarms alarms, Alarm alarm, AlarmRule rule) {
    Point<String> detail = rule.detail();
    if (detail != null) {
      instrument
          .cell(detail)
          .listen(
              (sample, changed) -> {
                if (changed && sample.status().isGood() && sample.value() instanceof String text) {
                  alarms.change(() -> alarm.detailChanged(text, sample.time()));
                }
              });
    }
    instrument
        .cell(rule.source())
        .listen(
            (sample, changed) -> {
              if (changed) {
                alarms.change(() -> alarm.sourceChanged(sample));
              }
            });
  }

  @SuppressWarnings("unchecked") // AlarmMembers gives each tag a sample of the tag's own type.
  private static <T> void update(Cell<T> cell, Sample<?> sample) {
    if (sample.differsFrom(cell.sample())) {
      cell.set((Sample<T>) sample);
    }
  }
}
