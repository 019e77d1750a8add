package io.instrua.campaign;

import io.instrua.sim.uio.UioSimulation;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A UIO whose ports 0 to 2 are outputs. No two ports ever have the same value, but for 0. */
record UioSpecimen(UioSimulation unit) implements Specimen {
  private static final int PORTS = 5;
  private static final Duration POLL = Duration.ofMillis(100);

  @Override
  public String name() {
    return "Dio1";
  }

  @Override
  public List<Probe> probes() {
    return IntStream.of(4, 3, 2, 1, 0)
        .mapToObj(n -> new Probe("Port" + n + ".Value", Notation.DECIMAL, POLL, () -> unit.port(n)))
        .toList();
  }

  @Override
  public void stir(Random random) {
    int port = 3 + random.nextInt(2);
    unit.setInput(port, valueOf(port, random));
  }

  @Override
  public Order order(Random random) {
    int port = random.nextInt(2);
    int value = valueOf(port, random);
    String trace = ":OUTPUT BYTE" + port + "," + value;
    return switch (random.nextInt(8)) {
      case 0 ->
          new Order(
              "*TRG", "Play", "BYTE2", List.of(valueOf(2, random), valueOf(2, random)), 200L, 1L);
      case 1 -> new Order(":ABORT", "Abort");
      case 2, 3 -> new Order(trace, "Output", "BYTE" + port, value);
      default -> new Order(trace, "Port" + port + ".Value", value);
    };
  }

  /** Those that can move an output. The others prepare a pattern, or set up the registers. */
  @Override
  public List<String> carriedOut() {
    return unit.settings().stream()
        .filter(line -> line.matches("(:OUTPUT|:ABORT|\\*TRG|\\*RST).*"))
        .toList();
  }

  private static int valueOf(int port, Random random) {
    return Specimen.inLane(random, port, PORTS, 256);
  }
}
