package io.instrua.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.LongRange;

class ChunkTest {
  @Property(tries = 300, seed = "6", edgeCases = EdgeCasesMode.NONE)
  void everyValueComesBackExactly(
      @ForAll("values") List<Object> values,
      @ForAll Status status,
      @ForAll @LongRange(min = 1, max = 1L << 50) long pause) {
    List<Reading> readings = new ArrayList<>();
    for (Object value : values) {
      long time = -1000 + pause * readings.size();
      Status own = readings.size() % 2 == 0 ? Status.GOOD : status;
      readings.add(new Reading(time, own, own.isBad() ? null : value));
    }
    assertThat(Chunk.of(readings).readings()).isEqualTo(readings);
  }

  @Provide
  Arbitrary<List<Object>> values() {
    Arbitrary<Object> scalar =
        Arbitraries.oneOf(
            Arbitraries.of(true, false, -0.0, Double.NaN, Double.NEGATIVE_INFINITY, 0.1 + 0.2),
            Arbitraries.longs(),
            Arbitraries.longs().map(Double::longBitsToDouble),
            Arbitraries.integers().map(thousandths -> thousandths / 1000.0),
            Arbitraries.strings().ofMaxLength(40),
            Arbitraries.integers().map(Instant::ofEpochSecond));
    return Arbitraries.<Object>oneOf(scalar, scalar.list().ofMaxSize(4))
        .list()
        .ofMinSize(1)
        .ofMaxSize(30);
  }
}
