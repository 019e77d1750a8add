package io.instrua.instrument.espec;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.Role.ENGINEER;
import static io.instrua.model.ValueType.STRING;

import io.instrua.link.LinkException;
import io.instrua.link.Ticker;
import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.runtime.Handlers;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;

/** The chamber's own date and time of day, which have no time zone. */
final class Calendar implements Topic {
  private static final Point<String> DATE =
      Point.of("Clock.Date", STRING, "The chamber's date as 2026-03-04, from DATE?.");
  private static final Point<String> TIME =
      Point.of(
          "Clock.Time",
          STRING,
          "The chamber's time as 18:00:00 at this value's timestamp, from TIME?.");
  private static final Field<String> NEW_DATE = Field.of("Date", STRING, "Such as 2026-03-04.");
  private static final Field<String> NEW_TIME =
      Field.of("Time", STRING, "Such as 18:00 or 18:00:30.");
  private static final Command SET =
      Command.of(
              "Clock.Set",
              ENGINEER,
              CHANGES,
              "Sets the clock, with DATE and TIME. Refused while a stored program runs or a timer is on.")
          .taking(NEW_DATE, NEW_TIME);
  private static final Command SYNCHRONIZE =
      Command.of(
          "Clock.Synchronize",
          ENGINEER,
          CHANGES,
          "Sets the clock to the server's local time, with DATE and TIME.");

  private final Chamber chamber;
  private final Tags tags;
  private final Ticker ticker;
  private final List<Query> queries;

  Calendar(Schedule schedule) {
    chamber = schedule.chamber();
    tags = schedule.tags();
    ticker = schedule.context().ticker();
    queries =
        List.of(
            schedule.every(
                Schedule.Pace.SETTINGS,
                List.of(DATE),
                () -> tags.show(DATE, chamber.monitor("DATE?", Replies::date).toString())),
            schedule.every(
                Schedule.Pace.SETTINGS,
                List.of(TIME),
                () -> tags.show(TIME, Words.time(chamber.monitor("TIME?", Replies::time)))));
    queries.forEach(query -> query.needs(Capabilities::isNewSeries));
  }

  static void declare(Model.Builder model) {
    model
        .group("Clock", "The calendar that the timers go by. New series only.")
        .add(DATE, TIME, SET, SYNCHRONIZE);
  }

  @Override
  public void bind(Handlers handlers) {
    handlers.onCall(
        SET,
        arguments ->
            set(
                Words.clientDate(arguments.get(NEW_DATE))
                    .atTime(Words.clientTime(arguments.get(NEW_TIME)))));
    // The time goes out after the date and its pause.
    handlers.onCall(
        SYNCHRONIZE,
        none -> set(LocalDateTime.ofInstant(ticker.now().plusSeconds(1), ZoneId.systemDefault())));
  }

  private void set(LocalDateTime time) throws LinkException, Refusal {
    tags.require(DATE);
    chamber.set("DATE," + Words.date(time.toLocalDate()));
    queries.forEach(Query::follow);
    try {
      chamber.set("TIME," + Words.time(time.toLocalTime()));
    } catch (Refusal refusal) {
      throw new Refusal(refusal.status(), "Only the date was set. " + refusal.getMessage());
    }
  }
}
