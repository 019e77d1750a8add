package io.instrua.runtime.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Status;
import io.instrua.runtime.Site;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.Fault;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** A PLC that repeats its writes, against a link that breaks and a server that is killed. */
class AtMostOnceTest {
  private static final int COMMANDS = 10_000;
  private static final String TAGS = "Commands.Output.";

  private final Random random = new Random(7);
  private final UioSimulation unit = new UioSimulation(UioOptions.defaults());
  private final int[] timesSent = new int[COMMANDS + 1];
  private final Site site = Site.of(unit, "{poll: 1s, timeout: 20ms}");
  private int restarts;

  @Test
  void noCommandRunsTwiceAndEachHasAFinalResult() {
    Map<Status, Integer> results = new TreeMap<>();
    for (int id = 1; id <= COMMANDS; id++) {
      Status result = command(id);
      results.merge(result, 1, Integer::sum);
      countSent();
      assertThat(timesSent[id])
          .as("command %d, which ended %s", id, result)
          .isBetween(
              result.isGood() ? 1 : 0, result.isGood() || result == Status.BAD_TIMEOUT ? 1 : 0);
      if (random.nextInt(200) == 0) {
        restart();
        assertThat(site.value(TAGS + "AckId")).isEqualTo((long) id);
        assertThat(site.value(TAGS + "Result")).isEqualTo(result.code());
      }
    }
    assertThat(Arrays.stream(timesSent).max()).hasValue(1);
    assertThat(restarts).isGreaterThan(100);
    assertThat(results)
        .containsOnlyKeys(Status.GOOD, Status.BAD_TIMEOUT, Status.BAD_NO_COMMUNICATION);
    assertThat(results.get(Status.GOOD)).isGreaterThan(9000);
  }

  /** Each scan writes everything again, and the command's value is its id. */
  private Status command(long id) {
    site.bench().runUntil(() -> site.value("Link.Connected").equals(true));
    for (int scans = 0; !site.value(TAGS + "AckId").equals(id) || random.nextInt(3) == 0; scans++) {
      assertThat(scans).as("scans for command %d", id).isLessThan(1000);
      site.bench().submitWrite(TAGS + "Target", "WORD0");
      site.bench().submitWrite(TAGS + "Value", id);
      site.bench().submitWrite(TAGS + "RequestId", id);
      if (id > 5 && random.nextInt(20) == 0) {
        assertThat(site.bench().write(TAGS + "RequestId", id - 1 - random.nextInt(5)).status())
            .isEqualTo(Status.BAD_SEQUENCE_NUMBER_INVALID);
      }
      disturb();
      site.run(1);
    }
    assertThat(site.value(TAGS + "Busy")).isEqualTo(false);
    // Time passes between commands, so that old ids are forgotten as they would be in a plant.
    if (id % 100 == 0) {
      site.run(20_000);
    }
    return Status.ofCode((Long) site.value(TAGS + "Result")).orElseThrow();
  }

  private void disturb() {
    switch (random.nextInt(400)) {
      case 0 -> restart();
      case 1 -> site.faults().once(Fault.DISCONNECT);
      case 2 -> site.faults().once(Fault.LOST_REPLY);
      case 3 -> {
        site.network().unplug();
        site.run(2);
        site.network().plugIn();
      }
      default -> {}
    }
  }

  private void restart() {
    countSent();
    restarts++;
    site.crash();
  }

  private void countSent() {
    for (String line : site.network().sent()) {
      if (line.startsWith(":OUTPUT WORD0,")) {
        timesSent[Integer.parseInt(line.substring(line.indexOf(',') + 1).strip())]++;
      }
    }
    site.network().sent().clear();
  }
}
