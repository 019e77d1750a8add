package io.instrua.instrument.netbox;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.Command.Effect.READS;
import static io.instrua.model.Role.ENGINEER;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.BYTE;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.link.LinkException;
import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Handlers;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The on-board log of 96 records, and its clock. */
final class DataLog {
  private record Timing(int slot, long writes, long clock, long baseTime) {}

  private static final int SLOTS = 96;
  private static final int CHANNELS = 8;
  private static final long MAX = 0xFFFF_FFFFL;

  private static final Point<Integer> SLOT =
      Point.of(
          "Log.Slot", BYTE, "The slot of the newest record; 0 before the first (log-time-get).");
  private static final Point<Boolean> SLOT_IS_NEXT =
      Point.of(
          "Log.SlotIsNext",
          BOOLEAN,
          "Whether Slot was chosen with SetNextSlot and is still to be written (log-time-get).");
  private static final Point<Long> WRITES =
      timing("Writes", "How many records the unit has written");
  private static final Point<Long> CLOCK =
      timing("Clock", "The log's clock in seconds, which stamps the records");
  private static final Point<Long> BASE_TIME =
      timing("BaseTime", "The time on that clock from which the intervals are counted");
  private static final List<Point<?>> POINTS =
      List.of(SLOT, SLOT_IS_NEXT, WRITES, CLOCK, BASE_TIME);

  private static final Field<Integer> WHICH = Field.of("Slot", BYTE, "1 to 96.").within(1, SLOTS);
  private static final Field<Integer> COLUMN =
      Field.of("Column", BYTE, "0 is the time, 1 to 8 the counts, 9 to 16 the analogue inputs.")
          .within(0, 2 * CHANNELS);
  private static final Field<Long> NUMBER = Field.of("Value", UINT32, "What to store.");
  private static final Field<Long> TIME =
      Field.of("Time", UINT32, "The log's clock when the record was written.");
  private static final Field<List<Long>> COUNTS =
      Field.of("Counts", UINT32.arrayOf(CHANNELS), "Of DI1 to DI8.");
  private static final Field<List<Long>> ANALOG =
      Field.of("AnalogInputs", UINT32.arrayOf(CHANNELS), "Of AI1 to AI8, raw.");

  private static final Command READ =
      Command.of("Log.Read", OPERATOR, READS, "Reads one record (log-data-get).")
          .taking(WHICH)
          .returning(TIME, COUNTS, ANALOG);
  private static final Command WRITE =
      Command.of(
              "Log.Write", ENGINEER, CHANGES, "Overwrites one number of a record (log-data-set).")
          .taking(WHICH, COLUMN, NUMBER);
  private static final Command SET_NEXT_SLOT =
      Command.of(
              "Log.SetNextSlot",
              ENGINEER,
              CHANGES,
              "Chooses where the next record goes (log-time-set).")
          .taking(WHICH);
  private static final Command SYNCHRONIZE =
      Command.of(
          "Log.SynchronizeClock",
          ENGINEER,
          CHANGES,
          "Sets Clock to the server's time, in seconds since 1970 UTC (log-time-set).");

  static final Model MODEL =
      Model.builder()
          .group("Log", "The unit's log of counts and analogue inputs.")
          .add(POINTS)
          .add(READ, WRITE, SET_NEXT_SLOT, SYNCHRONIZE)
          .build();

  private final DriverContext context;
  private final Conversation unit;
  private final SlowPolls polls;

  DataLog(DriverContext context, Conversation unit, SlowPolls polls) {
    this.context = context;
    this.unit = unit;
    this.polls = polls;
  }

  private static Point<Long> timing(String name, String meaning) {
    return Point.of(
            "Log." + name, UINT32, meaning + "; lost at a restart (log-time-get, log-time-set).")
        .writableBy(ENGINEER);
  }

  void bind(Handlers handlers) {
    polls.add(Duration.ofSeconds(5), POINTS, Status.BAD_STATE_NOT_ACTIVE, this::readTiming);
    handlers.onWrite(
        WRITES,
        writes -> setTiming("-1 " + writes + " -1 -1", now -> isWithin(now.writes, writes, 1)));
    handlers.onWrite(CLOCK, this::setClock);
    handlers.onWrite(
        BASE_TIME, seconds -> setTiming("-1 -1 -1 " + seconds, now -> now.baseTime == seconds));
    handlers.onCall(
        SET_NEXT_SLOT,
        given ->
            setTiming(
                given.get(WHICH) + " -1 -1 -1", now -> Math.abs(now.slot) == given.get(WHICH)));
    handlers.onCall(SYNCHRONIZE, none -> setClock(context.ticker().now().getEpochSecond()));
    handlers.onCall(
        WRITE,
        given ->
            unit.set(
                "log-data-set "
                    + given.get(WHICH)
                    + " "
                    + given.get(COLUMN)
                    + " "
                    + given.get(NUMBER)));
    handlers.onCallReturning(
        READ,
        given ->
            unit.require(
                "log-data-get " + given.get(WHICH),
                words ->
                    Values.of(TIME, words.number(0, MAX))
                        .and(COUNTS, channels(words))
                        .and(ANALOG, channels(words))));
  }

  private static List<Long> channels(Words words) {
    return IntStream.range(0, CHANNELS).mapToObj(i -> words.number(0, MAX)).toList();
  }

  private void setClock(long seconds) throws LinkException, Refusal {
    long sentAt = context.ticker().nanos();
    setTiming(
        "-1 -1 " + seconds + " -1",
        now ->
            isWithin(
                now.clock,
                seconds,
                1 + Duration.ofNanos(context.ticker().nanos() - sentAt).toSeconds()));
  }

  /** For a number that the unit goes on counting. */
  private static boolean isWithin(long reported, long sent, long steps) {
    return ((reported - sent) & MAX) <= steps;
  }

  /** On LAN the unit has no way to say that it ignored the command, so the reading must show it. */
  private void setTiming(String arguments, Predicate<Timing> tookEffect)
      throws LinkException, Refusal {
    polls.change(
        POINTS,
        () -> {
          // On LAN a last argument says how long to wait before applying them.
          unit.set("log-time-set " + arguments + (unit.isSerial() ? "" : " 0"));
          Timing timing = unit.require("log-time-get", this::parse);
          show(timing);
          if (!tookEffect.test(timing)) {
            throw new Refusal(
                Status.BAD_INVALID_STATE,
                "The unit took the setting but reports another. Is its log on?");
          }
        });
  }

  private void readTiming() throws LinkException, Refusal {
    show(unit.askTentatively("log-time-get", this::parse));
  }

  private Timing parse(Words words) {
    var timing =
        new Timing(
            words.integer(-SLOTS, SLOTS),
            words.number(0, MAX),
            words.number(0, MAX),
            words.number(0, MAX));
    words.take(unit.isSerial() ? 0 : 1);
    return timing;
  }

  private void show(Timing timing) {
    context.publish(SLOT, Math.abs(timing.slot));
    context.publish(SLOT_IS_NEXT, timing.slot < 0);
    context.publish(WRITES, timing.writes);
    context.publish(CLOCK, timing.clock);
    context.publish(BASE_TIME, timing.baseTime);
  }
}
