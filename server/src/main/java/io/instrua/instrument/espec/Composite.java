package io.instrua.instrument.espec;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Several settings that one command sets together. To change one, the others must be sent as they
 * are now, and just after a setting the chamber may still report them as they were.
 */
final class Composite<T> {
  /** Asks for all of them, and publishes them. */
  interface Source<T> {
    T read() throws LinkException, Refusal;
  }

  private final Chamber chamber;
  private final Source<T> source;
  private final Query query;
  private final Deadline lag;
  private @Nullable T accepted;

  Composite(Schedule schedule, Collection<? extends Point<?>> points, Source<T> source) {
    this.chamber = schedule.chamber();
    this.source = source;
    this.lag = schedule.deadline();
    this.query = schedule.every(Schedule.Pace.SETTINGS, points, source::read);
  }

  Query query() {
    return query;
  }

  T current() throws LinkException, Refusal {
    return accepted != null && lag.isPending() ? accepted : source.read();
  }

  void set(T values, String command) throws LinkException, Refusal {
    chamber.set(command);
    accepted = values;
    lag.start();
    query.follow();
  }
}
