package io.instrua.runtime.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Model;
import io.instrua.model.Role;
import io.instrua.model.Status;
import io.instrua.runtime.Attempt;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.Site;
import io.instrua.sim.uio.OutputChange;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandTagsTest {
  private static final String OUTPUT = "Commands.Output.";

  private final UioSimulation unit = new UioSimulation(UioOptions.defaults());
  private final Site site =
      Site.of(
          unit,
          """
          poll: 1s
          patterns: {Blink: {target: BIT10, values: [1, 0], interval: 500ms, repeat: forever}}
          """);

  @Test
  void runsOnceAndAcknowledgesLast() {
    arguments(5);
    List<String> changes = new ArrayList<>();
    for (String tag : List.of("AckId", "Busy", "Result", "Message")) {
      site.bench().cell(OUTPUT + tag).listen((sample, changed) -> changes.add(tag));
    }
    changes.clear();
    assertThat(run(7)).isEqualTo(Status.GOOD);
    assertThat(changes).containsExactly("Busy", "Message", "Result", "Busy", "AckId");
    int writes = site.disk().writes();
    for (int i = 0; i < 100; i++) {
      assertThat(request(7)).isEqualTo(Status.GOOD);
      site.run(1000);
    }
    assertThat(unit.settings()).containsOnlyOnce(":OUTPUT BYTE0,5");
    assertThat(site.disk().writes()).isEqualTo(writes);
    assertThat(site.value(OUTPUT + "NextId")).isEqualTo(8L);
    assertThat(site.value(OUTPUT + "Value")).isEqualTo(5);
  }

  @Test
  void anEarlierIdIsRefusedUntilItHasRestedAMinute() {
    arguments(5);
    run(1);
    run(2);
    for (int i = 0; i < 3; i++) {
      site.run(59_000);
      assertThat(request(1)).isEqualTo(Status.BAD_SEQUENCE_NUMBER_INVALID);
    }
    site.crash();
    assertThat(request(1)).isEqualTo(Status.BAD_SEQUENCE_NUMBER_INVALID);
    assertThat(request(2)).isEqualTo(Status.GOOD);
    assertThat(site.value(OUTPUT + "AckId")).isEqualTo(2L);
    site.run(71_000);
    site.crash();
    arguments(5);
    assertThat(run(1)).isEqualTo(Status.GOOD);
    assertThat(sent()).isEqualTo(3);
  }

  @Test
  void aFaultInTheServerIsAResultAndBlocksNoLaterRequest() {
    var broken = new AtomicBoolean(true);
    site.bench()
        .instrument()
        .guard(
            (operation, caller) -> {
              if (operation.target().path().equals("Output") && broken.getAndSet(false)) {
                throw new IllegalStateException("a bug");
              }
            });
    arguments(5);
    assertThat(run(1)).isEqualTo(Status.BAD_INTERNAL_ERROR);
    assertThat(run(2)).isEqualTo(Status.GOOD);
    assertThat(sent()).isEqualTo(1);
  }

  @Test
  void nextIdSkipsZeroAndRefusedIds() {
    arguments(5);
    run(1);
    run(0xFFFF_FFFFL);
    assertThat(site.value(OUTPUT + "NextId")).isEqualTo(2L);
    site.crash();
    assertThat(site.value(OUTPUT + "NextId")).isEqualTo(2L);
  }

  @Test
  void zeroMakesAPlainTrigger() {
    for (int i = 1; i <= 3; i++) {
      arguments(5);
      assertThat(run(1)).isEqualTo(Status.GOOD);
      request(0);
      assertThat(site.value(OUTPUT + "AckId")).isEqualTo(0L);
      assertThat(sent()).isEqualTo(i);
      site.crash();
    }
  }

  @Test
  void aZeroWhileBusyKeepsAckIdAtZero() {
    arguments(5);
    site.bench().submitWrite(OUTPUT + "RequestId", 1);
    request(0);
    site.run(100);
    assertThat(sent()).isEqualTo(1);
    assertThat(site.value(OUTPUT + "AckId")).isEqualTo(0L);
    assertThat(site.value(OUTPUT + "Busy")).isEqualTo(false);
  }

  @Test
  void requestsWhileBusyRunInOrderWithTheirOwnArguments() {
    List<Object> acks = new ArrayList<>();
    site.bench().cell(OUTPUT + "AckId").listen((sample, changed) -> acks.add(sample.value()));
    for (int id = 1; id <= Handshake.MOST_OPEN; id++) {
      arguments(id == 2 ? 70_000 : id);
      site.bench().submitWrite(OUTPUT + "RequestId", id);
    }
    assertThat(request(99)).isEqualTo(Status.BAD_RESOURCE_UNAVAILABLE);
    site.run(500);
    assertThat(acks).isEqualTo(LongStream.rangeClosed(0, 32).boxed().toList());
    assertThat(unit.outputChanges())
        .extracting(OutputChange::value)
        .startsWith(1, 3, 4)
        .hasSize(31);
    assertThat(run(99)).isEqualTo(Status.GOOD);
  }

  @Test
  void aTextArgumentHas4096CharactersAtMost() {
    String tag = "Commands.PlayPattern.Name";
    assertThat(site.bench().write(tag, "x".repeat(4096)).status()).isEqualTo(Status.GOOD);
    assertThat(site.bench().write(tag, "x".repeat(4097)).status())
        .isEqualTo(Status.BAD_OUT_OF_RANGE);
  }

  @Test
  void argumentsMustBeThisClientsLatestWord() {
    assertThat(run(1)).isEqualTo(Status.BAD_ARGUMENTS_MISSING);
    arguments(5);
    write("Value", 6, new Caller("other", Role.OPERATOR, "urn:test", ""));
    assertThat(run(2)).isEqualTo(Status.BAD_ARGUMENTS_MISSING);
    write("Value", 6, new Caller("test", Role.OPERATOR, "urn:other", ""));
    assertThat(run(3)).isEqualTo(Status.BAD_ARGUMENTS_MISSING);
    arguments(5);
    arguments(70_000);
    assertThat(run(4)).isEqualTo(Status.BAD_ARGUMENTS_MISSING);
    assertThat((String) site.value(OUTPUT + "Message")).contains("Value was refused", "70000");
    assertThat(sent()).isZero();

    arguments(5);
    var observer = new Caller("visitor", Role.OBSERVER, "urn:test", "");
    assertThat(write("Value", 6, observer)).isEqualTo(Status.BAD_USER_ACCESS_DENIED);
    assertThat(write("RequestId", 5, observer)).isEqualTo(Status.BAD_USER_ACCESS_DENIED);
    assertThat(run(5)).isEqualTo(Status.GOOD);
    site.crash();
    assertThat(run(6)).isEqualTo(Status.BAD_ARGUMENTS_MISSING);
  }

  @Test
  void theCallIsAuditedUnderTheClientsName() {
    List<Attempt> attempts = new ArrayList<>();
    site.bench().instrument().environment().attempts().listen(attempts::add);
    arguments(5);
    run(1);
    assertThat(attempts)
        .filteredOn(attempt -> attempt.target().path().equals("Output"))
        .extracting(Attempt::caller, Attempt::values)
        .containsExactly(org.assertj.core.groups.Tuple.tuple(Bench.ENGINEER, List.of("BYTE0", 5)));
  }

  @Test
  void outputsShowOnlyAGoodRun() {
    unit.setInput(3, 42);
    assertThat(site.bench().status("Commands.Read.Outputs.Value"))
        .isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
    site.bench().write("Commands.Read.Target", "BYTE3");
    assertThat(run("Commands.Read.", 1)).isEqualTo(Status.GOOD);
    assertThat(site.value("Commands.Read.Outputs.Value")).isEqualTo(42);
    site.bench().write("Commands.Read.Target", "BYTE9");
    assertThat(run("Commands.Read.", 2)).isEqualTo(Status.BAD_INVALID_ARGUMENT);
    assertThat(site.bench().status("Commands.Read.Outputs.Value"))
        .isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
    Object message = site.value("Commands.Read.Message");
    site.crash();
    assertThat(site.value("Commands.Read.Message")).isEqualTo(message).isNotEqualTo("");
  }

  @Test
  void aCommandThatACrashCutOffHasAnUnknownOutcome() {
    arguments(5);
    site.bench().submitWrite(OUTPUT + "RequestId", 1);
    site.bench().runUntil(() -> sent() == 1);
    site.crash();
    arguments(5);
    assertThat(run(1)).isEqualTo(Status.BAD_TIMEOUT);
    assertThat(sent()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"(?s).*,''", "Output 2,Output 3", "crc32.*,''", "commands 1,commands 2"})
  void aDamagedFileRunsNothingTwice(String pattern, String replacement) {
    arguments(5);
    run(1);
    run(2);
    site.disk().damage(text -> text.replaceAll(pattern, replacement));
    site.crash();
    assertThat(run("Commands.Abort.", 1)).isEqualTo(Status.GOOD);
    site.crash();
    site.run(100_000);
    arguments(5);
    assertThat(run(2)).isEqualTo(Status.BAD_DATA_LOST);
    assertThat(run(1)).isEqualTo(Status.BAD_DATA_LOST);
    assertThat(sent()).isEqualTo(2);
    assertThat(run((Long) site.value(OUTPUT + "NextId"))).isEqualTo(Status.GOOD);
    site.run(61_000);
    assertThat(run(3)).isEqualTo(Status.GOOD);
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void withoutADiskOnlyAStopRuns(boolean hung) {
    site.disk().setHung(hung);
    site.disk().setFull(!hung);
    arguments(5);
    assertThat(run(1)).isEqualTo(Status.BAD_RESOURCE_UNAVAILABLE);
    assertThat(run("Commands.Abort.", 1)).isEqualTo(Status.GOOD);
    site.disk().setHung(false);
    site.run(100);
    assertThat(unit.settings()).contains(":ABORT");
    assertThat(sent()).isZero();
  }

  @Test
  void aStopCancelsTheStartBeforeIt() {
    site.bench().write("Commands.PlayPattern.Name", "Blink");
    site.bench().submitWrite("Commands.PlayPattern.RequestId", 1);
    assertThat(run("Commands.Abort.", 1)).isEqualTo(Status.GOOD);
    assertThat(run("Commands.PlayPattern.", 1)).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(run("Commands.PlayPattern.", 2)).isEqualTo(Status.GOOD);
    assertThat(site.value("Playback.Running")).isEqualTo(true);
  }

  @Test
  void onlyOperatorMethodsWithScalarArgumentsGetTags() {
    Model model = site.bench().instrument().model();
    assertThat(model.point("Commands.Playback.Arm.IntervalMs")).isPresent();
    assertThat(model.member("Commands.Play")).isEmpty();
    assertThat(model.member("Commands.ResetUnit")).isEmpty();
    assertThat(site.bench().unfedPoints()).isEmpty();
  }

  private void arguments(int value) {
    site.bench().write(OUTPUT + "Target", "BYTE0");
    site.bench().write(OUTPUT + "Value", value);
  }

  private Status write(String tag, Object value, Caller caller) {
    Bench bench = site.bench();
    return bench
        .await(bench.instrument().write(bench.cell(OUTPUT + tag).point(), value, caller))
        .status();
  }

  private Status request(long id) {
    return site.bench().write(OUTPUT + "RequestId", id).status();
  }

  private Status run(long id) {
    return run(OUTPUT, id);
  }

  private Status run(String tags, long id) {
    assertThat(site.bench().write(tags + "RequestId", id)).isEqualTo(Outcome.DONE);
    site.bench().runUntil(() -> site.value(tags + "AckId").equals(id));
    return Status.ofCode((Long) site.value(tags + "Result")).orElseThrow();
  }

  private long sent() {
    return unit.settings().stream().filter(text -> text.startsWith(":OUTPUT")).count();
  }
}
