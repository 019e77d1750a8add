package io.instrua.history;

import io.instrua.model.Event;
import io.instrua.model.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The bounded queue before the writer. What does not fit is counted, and leaves a hole. */
final class Intake {
  static final int MAX_SAMPLES = 200_000;
  static final int MAX_EVENTS = 10_000;

  /** Text and arrays take the room of as many samples as they take memory. */
  private static final int CHARACTERS_PER_SAMPLE = 32;

  record Entry(String point, Reading reading) {}

  record Batch(List<Entry> samples, List<Event> events) {
    int size() {
      return samples.size() + events.size();
    }
  }

  /** A point's samples that found no room: when the first came, and the last, which still holds. */
  private record Overflow(long since, Reading latest, boolean isHole) {}

  private final Runnable hurry;
  private final Map<String, Overflow> overflows = new HashMap<>();
  private List<Entry> samples = new ArrayList<>();
  private List<Event> events = new ArrayList<>();
  private int load;
  private long dropped;

  /**
   * @param hurry called when the queue begins to fill
   */
  Intake(Runnable hurry) {
    this.hurry = hurry;
  }

  synchronized void offer(String point, Reading reading) {
    if (load >= MAX_SAMPLES) {
      Overflow earlier = overflows.get(point);
      if (earlier == null) {
        overflows.put(point, new Overflow(reading.time(), reading, false));
      } else {
        overflows.put(point, new Overflow(earlier.since, reading, true));
        dropped++;
      }
      return;
    }
    samples.add(new Entry(point, reading));
    int before = load;
    load += weight(reading.value());
    if (before < MAX_SAMPLES / 4 && load >= MAX_SAMPLES / 4) {
      hurry.run();
    }
  }

  synchronized void offer(Event event) {
    if (events.size() >= MAX_EVENTS) {
      dropped++;
      return;
    }
    events.add(event);
    if (events.size() == MAX_EVENTS / 4) {
      hurry.run();
    }
  }

  synchronized Batch drain() {
    overflows.forEach(
        (point, overflow) -> {
          if (overflow.isHole) {
            samples.add(new Entry(point, Reading.bad(overflow.since, Status.BAD_DATA_LOST)));
          }
          samples.add(new Entry(point, overflow.latest));
        });
    overflows.clear();
    var batch = new Batch(samples, events);
    samples = new ArrayList<>();
    events = new ArrayList<>();
    load = 0;
    return batch;
  }

  synchronized long dropped() {
    return dropped;
  }

  private static int weight(@Nullable Object value) {
    if (value instanceof List<?> elements) {
      return 1 + elements.stream().mapToInt(Intake::weight).sum();
    }
    return value instanceof String text ? 1 + text.length() / CHARACTERS_PER_SAMPLE : 1;
  }
}
