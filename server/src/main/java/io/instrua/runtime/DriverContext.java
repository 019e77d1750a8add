package io.instrua.runtime;

import io.instrua.link.LinkException;
import io.instrua.link.Network;
import io.instrua.link.Port;
import io.instrua.link.Ticker;
import io.instrua.model.EventType;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.Values;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** What the runtime offers a driver. Use it on the instrument's thread only. */
public interface DriverContext {
  /** Long work, such as a program upload. */
  interface Job {
    void run() throws LinkException;
  }

  String name();

  Port port();

  Ticker ticker();

  Network network();

  /** The instrument's {@code poll} setting: the period of its quickest poll. */
  Duration pollPeriod();

  /** If so, the driver must send no setting, not even one of its own accord. */
  boolean isReadOnly();

  /** The whole model, with the configured alarms. */
  Model model();

  /** The point's label from the configuration, or else its path. */
  String label(Point<?> point);

  /** A folder of this instrument's own for what must outlast a restart. It may not exist yet. */
  Path stateDirectory();

  /** What a feature offers, from {@link Driver#start} on. */
  <S> Optional<S> service(Class<S> type);

  /** Shows what the instrument reported as Good, stamped with the time when that arrived. */
  <T> void publish(Point<T> point, T value);

  /** Shows a value with a status that is not Bad. */
  <T> void publish(Point<T> point, T value, Status status);

  /**
   * Shows a Bad status in place of a value. A point that is {@link Status#BAD_NOT_SUPPORTED} stays
   * so while the link is down.
   */
  void withhold(Point<?> point, Status status);

  /** The instrument does not report this setting now: shows the last known value as Uncertain. */
  void keepLastKnown(Point<?> point);

  <T> Sample<T> sample(Point<T> point);

  /** Says whether a point that is declared writable can be written on this very unit. */
  void setWritable(Point<?> point, boolean writable);

  /** Sets DeviceHealth for as long as the link is up. It is NORMAL until this is called. */
  void health(DeviceHealth health);

  /** Raises an event, stamped with the time when its cause arrived. */
  void raise(EventType type, String message, Values details);

  /** Puts a problem into Link.LastError, and into the log unless it is the same as the last. */
  void report(String problem);

  /** While the driver is built: offers the rest of the server more than tags, on any thread. */
  <S> void provide(Class<S> type, S service);

  /** Handles arrivals, and nothing else, for a short time. */
  void waitFor(Duration time) throws LinkException;

  /**
   * Runs a job after the present handler has returned. The driver sees to it that there is one at a
   * time. The job always runs, even if the link is lost first, so that it can record its outcome.
   */
  void startJob(Job job);

  /**
   * Called by a job between its steps: lets waiting commands and due polls run.
   *
   * @throws LinkException if the link is lost, or the server is stopping
   */
  void yieldTurn() throws LinkException;
}
