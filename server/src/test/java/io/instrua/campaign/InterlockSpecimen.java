package io.instrua.campaign;

import io.instrua.sim.interlock.InterlockSimulation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A repeater whose connectors never have the same value. Only the last one's mask is written. */
record InterlockSpecimen(InterlockSimulation unit) implements Specimen {
  private static final int CONNECTORS = 5;
  private static final Duration POLL = Duration.ofMillis(250);

  @Override
  public String name() {
    return "Interlock1";
  }

  @Override
  public List<Probe> probes() {
    List<Probe> probes = new ArrayList<>();
    for (int number = 1; number <= CONNECTORS; number++) {
      int n = number;
      probes.add(
          new Probe(
              "Connector" + n + ".Value", Notation.HEXADECIMAL, POLL, () -> unit.connector(n)));
    }
    probes.add(
        new Probe(
            "Frequency.Digits", Notation.DECIMAL, Duration.ofSeconds(1), unit::frequencyDigits));
    return probes;
  }

  @Override
  public void stir(Random random) {
    int index = random.nextInt(CONNECTORS + 1);
    if (index == CONNECTORS) {
      unit.setFrequency(random.nextInt(1_000_000, 10_000_000), 3);
    } else {
      unit.setConnector(index + 1, Specimen.inLane(random, index, CONNECTORS, 0x1000));
    }
  }

  @Override
  public Order order(Random random) {
    int mask = random.nextInt(0x1000);
    return random.nextBoolean()
        ? new Order("M%020X".formatted(mask), "Connector5.Mask", mask)
        : new Order("FM%08X".formatted(mask), "Frequency.Mask", (long) mask);
  }

  @Override
  public List<String> carriedOut() {
    return unit.settings().stream().map(line -> line.replaceAll("[,/]", "")).toList();
  }
}
