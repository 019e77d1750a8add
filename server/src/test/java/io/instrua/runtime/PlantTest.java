package io.instrua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.instrua.config.Section;
import io.instrua.config.Value;
import io.instrua.link.Ticker;
import io.instrua.model.Model;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What faults in our own code do to running instruments, on real threads. */
class PlantTest {
  private final MemoryNetwork network = MemoryNetwork.ofStream(Thermostat.device());
  private final Plant plant =
      new Plant(
          new Environment(
              Ticker.SYSTEM, (delay, task) -> () -> {}, Thread::new, network, Path.of("unused")));

  @AfterEach
  void stop() {
    plant.close();
  }

  @Test
  void anInstrumentOutlivesAnErrorAndShowsItAsALostLink() {
    var connects = new AtomicInteger();
    var leaves = new AtomicInteger();
    Driver driver =
        new Idle() {
          @Override
          public void connect() {
            connects.incrementAndGet();
          }

          @Override
          public List<Poll> polls() {
            Poll.Reading reading =
                () -> {
                  if (connects.get() == 1) {
                    throw new StackOverflowError();
                  }
                };
            return List.of(new Poll(Duration.ofSeconds(1), List.of(), reading));
          }

          @Override
          public void disconnected() {
            throw new IllegalStateException("and its cleaning up fails too");
          }

          @Override
          public void leave() {
            leaves.incrementAndGet();
          }
        };
    plant.apply(List.of(plan("A", "1", driver)));
    Instrument instrument = plant.instrument("A").orElseThrow();
    await().until(() -> instrument.reconnects() == 1);
    assertThat(instrument.cell(Common.LAST_ERROR).sample().value()).contains("StackOverflowError");
    assertThat(leaves).as("orderly ends, which disarm a watchdog").hasValue(0);
  }

  @Test
  void anInstrumentThatCannotBeBuiltCostsNoOtherAndCanBePutBack() {
    plant.apply(List.of(plan("A", "1", new Idle()), plan("B", "1", new Idle())));
    List<String> detached = new ArrayList<>();
    Plan broken =
        plan(
            "A",
            "2",
            new Idle(),
            feature(() -> () -> detached.add("first")),
            feature(
                () -> {
                  throw new IllegalStateException("no room");
                }));
    assertThatThrownBy(() -> plant.apply(List.of(broken, plan("B", "2", new Idle()))))
        .hasMessageContaining("no room");
    assertThat(plant.instruments()).extracting(Instrument::name).containsExactly("B");
    assertThat(detached).containsExactly("first");
    awaitConnected("B");
    plant.apply(List.of(plan("A", "1", new Idle())));
    awaitConnected("A");
  }

  @Test
  void aWatcherThatFailsKeepsNoInstrumentFromRunning() {
    plant.watch(
        new Plant.Watcher() {
          @Override
          public void added(Instrument instrument) {
            throw new IllegalStateException("no nodes");
          }

          @Override
          public void removed(Instrument instrument) {}
        });
    assertThatThrownBy(() -> plant.apply(List.of(plan("A", "1", new Idle()))))
        .hasMessageContaining("no nodes");
    awaitConnected("A");
  }

  private void awaitConnected(String name) {
    Cell<Boolean> connected = plant.instrument(name).orElseThrow().cell(Common.CONNECTED);
    await().until(() -> Boolean.TRUE.equals(connected.sample().value()));
  }

  private static Feature feature(Supplier<Runnable> attach) {
    return new Feature() {
      @Override
      public Model model() {
        return Model.builder().build();
      }

      @Override
      public Runnable attach(Instrument instrument) {
        return attach.get();
      }
    };
  }

  private static Plan plan(String name, String version, Driver driver, Feature... features) {
    Plan usual = Bench.of(new Thermostat()).plan();
    var blueprint =
        new Blueprint(
            Model.builder().build(),
            usual.blueprint().dialect(),
            usual.blueprint().address(),
            usual.poll(),
            usual.timeout(),
            context -> driver);
    return new Plan(
        name,
        usual.kind(),
        name.equals("A") ? Bench.TCP : Bench.SERIAL,
        blueprint,
        Common.ALL,
        usual.labels(),
        usual.poll(),
        usual.timeout(),
        false,
        List.of(features),
        new Section(Value.parse("test.yaml", "{}"), List.of()),
        version);
  }

  private static class Idle implements Driver {
    @Override
    public void bind(Handlers handlers) {}

    @Override
    public List<Poll> polls() {
      return List.of();
    }

    @Override
    public void connect() {}
  }
}
