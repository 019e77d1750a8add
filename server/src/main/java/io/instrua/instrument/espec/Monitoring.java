package io.instrua.instrument.espec;

import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.UINT16;

import io.instrua.link.LinkException;
import io.instrua.link.Port;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.ValueType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows {@code MON?}: the measurements, the mode, and which mode another reply belongs to. */
final class Monitoring implements Topic {
  static final Point<Mode> MODE =
      Point.of(
              "Mode",
              ValueType.enumeration("EspecMode", Mode.class),
              "What the chamber does, from MON?. Run is a stored or a remote program.")
          .recorded();
  private static final Point<ModeDetail> MODE_DETAIL =
      Point.of(
              "ModeDetail",
              ValueType.enumeration("EspecModeDetail", ModeDetail.class),
              "The mode with the kind and state of a program, from MON?,DETAIL. New series only.")
          .recorded();
  private static final Point<Boolean> RUNNING =
      Point.of("Running", BOOLEAN, "Whether the mode from MON? is Constant or Run.");
  private static final Point<Integer> ALARM_COUNT =
      Point.of("AlarmCount", UINT16, "How many alarms are active, from MON?.").recorded();

  /**
   * @param timeouts the link's count when it was read
   */
  private record Held(Object reading, Consumer<ModeDetail> use, long timeouts) {}

  private final Chamber chamber;
  private final Port port;
  private final Tags tags;
  private final List<Topic> topics;
  private final Query query;
  private final Map<Query, Held> held = new LinkedHashMap<>();
  private final Map<Query, Object> confirmed = new HashMap<>();
  private @Nullable ModeDetail mode;

  /**
   * @param topics all that are told of each reply; the list is filled later
   * @param alarmPoints what a count of zero keeps fresh
   */
  Monitoring(Schedule schedule, List<Topic> topics, List<Point<?>> alarmPoints) {
    this.chamber = schedule.chamber();
    this.port = schedule.context().port();
    this.tags = schedule.tags();
    this.topics = topics;
    List<Point<?>> points = new ArrayList<>(List.of(MODE, MODE_DETAIL, RUNNING, ALARM_COUNT));
    points.addAll(List.of(Quantity.TEMPERATURE.actual(), Quantity.HUMIDITY.actual()));
    points.addAll(ProgramNodes.STATES);
    points.addAll(alarmPoints);
    this.query = schedule.main(points, this::read);
  }

  static void declare(Model.Builder model) {
    model.add(MODE, MODE_DETAIL, RUNNING, ALARM_COUNT);
  }

  @Override
  public void connected(Capabilities capabilities) {
    mode = null;
    held.clear();
    confirmed.clear();
    tags.lackUnless(capabilities.isNewSeries(), MODE_DETAIL);
  }

  /** Whether the last reported mode is this one. */
  boolean is(Mode expected) {
    return mode != null && mode.mode() == expected;
  }

  /** Tells all topics that the chamber has accepted a command that changes what it runs. */
  void announceCommand() {
    held.clear();
    query.follow();
    topics.forEach(Topic::commanded);
  }

  /** Whether the mode is too uncertain for {@link #onceConfirmed} to use a reading. */
  boolean mayLag() {
    return query.mayLag();
  }

  /** A setting has overtaken the reading that waits for its confirmation. */
  void discard(Query source) {
    held.remove(source);
  }

  void announceStep() {
    topics.forEach(Topic::stepChanged);
  }

  /**
   * Uses a reading whose meaning depends on the mode. The mode can change between two replies, so a
   * new reading counts only when the {@code MON?} before it and the one after it agree.
   */
  void onceConfirmed(Query source, Object reading, Consumer<ModeDetail> use) {
    if (mode == null || query.mayLag()) {
      source.afterLagOf(query);
    } else if (reading.equals(confirmed.get(source))) {
      held.remove(source);
      use.accept(mode);
    } else {
      held.put(source, new Held(reading, use, port.statistics().timeouts()));
      query.soon();
    }
  }

  private void read() throws LinkException, Refusal {
    // The plain form is shorter on the wire, and says as much unless a program runs or starts.
    boolean canDetail = chamber.capabilities().isNewSeries();
    boolean detailed = canDetail && (mode == null || is(Mode.RUN) || query.mayLag());
    Replies.Monitor now = chamber.monitor(detailed ? "MON?,DETAIL" : "MON?", Replies::monitor);
    if (canDetail && !detailed && now.mode() == ModeDetail.RUN) {
      now = chamber.monitor("MON?,DETAIL", Replies::monitor);
    }
    publish(now);
  }

  private void publish(Replies.Monitor now) {
    boolean changed = now.mode() != mode;
    mode = now.mode();
    tags.show(Quantity.TEMPERATURE.actual(), now.temperature());
    tags.showIfAny(Quantity.HUMIDITY.actual(), now.humidity());
    tags.show(MODE, now.mode().mode());
    tags.show(MODE_DETAIL, now.mode());
    tags.show(RUNNING, !now.mode().isStopped());
    tags.show(ALARM_COUNT, now.alarms());
    if (changed) {
      confirmed.clear();
      held.keySet().forEach(Query::soon);
    } else {
      held.forEach(
          (source, waiting) -> {
            if (waiting.timeouts() == port.statistics().timeouts()) {
              confirmed.put(source, waiting.reading());
              waiting.use().accept(now.mode());
            } else {
              // It is seconds old by now, and an unanswered setting may have overtaken it.
              source.doubt();
              source.soon();
            }
          });
    }
    held.clear();
    topics.forEach(topic -> topic.observed(now, changed));
  }
}
