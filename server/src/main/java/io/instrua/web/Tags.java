package io.instrua.web;

import io.instrua.model.Command;
import io.instrua.model.Group;
import io.instrua.model.Member;
import io.instrua.model.Point;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import io.instrua.runtime.Instrument;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An instrument's points as the model declares them, from which the page lays itself out. */
record Tags(String revision, List<Tag> points) {
  private static final int MOST_FOUND = 40;
  private static final int MOST_WORDS = 8;

  /** Tells this run's revisions from those of an earlier one. */
  private static final String RUN = Long.toHexString(System.currentTimeMillis());

  /**
   * @param label null unless the configuration gives one
   * @param unit null unless it is analogue; empty for raw counts
   * @param principal whether it is a measurement, setpoint, mode or I/O
   * @param states an enumeration's names
   */
  record Tag(
      String path,
      @Nullable String label,
      String description,
      String type,
      @Nullable String unit,
      List<String> states,
      boolean principal,
      boolean hasTrend) {}

  record Found(
      String instrument,
      String path,
      @Nullable String label,
      String description,
      boolean isMethod) {}

  /**
   * @param total of matches, of which only the best are listed
   */
  record Results(int total, List<Found> found) {}

  static Tags of(View view, Request request) throws Rejection {
    Instrument instrument = view.instrument(request.text("instrument"));
    List<Tag> tags = new ArrayList<>();
    for (Point<?> point : instrument.model().points()) {
      Unit unit = point.unit();
      tags.add(
          new Tag(
              point.path(),
              instrument.plan().labels().get(point.path()),
              point.description(),
              point.type().toString(),
              unit == null ? null : symbol(unit),
              point.type().labels(),
              point.isRecorded(),
              hasTrend(view, instrument, point)));
    }
    return new Tags(revision(instrument), tags);
  }

  static String revision(Instrument instrument) {
    return RUN + Integer.toHexString(System.identityHashCode(instrument));
  }

  static boolean hasTrend(View view, Instrument instrument, Point<?> point) {
    ValueType<?> type = point.type();
    boolean isDrawable =
        type.isNumber() || type.equals(ValueType.BOOLEAN) || !type.labels().isEmpty();
    return isDrawable && !type.isArray() && view.sources().isRecorded().test(instrument, point);
  }

  /** Finds what holds every word: first in its NodeId or label, then with its description. */
  static Results search(View view, Request request) {
    List<String> words =
        Stream.of(request.text("q").toLowerCase(Locale.ROOT).replace("ns=2;s=", "").split("\\s+"))
            .filter(word -> !word.isEmpty())
            .limit(MOST_WORDS)
            .toList();
    List<Found> named = new ArrayList<>();
    List<Found> described = new ArrayList<>();
    int total = 0;
    for (Instrument instrument : words.isEmpty() ? List.<Instrument>of() : view.instruments()) {
      for (Member member : instrument.model().members()) {
        String label = instrument.plan().labels().get(member.path());
        String names = instrument.name() + "." + member.path() + (label == null ? "" : " " + label);
        boolean isNamed = holdsAll(names, words);
        if (member instanceof Group
            || !(isNamed || holdsAll(names + " " + member.description(), words))) {
          continue;
        }
        total++;
        List<Found> rank = isNamed ? named : described;
        if (rank.size() < MOST_FOUND) {
          rank.add(
              new Found(
                  instrument.name(),
                  member.path(),
                  label,
                  member.description(),
                  member instanceof Command));
        }
      }
    }
    return new Results(
        total, Stream.concat(named.stream(), described.stream()).limit(MOST_FOUND).toList());
  }

  private static String symbol(Unit unit) {
    return unit.equals(Unit.ONE) ? "" : unit.symbol();
  }

  private static boolean holdsAll(String text, List<String> words) {
    return words.stream().allMatch(text.toLowerCase(Locale.ROOT)::contains);
  }
}
