package io.instrua.instrument.netbox;

import io.instrua.link.Endpoint;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Common;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.wire.FaultySimulation;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The driver on a bench, with the simulator behind wire faults at the other end. */
record Rig(Bench bench, NetboxSimulation unit, FaultySimulation faults, MemoryNetwork network) {
  /** The ways to reach a unit. */
  enum Via {
    UDP,
    TCP,
    SERIAL
  }

  static final InetSocketAddress LISTENER = new InetSocketAddress("127.0.0.1", 20001);
  static final String EVENTS = "events: {port: 20001, bind: 127.0.0.1}\n";

  static Rig of(Via via) {
    return of(via, NetboxOptions.defaults(), "");
  }

  static Rig of(Via via, NetboxOptions options, String settings) {
    var unit = new NetboxSimulation(options);
    var faults = new FaultySimulation(unit, 1);
    var clock = new FakeClock();
    clock.drive(faults::advance);
    MemoryNetwork network =
        switch (via) {
          case UDP -> MemoryNetwork.ofDatagrams(faults.datagrams(unit.udp()));
          case TCP -> MemoryNetwork.ofStream(faults.stream(unit.tcp()));
          case SERIAL -> MemoryNetwork.ofStream(faults.serial(unit.serial(), 9600));
        };
    Endpoint line = List.of(Bench.UDP, Bench.TCP, Bench.SERIAL).get(via.ordinal());
    Bench bench = Bench.of(new NetboxKind()).line(line).settings(settings).build(clock, network);
    return new Rig(bench.connect(), unit, faults, network);
  }

  void run(int millis) {
    bench.run(Duration.ofMillis(millis));
  }

  long restarts() {
    return bench.events().stream().filter(event -> event.type().equals(Common.RESTARTED)).count();
  }

  /** Every Good value that the point takes from now on. */
  List<Object> changesOf(String path) {
    List<Object> values = new ArrayList<>();
    bench
        .cell(path)
        .listen(
            (sample, changed) -> {
              if (changed && sample.status().isGood()) {
                values.add(sample.value());
              }
            });
    values.clear();
    return values;
  }
}
