package io.instrua.history;

import static io.instrua.history.Rig.span;
import static io.instrua.history.Rig.texts;
import static io.instrua.history.Rig.time;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.history.Derived.Origin;
import io.instrua.model.Event;
import io.instrua.model.EventType;
import io.instrua.model.Field;
import io.instrua.model.Role;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.ValueType;
import io.instrua.model.Values;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueryTest {
  private static final ValueType<Role> ROLE = ValueType.enumeration("Role", Role.class);

  private Rig rig;

  /** 10 from second 10, 30 from 15, 20 from 20, no link from 45, 50 from 70 until now, 100. */
  @BeforeEach
  void record(@TempDir Path folder) {
    rig = new Rig(folder.resolve("a folder? 100%")).start();
    rig.at(10).put(10.0).at(15).put(30.0).at(20).put(20.0).at(30).put(20.0);
    rig.at(45).put("A.X", 20.0, Status.UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE);
    rig.at(70).put(50.0).at(100);
  }

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  private List<Derived> processed(Aggregate aggregate, Span span, int seconds) {
    return rig.series().processed(aggregate, span, Duration.ofSeconds(seconds)).take(100_000);
  }

  private String processedText(Aggregate aggregate, Span span, int seconds) {
    return String.join(
        " ", processed(aggregate, span, seconds).stream().map(d -> Rig.text(d.sample())).toList());
  }

  @Test
  void aSpanIncludesItsStartAndNotItsEnd() {
    assertThat(texts(rig.series().raw(span(15, 70))))
        .containsExactly("15=30.0", "20=20.0", "45=20.0?");
    assertThat(texts(rig.series().raw(span(70, 15))))
        .containsExactly("70=50.0", "45=20.0?", "20=20.0");
    assertThat(texts(rig.series().raw(span(15, 15)))).containsExactly("15=30.0");
    assertThat(texts(rig.series().raw(span(16, 16)))).isEmpty();
    assertThat(texts(rig.series("No.Such").raw(Span.ALL))).isEmpty();
  }

  @Test
  void boundsAreTheNearestSamplesOnOrOutsideTheEnds() {
    Series series = rig.series();
    assertThat(texts(series.rawWithBounds(span(15, 20)))).containsExactly("15=30.0", "20=20.0");
    assertThat(texts(series.rawWithBounds(span(16, 17)))).containsExactly("15=30.0", "20=20.0");
    assertThat(texts(series.rawWithBounds(span(17, 11))))
        .containsExactly("20=20.0", "15=30.0", "10=10.0");
    assertThat(texts(series.rawWithBounds(span(5, 12))))
        .containsExactly("5=Bad_BoundNotFound", "10=10.0", "15=30.0");
    assertThat(texts(series.rawWithBounds(span(80, 90))))
        .containsExactly("70=50.0", "90=Bad_BoundNotFound");
    assertThat(texts(series.rawWithBounds(Span.onFrom(time(70)))))
        .containsExactly("70=50.0", "71=Bad_BoundNotFound");
  }

  @Test
  void aValueHoldsUntilTheNextButNotInAHoleNorBeyondNow() {
    assertThat(List.of(5, 10, 12, 44, 45, 60, 100, 101).stream().map(rig::valueAt))
        .containsExactly(
            "5=Bad_NoData",
            "10=10.0",
            "12=10.0",
            "44=20.0",
            "45=20.0?",
            "60=Bad_NoData",
            "100=50.0",
            "101=Bad_NoData");
    assertThat(rig.series().at(time(10)).origin()).isEqualTo(Origin.RAW);
    assertThat(rig.series().at(time(12)).origin()).isEqualTo(Origin.INTERPOLATED);
  }

  @Test
  void aggregatesLeaveHolesOut() {
    Span span = span(0, 90);
    String rest = " 20=20.0 30=20.0 40=20.0? 50=Bad_NoData 60=Bad_NoData 70=50.0 80=50.0";
    assertThat(processedText(Aggregate.AVERAGE, span, 10)).isEqualTo("0=Bad_NoData 10=20.0" + rest);
    assertThat(processedText(Aggregate.MINIMUM, span, 10)).isEqualTo("0=Bad_NoData 10=10.0" + rest);
    assertThat(processedText(Aggregate.MAXIMUM, span, 10)).isEqualTo("0=Bad_NoData 10=30.0" + rest);
    assertThat(processedText(Aggregate.COUNT, span, 10))
        .isEqualTo("0=Bad_NoData 10=2 20=1 30=0 40=0? 50=Bad_NoData 60=Bad_NoData 70=1 80=0");
    assertThat(processedText(Aggregate.INTERPOLATIVE, span(12, 80), 20))
        .isEqualTo("12=10.0 32=20.0 52=Bad_NoData 72=50.0");
    // 10 for 1 s and 30 for 4 s; then 20 for 5 s and 50 for 10 s around the hole.
    assertThat(processedText(Aggregate.TIME_AVERAGE, span(14, 19), 0)).isEqualTo("14=26.0");
    assertThat(processedText(Aggregate.TIME_AVERAGE, span(40, 80), 0)).isEqualTo("40=40.0?");
  }

  @Test
  void backwardsAnIntervalIncludesItsLaterEnd() {
    assertThat(processedText(Aggregate.COUNT, span(20, 7), 5)).isEqualTo("20=1 15=1 10=1");
    assertThat(processedText(Aggregate.MAXIMUM, span(20, 10), 5)).isEqualTo("20=20.0 15=30.0");
    assertThat(processedText(Aggregate.INTERPOLATIVE, span(72, 0), 20))
        .isEqualTo("72=50.0 52=Bad_NoData 32=20.0 12=10.0");
  }

  @Test
  void resultsSayHowTheyCameAbout() {
    assertThat(processed(Aggregate.MINIMUM, span(10, 35), 10))
        .extracting(d -> d.origin() + " " + d.isPartial())
        .containsExactly("RAW false", "RAW false", "INTERPOLATED true");
    assertThat(processed(Aggregate.MAXIMUM, span(5, 20), 0).get(0))
        .isEqualTo(new Derived(Sample.good(30.0, time(5)), Origin.CALCULATED, true, false));
    rig.at(101).put(10.0).at(102);
    assertThat(processed(Aggregate.MINIMUM, span(0, 200), 0).get(0).isRepeated()).isTrue();
  }

  @Test
  void aTrendKeepsHeldValuesAndMarksHoles() {
    assertThat(rig.series().trend(time(0), time(120), 6))
        .containsExactly(
            new Bucket(time(0), new Bucket.Extent(10, 30, 30), true),
            new Bucket(time(20), new Bucket.Extent(20, 20, 20), false),
            new Bucket(time(40), new Bucket.Extent(20, 20, 20), true),
            new Bucket(time(60), new Bucket.Extent(50, 50, 50), true),
            new Bucket(time(80), new Bucket.Extent(50, 50, 50), false),
            new Bucket(time(100), new Bucket.Extent(50, 50, 50), false));
    assertThat(rig.series().trend(Span.ALL.start(), Span.ALL.end(), Integer.MAX_VALUE))
        .hasSize(Series.MOST_BUCKETS);
    assertThat(rig.series().trend(time(5), time(0), 10)).isEmpty();
  }

  @Test
  void anySpanOfALongRecordEqualsTheListThatWentIn() {
    var random = new Random(6);
    List<Sample<?>> written = new ArrayList<>();
    for (int second = 100; second < 10_100; second++) {
      double value = random.nextDouble();
      rig.at(second).put("A.Long", value);
      written.add(Sample.good(value, time(second)));
    }
    Series series = rig.series("A.Long");
    for (int i = 0; i < 40; i++) {
      int from = random.nextInt(9000);
      int to = from + 1 + random.nextInt(9999 - from);
      assertThat(series.raw(span(100 + from, 100 + to)).take(20_000))
          .isEqualTo(written.subList(from, to));
      List<Sample<?>> reversed = new ArrayList<>(written.subList(from + 1, to + 1));
      Collections.reverse(reversed);
      assertThat(series.raw(span(100 + to, 100 + from)).take(20_000)).isEqualTo(reversed);
    }
    for (Span span : List.of(span(100, 10_097), span(10_097, 100))) {
      assertThat(series.processed(Aggregate.COUNT, span, Duration.ofSeconds(2)).take(20_000))
          .hasSize(4999)
          .extracting(derived -> (Object) derived.sample().value())
          .containsOnly(2, 1)
          .containsOnlyOnce(1)
          .endsWith(1);
    }
  }

  @Test
  void aCursorGoesOnWhileItsTailIsSealed() {
    Cursor<Sample<?>> cursor = rig.series().raw(Span.ALL);
    assertThat(cursor.take(2)).hasSize(2);
    for (int second = 100; second < 1100; second++) {
      rig.at(second).put((double) second);
    }
    rig.flush();
    assertThat(cursor.take(5000)).hasSize(1003).doesNotHaveDuplicates();
  }

  @Test
  void valuesComeBackWithTheirTypes() {
    Map<ValueType<?>, Object> values =
        Map.of(
            ValueType.BOOLEAN,
            true,
            ValueType.BYTE,
            255,
            ValueType.UINT32,
            0xFFFF_FFFFL,
            ValueType.INT32,
            -7,
            ValueType.STRING,
            "温度 'x'",
            ValueType.DATE_TIME,
            time(3),
            ValueType.UINT16.arrayOf(4),
            List.of(1, 65535),
            ROLE,
            Role.OPERATOR);
    values.forEach((type, value) -> rig.put("T." + type, value));
    Archive archive = rig.flush().history.archive();
    values.forEach(
        (type, value) ->
            assertThat(archive.series("T." + type, type).raw(Span.ALL).take(9))
                .containsExactly(Sample.good(value, time(100))));
    assertThat(texts(archive.series("T.String", ValueType.DOUBLE).raw(Span.ALL)))
        .containsExactly("100=Bad_TypeMismatch");
  }

  @Test
  void aDeadbandHidesSmallMovesButNoChangeOfStatus() {
    Recorder recorder = rig.history.recorder("A.D", 0.1);
    double[] values = {25.0, 25.1, 24.9, 25.2, 25.3};
    for (int i = 0; i < values.length; i++) {
      recorder.record(Sample.good(values[i], time(i)));
    }
    recorder.record(new Sample<>(25.3, Status.UNCERTAIN_LAST_USABLE_VALUE, time(6)));
    assertThat(texts(rig.series("A.D").raw(Span.ALL)))
        .containsExactly("0=25.0", "3=25.2", "6=25.3?");
  }

  @Test
  void eventsComeBackWholeAndInOrder() {
    Field<Role> who = Field.of("Who", ROLE, "Who it was.");
    EventType type = EventType.of("TestEventType", 300, "A test.", who);
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < 900; i++) {
      events.add(
          new Event(
              UUID.randomUUID(),
              time(i / 300),
              i % 3 == 0 ? "A" : "B",
              type,
              300,
              "No. " + i,
              Values.of(who, Role.ENGINEER)));
    }
    events.forEach(rig.history::record);
    Archive archive = rig.flush().history.archive();
    assertThat(archive.events(null, span(0, 2)).map(e -> e.as(type)).take(2000))
        .isEqualTo(events.subList(0, 600));
    List<Event> ofB = new ArrayList<>(events.subList(300, 900));
    ofB.removeIf(event -> event.instrument().equals("A"));
    Collections.reverse(ofB);
    assertThat(archive.events("B", span(2, 0)).map(e -> e.as(type)).take(2000)).isEqualTo(ofB);
    assertThat(archive.latestEvents(2))
        .extracting(StoredEvent::message)
        .containsExactly("No. 899", "No. 898");
  }
}
