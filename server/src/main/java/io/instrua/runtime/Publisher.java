package io.instrua.runtime;

import io.instrua.link.Arrival;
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

/** A driver's context: its way to the instrument's cells and to the runner. */
record Publisher(Instrument instrument, Runner runner) implements DriverContext {
  @Override
  public String name() {
    return instrument.name();
  }

  @Override
  public Port port() {
    return instrument.port();
  }

  @Override
  public Ticker ticker() {
    return instrument.environment().ticker();
  }

  @Override
  public Network network() {
    return instrument.environment().network();
  }

  @Override
  public Duration pollPeriod() {
    return instrument.plan().poll();
  }

  @Override
  public boolean isReadOnly() {
    return instrument.plan().readOnly();
  }

  @Override
  public <S> void provide(Class<S> type, S service) {
    instrument.provide(type, service);
  }

  @Override
  public Model model() {
    return instrument.model();
  }

  @Override
  public String label(Point<?> point) {
    return instrument.plan().label(point.path());
  }

  @Override
  public Path stateDirectory() {
    return instrument.stateDirectory();
  }

  @Override
  public <S> Optional<S> service(Class<S> type) {
    return instrument.service(type);
  }

  @Override
  public <T> void publish(Point<T> point, T value) {
    publish(point, value, Status.GOOD);
  }

  @Override
  public <T> void publish(Point<T> point, T value, Status status) {
    Arrival arrival = arrivalOf(point);
    instrument.cell(point).confirm(new Sample<>(value, status, arrival.time()), arrival.nanos());
  }

  @Override
  public void withhold(Point<?> point, Status status) {
    instrument.cell(point).withhold(status, arrivalOf(point).time());
  }

  @Override
  public void keepLastKnown(Point<?> point) {
    instrument.cell(point).keepLastKnown(arrivalOf(point).time());
  }

  @Override
  public <T> Sample<T> sample(Point<T> point) {
    return instrument.cell(point).sample();
  }

  @Override
  public void setWritable(Point<?> point, boolean writable) {
    instrument.cell(point).setWritable(writable);
  }

  @Override
  public void health(DeviceHealth health) {
    runner.link().setHealth(health);
  }

  @Override
  public void raise(EventType type, String message, Values details) {
    instrument.raise(type, port().lastArrival().time(), message, details);
  }

  @Override
  public void report(String problem) {
    runner.link().report(problem);
  }

  @Override
  public void waitFor(Duration time) throws LinkException {
    port().waitUntil(ticker().nanos() + time.toNanos());
  }

  @Override
  public void startJob(Job job) {
    runner.startJob(job);
  }

  @Override
  public void yieldTurn() throws LinkException {
    runner.yieldTurn();
  }

  /** A local point, such as a job's progress, can change with nothing having arrived. */
  private Arrival arrivalOf(Point<?> point) {
    return point.onLoss() == Point.OnLoss.KEPT ? Arrival.now(ticker()) : port().lastArrival();
  }
}
