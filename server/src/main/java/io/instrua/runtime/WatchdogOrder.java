package io.instrua.runtime;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * A failsafe's request that the driver keep the instrument's own watchdog armed. The driver finds
 * it with {@link DriverContext#service}.
 *
 * @param safe what the watchdog's action must agree with
 * @param problem takes the reason why the watchdog is not armed, or an empty text once it is
 */
public record WatchdogOrder(Duration timeout, List<Operation> safe, Consumer<String> problem) {}
