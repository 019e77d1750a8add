package io.instrua.runtime;

import io.instrua.link.Dialect;
import io.instrua.model.Model;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * One instrument as its kind has understood the settings.
 *
 * @param model every member of the type's model, and any that the settings add
 * @param address on a bus; only instruments that have one can share a line
 * @param poll the default for the key of that name, as is {@code timeout}
 */
public record Blueprint(
    Model model,
    Dialect dialect,
    OptionalInt address,
    Duration poll,
    Duration timeout,
    Function<DriverContext, Driver> driver,
    Actuators actuators) {

  /** For an instrument that has nothing for a failsafe to act on. */
  public Blueprint(
      Model model,
      Dialect dialect,
      OptionalInt address,
      Duration poll,
      Duration timeout,
      Function<DriverContext, Driver> driver) {
    this(model, dialect, address, poll, timeout, driver, Actuators.NONE);
  }
}
