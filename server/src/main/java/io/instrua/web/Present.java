package io.instrua.web;

import io.instrua.history.Health;
import io.instrua.link.Port;
import io.instrua.model.Point;
import io.instrua.model.Sample;
import io.instrua.model.ValueType;
import io.instrua.runtime.Common;
import io.instrua.runtime.Instrument;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the page asks for each second: every instrument's health, and the values of those on screen.
 * Times are milliseconds since 1970.
 *
 * @param clients null if the viewer may not see them
 */
record Present(
    long time,
    String version,
    String endpoint,
    boolean hasHistory,
    @Nullable String historyProblem,
    List<Summary> instruments,
    List<ActiveAlarm> alarms,
    @Nullable List<Session> clients) {

  private static final int MOST_WATCHED = 64;
  private static final int LONGEST_TEXT = 500;

  /**
   * @param revision changes when the instrument's model may have
   * @param detail null unless the instrument is watched
   */
  record Summary(
      String name,
      String revision,
      String product,
      String line,
      String health,
      String tone,
      String lastError,
      @Nullable Detail detail) {}

  /**
   * @param values in the model's order: a Good value as it is, any other as a {@link Doubt}
   */
  record Detail(
      List<Object> values,
      @Nullable ProgramCurve program,
      long requests,
      long timeouts,
      long badFrames,
      long reconnects,
      double roundTripMs,
      @Nullable Long pollAgeMs,
      int queueDepth) {}

  record Doubt(String status, @Nullable Object value, long since) {}

  record Session(
      String application,
      String user,
      String address,
      String security,
      long since,
      int subscriptions,
      int items) {}

  static Present of(View view, Request request) throws Rejection {
    Set<String> watched = Set.copyOf(request.list("watch", MOST_WATCHED));
    Sources sources = view.sources();
    List<Instrument> instruments = view.instruments();
    return new Present(
        sources.now().toEpochMilli(),
        sources.version(),
        sources.endpoint(),
        sources.history().isPresent(),
        view.historyHealth().map(Health::problem).orElse(null),
        instruments.stream()
            .map(
                each -> summary(each, watched.contains(each.name()) ? detail(sources, each) : null))
            .toList(),
        ActiveAlarm.seenIn(view),
        view.clients().map(all -> all.stream().map(Present::session).toList()).orElse(null));
  }

  /** A text's last known value, cut to a length that a page or a label can hold. */
  static String text(Instrument instrument, Point<String> point) {
    return cut(Objects.requireNonNullElse(instrument.cell(point).sample().value(), ""));
  }

  private static Summary summary(Instrument instrument, @Nullable Detail detail) {
    Condition condition = Condition.of(instrument);
    OptionalInt address = instrument.plan().blueprint().address();
    return new Summary(
        instrument.name(),
        Tags.revision(instrument),
        (text(instrument, Common.MANUFACTURER) + " " + text(instrument, Common.MODEL)).strip(),
        instrument.plan().line() + (address.isPresent() ? ", address " + address.getAsInt() : ""),
        condition.words(),
        condition.tone(),
        text(instrument, Common.LAST_ERROR),
        detail);
  }

  private static Detail detail(Sources sources, Instrument instrument) {
    Port.Statistics statistics = instrument.port().statistics();
    return new Detail(
        instrument.cells().stream().map(cell -> shown(cell.sample())).toList(),
        sources.programs().apply(instrument).orElse(null),
        statistics.requests(),
        statistics.timeouts(),
        statistics.badFrames(),
        instrument.reconnects(),
        statistics.roundTrip().toNanos() / 1e6,
        instrument.pollAge().map(Duration::toMillis).orElse(null),
        instrument.queueDepth());
  }

  private static Session session(Client client) {
    return new Session(
        cut(client.application()),
        client.user(),
        client.address(),
        client.security(),
        client.since().toEpochMilli(),
        client.subscriptions(),
        client.items());
  }

  private static Object shown(Sample<?> sample) {
    Object value = sample.value() == null ? null : plain(sample.value());
    return value != null && sample.status().isGood()
        ? value
        : new Doubt(sample.status().label(), value, sample.time().toEpochMilli());
  }

  private static Object plain(Object value) {
    if (value instanceof Number || value instanceof Boolean) {
      return value;
    }
    if (value instanceof Instant time) {
      return time.toEpochMilli();
    }
    return value instanceof Enum<?> constant ? ValueType.label(constant) : cut(value.toString());
  }

  private static String cut(String text) {
    return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "…";
  }
}
