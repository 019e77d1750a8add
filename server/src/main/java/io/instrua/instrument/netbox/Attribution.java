package io.instrua.instrument.netbox;

import io.instrua.model.Point;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Shows who last set each output, for as long as the FULL event that said so fits the output. */
final class Attribution {
  private record Claim(IoPoints.Operator operator, int value) {}

  private static final List<Point<IoPoints.Operator>> POINTS =
      Stream.concat(
              IoPoints.OUTPUTS.stream().map(IoPoints.Output::changedBy),
              IoPoints.ANALOG_OUTPUTS.stream().map(IoPoints.AnalogOutput::changedBy))
          .toList();

  private final DriverContext context;
  private final Status unknown;
  private final Map<Integer, Claim> claims = new HashMap<>();
  private final int[] present = new int[POINTS.size()];

  Attribution(DriverContext context, boolean hasEvents) {
    this.context = context;
    this.unknown = hasEvents ? Status.BAD_STATE_NOT_ACTIVE : Status.BAD_NOT_SUPPORTED;
  }

  /** An event that a poll has overtaken still tells who made the change that the poll saw. */
  void update(Snapshot.Detail detail, boolean newest) {
    for (int i = 0; i < POINTS.size(); i++) {
      int value = valueOf(detail, i);
      if (newest) {
        present[i] = value;
      }
      if (!detail.operators().isEmpty()) {
        claims.put(i, new Claim(IoPoints.Operator.of(detail.operators().charAt(i)), value));
      }
      Claim claim = claims.get(i);
      if (claim != null && claim.value == present[i]) {
        context.publish(POINTS.get(i), claim.operator);
      } else {
        claims.remove(i);
        context.withhold(POINTS.get(i), unknown);
      }
    }
  }

  void forget() {
    claims.clear();
  }

  /** Both phases of a flicker count as on. */
  private static int valueOf(Snapshot.Detail detail, int index) {
    if (index >= Snapshot.OUTPUTS) {
      return detail.analogOutputs().get(index - Snapshot.OUTPUTS);
    }
    return detail.outputs().charAt(index) == '0' ? 0 : 1;
  }
}
