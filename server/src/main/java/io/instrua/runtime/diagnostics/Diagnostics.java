package io.instrua.runtime.diagnostics;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shapes;
import io.instrua.link.Line;
import io.instrua.model.Model;
import io.instrua.runtime.Blueprint;
import io.instrua.runtime.Extension;
import io.instrua.runtime.Feature;
import io.instrua.runtime.Instrument;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gives every instrument the figures of its link, and a switch for its line's wire trace. */
public final class Diagnostics implements Extension {
  private static final Key<Boolean> TRACE =
      Key.withDefault(
          "trace", Shapes.bool(), false, "Write a wire trace of the line from the start.");

  private static final Model MODEL =
      Model.builder()
          .group("Link", "The connection between the server and the instrument.")
          .add(Figures.POINTS)
          .add(TraceSwitch.POINTS)
          .build();

  private final Map<Line, TraceSwitch> switches = new HashMap<>();

  @Override
  public List<Key<?>> keys() {
    return List.of(TRACE);
  }

  @Override
  public Optional<Feature> configure(Section settings, Blueprint blueprint, Model model) {
    boolean traced = settings.get(TRACE);
    return Optional.of(
        new Feature() {
          @Override
          public Model model() {
            return MODEL;
          }

          @Override
          public Runnable attach(Instrument instrument) {
            TraceSwitch trace = join(instrument, traced);
            var figures = new Figures(instrument);
            figures.refresh();
            return () -> {
              figures.stop();
              leave(instrument, trace);
            };
          }
        });
  }

  private synchronized TraceSwitch join(Instrument instrument, boolean traced) {
    TraceSwitch trace =
        switches.computeIfAbsent(instrument.port().line(), line -> new TraceSwitch(instrument));
    trace.join(instrument, traced);
    return trace;
  }

  private synchronized void leave(Instrument instrument, TraceSwitch trace) {
    if (!trace.leave(instrument)) {
      switches.remove(instrument.port().line());
    }
  }
}
