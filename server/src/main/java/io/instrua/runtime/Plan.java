package io.instrua.runtime;

import io.instrua.config.Section;
import io.instrua.link.Endpoint;
import io.instrua.model.Model;
import io.instrua.model.Point;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * One instrument, configured and checked, but not running.
 *
 * @param model all of it: what is common, the kind's, the features' and the configured alarms
 * @param labels display names by path
 * @param settings the section that it was read from
 * @param fingerprint equal for two plans exactly when their settings are
 */
public record Plan(
    String name,
    InstrumentKind kind,
    Endpoint line,
    Blueprint blueprint,
    Model model,
    Map<String, String> labels,
    Duration poll,
    Duration timeout,
    boolean readOnly,
    List<Feature> features,
    Section settings,
    String fingerprint) {

  /** Whether the settings let anyone write the point. The unit itself may still not. */
  public boolean mayBeWritten(Point<?> point) {
    return point.writeRole() != null && (!readOnly || point.onLoss() == Point.OnLoss.KEPT);
  }

  /** Leaves out the settings, which can hold a secret. */
  @Override
  public String toString() {
    return name;
  }

  /** The label of a member, or else its path. */
  public String label(String path) {
    return labels.getOrDefault(path, path);
  }
}
