package io.instrua.web;

import io.instrua.history.History;
import io.instrua.model.Point;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Plant;
import io.instrua.runtime.alarm.Alarms;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * All that the page shows. It only reads them, and only while somebody looks.
 *
 * @param endpoint the OPC UA server's URL
 * @param history empty if history is off
 * @param isRecorded whether history keeps a point
 */
public record Sources(
    String version,
    String endpoint,
    Plant plant,
    Alarms serverAlarms,
    Optional<History> history,
    BiPredicate<Instrument, Point<?>> isRecorded,
    Function<Instrument, Optional<ProgramCurve>> programs,
    Supplier<List<Client>> clients) {

  Instant now() {
    return plant.environment().ticker().now();
  }
}
