package io.instrua.app;

import io.instrua.config.Spreadsheet;
import io.instrua.history.Archive;
import io.instrua.history.Cursor;
import io.instrua.history.Series;
import io.instrua.history.Span;
import io.instrua.history.StoredEvent;
import io.instrua.model.Range;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.ValueType;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** Writes history as CSV, row by row, in the order of time. */
final class HistoryCsv {
  /** Stands in place of an instrument for the server's own events. */
  static final String SERVER = "Server";

  private static final Duration PROGRESS_PERIOD = Duration.ofSeconds(2);
  private static final int ROWS_BETWEEN_LOOKS = 4096;

  /** A running server is never this far behind with its file. */
  private static final Duration SILENCE = Duration.ofSeconds(10);

  /**
   * @param type null if the configuration no longer has the point
   */
  record Column(String name, @Nullable ValueType<?> type) {}

  private record Head(Sample<?> sample, int column, Cursor<Sample<?>> rest) {}

  private final PrintWriter out;
  private final PrintWriter progress;
  private final Clock clock;
  private final DateTimeFormatter times;
  private final CSVPrinter csv;
  private long rows;
  private Instant reportedAt;
  private boolean isLong;

  /**
   * @param clock its zone is that of the times written
   */
  HistoryCsv(PrintWriter out, PrintWriter progress, Clock clock) throws IOException {
    this.out = out;
    this.progress = progress;
    this.clock = clock;
    this.times =
        DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT)
            .withZone(clock.getZone());
    this.csv =
        new CSVPrinter(
            new BufferedWriter(out), CSVFormat.RFC4180.builder().setRecordSeparator('\n').get());
    this.reportedAt = clock.instant();
  }

  void samples(Archive archive, List<Column> columns, Span span) throws IOException {
    csv.printRecord("Time", "Point", "Value", "Status");
    var heads =
        new PriorityQueue<Head>(
            Comparator.<Head, Instant>comparing(head -> head.sample.time())
                .thenComparingInt(Head::column));
    for (int i = 0; i < columns.size(); i++) {
      advance(heads, i, samples(archive, columns.get(i), span));
    }
    for (Head head = heads.poll(); head != null; head = heads.poll()) {
      Sample<?> sample = head.sample;
      row(
          sample.time(),
          columns.get(head.column).name,
          cell(sample.value()),
          sample.status().label());
      advance(heads, head.column, head.rest);
    }
    finish();
  }

  /**
   * @param instruments empty for all
   */
  void events(Archive archive, Set<String> instruments, Span span) throws IOException {
    csv.printRecord("Time", "Instrument", "Type", "Severity", "Message", "Details");
    Cursor<StoredEvent> events = archive.events(null, span);
    for (StoredEvent event = events.next(); event != null; event = events.next()) {
      String source = event.instrument().isEmpty() ? SERVER : event.instrument();
      if (instruments.isEmpty() || instruments.contains(source)) {
        String details =
            event.details().entrySet().stream()
                // That time stands for none, as in the shelving of an alarm that is not shelved.
                .filter(detail -> !Instant.EPOCH.equals(detail.getValue()))
                .map(detail -> detail.getKey() + ": " + text(detail.getValue()))
                .collect(Collectors.joining(", "));
        row(
            event.time(),
            source,
            event.type(),
            Integer.toString(event.severity()),
            cell(event.message()),
            cell(details));
      }
    }
    finish();
  }

  /** With the value in force at the start, and the hole that a killed server has not yet stored. */
  private Cursor<Sample<?>> samples(Archive archive, Column column, Span span) {
    Series series = archive.series(column.name, column.type);
    Instant end = archive.recordedUntil();
    List<Sample<?>> first =
        series
            .lastSample(span.start())
            .filter(held -> held.time().isBefore(span.start()) && !span.start().isAfter(end))
            .<Sample<?>>map(held -> new Sample<>(held.value(), held.status(), span.start()))
            .stream()
            .toList();
    boolean endsInSpan = !end.isBefore(span.start()) && end.isBefore(span.end());
    boolean isCutOff =
        endsInSpan
            && end.plus(SILENCE).isBefore(clock.instant())
            && series.lastSample(end).filter(last -> !last.status().isBad()).isPresent();
    List<Sample<?>> last = isCutOff ? List.of(Sample.bad(Status.BAD_DATA_LOST, end)) : List.of();
    return Cursor.over(first).followedBy(series.raw(span)).followedBy(Cursor.over(last));
  }

  private static void advance(PriorityQueue<Head> heads, int column, Cursor<Sample<?>> rest) {
    Sample<?> next = rest.next();
    if (next != null) {
      heads.add(new Head(next, column, rest));
    }
  }

  private void row(Instant time, String... cells) throws IOException {
    csv.print(times.format(time));
    csv.printRecord((Object[]) cells);
    if (++rows % ROWS_BETWEEN_LOOKS != 0) {
      return;
    }
    if (out.checkError()) {
      throw new IOException("The output could not be written in full.");
    }
    if (clock.instant().isAfter(reportedAt.plus(PROGRESS_PERIOD))) {
      reportedAt = clock.instant();
      isLong = true;
      progress.println(String.format(Locale.ROOT, "%,d rows, up to %s", rows, times.format(time)));
    }
  }

  private void finish() throws IOException {
    csv.flush();
    if (rows == 0) {
      progress.println("History has nothing for this time.");
    } else if (isLong) {
      progress.println(String.format(Locale.ROOT, "%,d rows in all", rows));
    }
  }

  private String cell(@Nullable Object value) {
    String text = text(value);
    return value instanceof Number ? text : Spreadsheet.text(text);
  }

  private String text(@Nullable Object value) {
    if (value instanceof Double number) {
      return Range.plain(number);
    }
    if (value instanceof Enum<?> constant) {
      return ValueType.label(constant);
    }
    if (value instanceof List<?> elements) {
      return elements.stream().map(this::text).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Instant time) {
      return times.format(time);
    }
    return value == null ? "" : value.toString();
  }
}
