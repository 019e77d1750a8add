package io.instrua.campaign;

import io.instrua.sim.netbox.NetboxSimulation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;

/** A NetBOX whose analogue channels never have the same value. */
record NetboxSpecimen(NetboxSimulation unit, Notation notation, Duration poll) implements Specimen {
  private static final int CHANNELS = 3;

  @Override
  public String name() {
    return "Box1";
  }

  @Override
  public List<Probe> probes() {
    List<Probe> probes = new ArrayList<>();
    for (int channel = 1; channel <= CHANNELS; channel++) {
      int n = channel;
      probes.add(probe("AI" + n + ".Raw", () -> unit.analogInput(n)));
      probes.add(probe("DI" + n + ".State", () -> unit.input(n) ? 1 : 0));
      probes.add(probe("DI" + n + ".Count", () -> unit.count(n)));
      probes.add(probe("DO" + n + ".State", () -> unit.output(n) ? 1 : 0));
    }
    probes.add(probe("AO1.Raw", () -> unit.analogOutput(1)));
    probes.add(probe("AO2.Raw", () -> unit.analogOutput(2)));
    return probes;
  }

  @Override
  public void stir(Random random) {
    int index = random.nextInt(CHANNELS);
    if (random.nextBoolean()) {
      unit.setAnalogInput(index + 1, Specimen.inLane(random, index, CHANNELS, 65_536));
    } else {
      unit.setInput(index + 1, !unit.input(index + 1));
    }
  }

  @Override
  public Order order(Random random) {
    var digital = new StringBuilder("--------");
    if (random.nextBoolean()) {
      int index = random.nextInt(CHANNELS);
      boolean on = random.nextBoolean();
      digital.setCharAt(index, on ? '1' : '0');
      return new Order(digital + " -1 -1", "DO" + (index + 1) + ".State", on);
    }
    int index = random.nextInt(2);
    int raw = Specimen.inLane(random, index, 2, 256);
    String analog = index == 0 ? raw + " -1" : "-1 " + raw;
    return new Order(digital + " " + analog, "AO" + (index + 1) + ".Raw", raw);
  }

  @Override
  public List<String> carriedOut() {
    return unit.outputCommands().stream()
        .map(command -> command.digital() + " " + command.analog1() + " " + command.analog2())
        .toList();
  }

  private Probe probe(String path, DoubleSupplier truth) {
    return new Probe(path, notation, poll, truth);
  }
}
