package io.instrua.probe;

import io.instrua.link.Endpoint;
import io.instrua.link.Network;
import io.instrua.link.Ticker;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Tries the guesses of each type of instrument at one place, likeliest first, until one answers.
 */
public final class Search {
  private static final int USUAL_RANK = 5;
  private static final int MAX_LOSSES = 3;

  /** What answered, and where. */
  public record Found(String type, Endpoint line, List<Finding> instruments) {}

  private record Attempt(String type, Guess guess, Place.Way way) {
    int rank() {
      return guess.rank() + way.rank();
    }
  }

  private final List<Attempt> attempts;
  private final int leftOut;
  private final Sightings sightings;
  private final Map<Endpoint, Integer> losses = new HashMap<>();
  private boolean opened;

  /**
   * @param thorough whether to try the unlikely combinations too
   */
  public Search(List<Probeable> kinds, Place place, boolean thorough) {
    List<Attempt> all = new ArrayList<>();
    for (Probeable kind : kinds) {
      Set<List<Object>> distinct = new HashSet<>();
      for (Guess guess : kind.probe().guesses()) {
        for (Place.Way way : place.ways(guess.reach())) {
          if (distinct.add(List.of(guess.what(), way.endpoint()))) {
            all.add(new Attempt(kind.name(), guess, way));
          }
        }
      }
    }
    // Among equals, those with the same line settings stay together.
    List<Endpoint> order =
        all.stream().map(attempt -> attempt.way().endpoint()).distinct().toList();
    attempts =
        all.stream()
            .filter(attempt -> thorough || attempt.rank() <= USUAL_RANK)
            .sorted(
                Comparator.comparingInt(Attempt::rank)
                    .thenComparingInt(attempt -> attempt.way().rank())
                    .thenComparingInt(attempt -> order.indexOf(attempt.way().endpoint())))
            .toList();
    leftOut = all.size() - attempts.size();
    sightings = new Sightings(text -> withoutSecrets(kinds, text));
  }

  /** Whether none of the types can be at such a place. */
  public boolean isEmpty() {
    return attempts.isEmpty();
  }

  /**
   * @param timeout how long to wait for each reply
   */
  public Optional<Found> run(
      Network network, Ticker ticker, Duration timeout, Consumer<String> progress) {
    try (var wire =
        new Wire(network, ticker, timeout, sightings, text -> progress.accept("  " + text))) {
      for (int i = 0; i < attempts.size(); i++) {
        Attempt attempt = attempts.get(i);
        Endpoint endpoint = attempt.way().endpoint();
        if (open(wire, endpoint)) {
          progress.accept(
              String.format(
                  Locale.ROOT,
                  "[%d/%d] %s: %s, %s",
                  i + 1,
                  attempts.size(),
                  endpoint,
                  attempt.type(),
                  attempt.guess().what()));
          List<Finding> findings = greet(wire, attempt);
          if (!findings.isEmpty()) {
            wire.rest();
            return Optional.of(new Found(attempt.type(), endpoint, findings));
          }
        }
      }
      return Optional.empty();
    }
  }

  /** After a run that found nothing: what it saw, and what is left to try. */
  public List<String> explain() {
    List<String> lines = new ArrayList<>(sightings.explain());
    if (opened && leftOut > 0) {
      lines.add(
          "--thorough also tries the " + leftOut + " unlikely combinations that were left out.");
    }
    return lines;
  }

  private boolean open(Wire wire, Endpoint endpoint) {
    if (losses.getOrDefault(endpoint, 0) >= MAX_LOSSES) {
      return false;
    }
    try {
      wire.use(endpoint);
      opened = true;
      return true;
    } catch (IOException e) {
      losses.put(endpoint, MAX_LOSSES);
      sightings.failed(String.valueOf(e.getMessage()));
      return false;
    }
  }

  private List<Finding> greet(Wire wire, Attempt attempt) {
    try {
      wire.endWith(attempt.guess().terminator());
      return attempt.guess().greeting().ask(wire);
    } catch (IOException e) {
      losses.merge(attempt.way().endpoint(), 1, Integer::sum);
      sightings.lost(attempt.way().endpoint(), String.valueOf(e.getMessage()));
      wire.close();
      return List.of();
    }
  }

  private static String withoutSecrets(List<Probeable> kinds, String text) {
    String shown = text;
    for (Probeable kind : kinds) {
      shown = kind.probe().withoutSecrets(shown);
    }
    return shown;
  }
}
