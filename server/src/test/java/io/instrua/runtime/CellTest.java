package io.instrua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.link.Arrival;
import io.instrua.model.Sample;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CellTest {
  private final Cell<Double> cell = new Cell<>(Thermostat.ACTUAL, new Arrival(Instant.EPOCH, 0));
  private final List<Integer> heard = new ArrayList<>();
  private int comparisons;

  @Test
  void aListenerLeavesWithoutASearchThroughAllOthers() {
    for (int i = 0; i < 1000; i++) {
      cell.listen(new Numbered(i));
    }
    for (int i = 999; i >= 3; i--) {
      cell.unlisten(new Numbered(i));
    }
    assertThat(comparisons).isLessThan(5000);
    heard.clear();
    cell.set(Sample.good(1.0, Instant.EPOCH));
    assertThat(heard).containsExactly(0, 1, 2);
  }

  @Test
  void aListenerMayLeaveWhileItIsTold() {
    cell.listen(
        new Cell.Listener() {
          @Override
          public void sampled(Sample<?> sample, boolean changed) {
            if (sample.status().isGood()) {
              heard.add(-1);
              cell.unlisten(this);
            }
          }
        });
    cell.listen(new Numbered(1));
    cell.set(Sample.good(1.0, Instant.EPOCH));
    cell.set(Sample.good(2.0, Instant.EPOCH));
    assertThat(heard).containsExactly(1, -1, 1, 1);
  }

  private final class Numbered implements Cell.Listener {
    private final int number;

    Numbered(int number) {
      this.number = number;
    }

    @Override
    public void sampled(Sample<?> sample, boolean changed) {
      heard.add(number);
    }

    @Override
    public boolean equals(Object other) {
      comparisons++;
      return other instanceof Numbered numbered && numbered.number == number;
    }

    @Override
    public int hashCode() {
      return number;
    }
  }
}
