package io.instrua.instrument.espec.program;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.instrument.espec.EspecKind;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Outcome;
import io.instrua.sim.espec.Chamber;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.espec.Quirk;
import io.instrua.sim.espec.StoredProgram;
import io.instrua.sim.wire.StreamDevice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole driver against the simulator. */
class StoredProgramsTest {
  private static final String OLD = "End,hold\nTemperature,Time\n30,1:00\n40,2:00\n";
  private static final String NEW =
      "End,constant\nTemperature,Time,Repeat from,Cycles\n50,0:10\n60,0:20,1,3\n70,0:05\n";

  private final FakeClock clock = new FakeClock();
  @TempDir Path data;
  private Chamber chamber;
  private MemoryNetwork network;
  private Bench bench;

  /** What the line does to a request on its way. */
  private UnaryOperator<String> toChamber = request -> request;

  private UnaryOperator<String> fromChamber = reply -> reply;

  @ParameterizedTest
  @ValueSource(strings = {"thermal-cycle", "damp-heat", "humidity-cycle"})
  void storesTheExamples(String name) throws IOException {
    connect();
    String csv = Files.readString(Path.of("../config/programs", name + ".csv"));
    assertThat(job("Write", 3, csv)).as(message()).isEqualTo(Status.GOOD);
    assertThat(chamber.program(3).orElseThrow().duration().toMinutes())
        .isEqualTo(Timetable.duration(Samples.program(csv)));
    assertThat(chamber.pauseViolations()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatIsReadBackCanBeWrittenAgainUnchanged(boolean quirky) {
    ChamberOptions plain = ChamberOptions.defaults();
    connect(
        quirky
            ? plain.with(
                Quirk.NO_SPACES,
                Quirk.EMPTY_PROGRAM_NAME,
                Quirk.NO_RAMP_AFTER_HUMIDITY_OFF,
                Quirk.REFUSES_PGM_COLON,
                Quirk.REFUSES_POINT_ZERO,
                Quirk.REFUSES_SPACES_IN_PROGRAMS)
            : plain,
        "");
    for (long seed = 0; seed < 12; seed++) {
      String csv = ProgramWriter.write(Samples.random(seed * 7919));
      assertThat(job("Write", 1, csv)).as("%s%s", csv, message()).isEqualTo(Status.GOOD);
      assertThat(job("Read", 1)).isEqualTo(Status.GOOD);
      Object read = value("Csv");
      assertThat(job("Write", 1, read)).as(message()).isEqualTo(Status.GOOD);
      assertThat(value("Csv")).isEqualTo(read).isEqualTo(value("Backup"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "SU-242", "SH-241", "SU-221", "LHU-114", "LH-114", "LHU-113", "LU-113", "MC-812", "CSH-112"
  })
  void writesReadsAndErasesOnEveryFamily(String model) {
    connect(ChamberOptions.forModel(model), "model: " + model);
    assertThat(job("Write", 1, "Name,A\n" + NEW)).as(message()).isEqualTo(Status.GOOD);
    assertThat(job("Write", 1, value("Csv"))).as(message()).isEqualTo(Status.GOOD);
    assertThat(chamber.program(1).orElseThrow().duration()).isEqualTo(Duration.ofMinutes(95));
    bench.run(Duration.ofSeconds(5));
    assertThat(value("Program1.Stored")).isEqualTo(true);
    assertThat(job("Erase", 1)).as(message()).isEqualTo(Status.GOOD);
    assertThat(chamber.program(1)).isEmpty();
    assertThat(job("Read", 1)).isEqualTo(Status.BAD_NOT_FOUND);
    bench.run(Duration.ofSeconds(5));
    assertThat(value("Count")).isEqualTo(0);
    assertThat(bench.unfedPoints()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"OLD_WITH_ECHO, true", "OLD_WITHOUT_ECHO, false"})
  void worksWithProtocolOld(ChamberOptions.Protocol protocol, boolean echo) {
    connect(
        ChamberOptions.forModel("SH-241").withProtocol(protocol),
        "{protocol: old, echo-back: " + echo + "}");
    assertThat(job("Write", 1, OLD)).as(message()).isEqualTo(Status.GOOD);
    assertThat(job("Write", 1, NEW)).as(message()).isEqualTo(Status.GOOD);
    assertThat(value("Csv")).isEqualTo(ProgramWriter.write(Samples.program(NEW)));
  }

  @Test
  void anOldMiniSubzeroHasNone() {
    connect(ChamberOptions.forModel("MC-811"), "model: MC-811");
    assertThat(call("Write", 1, NEW).status()).isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(bench.status("StoredPrograms.Count")).isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(network.sent()).noneMatch(request -> request.startsWith("PRGM"));
  }

  @Test
  void listsWhatIsStored() {
    connect();
    job("Write", 2, "Name,burn-in\n" + NEW);
    bench.run(Duration.ofSeconds(5));
    assertThat(value("Count")).isEqualTo(1);
    assertThat(value("Program2.Name")).isEqualTo("BURN-IN");
    assertThat(value("Program2.Date")).isEqualTo(chamber.clock().toLocalDate().toString());
    assertThat(value("Program1.Stored")).isEqualTo(false);
    chamber.atPanel("PRGM ERASE,RAM:2");
    bench.run(Duration.ofSeconds(35));
    assertThat(bench.status("StoredPrograms.Program2.Name")).isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
  }

  @Test
  void aProgramThatDoesNotFitIsRefusedBeforeTheFirstByte() {
    connect(ChamberOptions.forModel("SU-242"), "min-temperature: -40");
    network.sent().clear();
    Outcome cold = call("Write", 1, "Temperature,Time\n20,1:00\n-41,1:00");
    assertThat(cold.status()).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(cold.message()).startsWith("Line 3: column 1 (Temperature)");
    assertThat(call("Check", "Temperature,Time,Humidity\n20,1:00,50").status())
        .isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(call("Check", NEW).status()).isEqualTo(Status.GOOD);
    assertThat(network.sent()).noneMatch(request -> request.startsWith("PRGM DATA"));
    assertThat(value("Job.State")).isEqualTo(JobState.IDLE);
  }

  @Test
  void theOldProgramIsInAFileBeforeTheEditBegins() {
    StoredProgram old = connectWithOld();
    List<String> seen = new ArrayList<>();
    when("EDIT START", () -> seen.addAll(backups()));
    job("Write", 1, NEW);
    assertThat(seen).containsExactly((String) value("Backup"));
    assertThat(message()).endsWith("saved as program1-backup000001.csv.");
    job("Write", 1, seen.get(0));
    assertThat(chamber.program(1).orElseThrow().steps()).isEqualTo(old.steps());
    assertThat(backups()).hasSize(2);
  }

  @Test
  void onlyTheNewestBackupsAreKeptAndNoneTwice() throws IOException {
    var backups = new Backups(data);
    for (int i = 0; i < 50; i++) {
      backups.save(1, "version " + i / 2);
    }
    assertThat(backups()).hasSize(20).startsWith("version 5").endsWith("version 24");
  }

  @Test
  void withoutABackupNothingIsChanged() throws IOException {
    StoredProgram old = connectWithOld();
    Path state = Files.createDirectories(bench.instrument().stateDirectory());
    Files.writeString(state.resolve("programs"), "in the way");
    assertThat(job("Write", 1, NEW)).isEqualTo(Status.BAD_RESOURCE_UNAVAILABLE);
    assertThat(job("Erase", 1)).isEqualTo(Status.BAD_RESOURCE_UNAVAILABLE);
    assertUntouched(old);
  }

  @Test
  void aRefusedStepCancelsTheEdit() {
    StoredProgram old = connectWithOld();
    assertThat(job("Write", 1, "Temperature,Time,Relays\n20,1:00\n20,1:00,7"))
        .isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(message()).contains("STEP2").endsWith("Program 1 is unchanged.");
    assertThat(value("Job.State")).isEqualTo(JobState.FAILED);
    assertUntouched(old);
  }

  @Test
  void remoteProtectionIsReportedAsSuch() {
    StoredProgram old = connectWithOld();
    chamber.setRemoteProtected(true);
    assertThat(job("Write", 1, NEW)).isEqualTo(Status.BAD_REQUEST_NOT_ALLOWED);
    assertThat(job("Erase", 1)).isEqualTo(Status.BAD_REQUEST_NOT_ALLOWED);
    assertUntouched(old);
  }

  @Test
  void aMismatchRestoresTheOldProgram() {
    StoredProgram old = connectWithOld();
    damageStepTwo();
    assertThat(job("Write", 1, NEW)).isEqualTo(Status.BAD_DEVICE_FAILURE);
    assertThat(message())
        .contains("Temperature of step 2 is '68', not '60'")
        .endsWith("The old program is restored.");
    assertUntouched(old);
    assertThat(value("Csv")).isEqualTo("");
  }

  @Test
  void aMismatchInAnEmptyPlaceLeavesItEmpty() {
    connect();
    damageStepTwo();
    assertThat(job("Write", 1, NEW)).isEqualTo(Status.BAD_DEVICE_FAILURE);
    assertThat(chamber.program(1)).isEmpty();
  }

  @Test
  void aFailedRestoreSaysSo() {
    connectWithOld();
    when("TEMP30.0", () -> chamber.setRemoteProtected(true));
    fromChamber = reply -> reply.startsWith("OK") ? reply : reply.replace("TEMP60.0", "TEMP68.0");
    assertThat(job("Write", 1, NEW)).isEqualTo(Status.BAD_DATA_LOST);
    assertThat(message()).contains("Restoring failed", "program1-backup000001.csv");
  }

  @ParameterizedTest
  @ValueSource(strings = {"EDIT START", "STEP2,TEMP60", "EDIT END"})
  void aLostReplyLeavesTheOldProgram(String command) {
    StoredProgram old = connectWithOld();
    fromChamber =
        reply -> {
          if (!reply.contains(command)) {
            return reply;
          }
          fromChamber = next -> next;
          return "";
        };
    assertThat(job("Write", 1, NEW)).as(message()).isEqualTo(Status.BAD_TIMEOUT);
    assertThat(message()).matches(".*(is unchanged|is restored)\\.");
    assertThat(network.sent()).filteredOn(sent -> sent.contains("STEP2,TEMP60")).hasSizeLessThan(2);
    assertUntouched(old);
  }

  @Test
  void anEditCutOffByALostLinkIsCancelledOnItsReturn() {
    StoredProgram old = connectWithOld();
    when("STEP2,TEMP60", network::unplug);
    assertThat(job("Write", 1, NEW)).isEqualTo(Status.BAD_TIMEOUT);
    assertThat(chamber.isEditing()).isTrue();
    network.plugIn();
    bench.connect();
    assertUntouched(old);
    assertThat(bench.unfedPoints()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 50, 500, 950, 1100, 1400})
  void stoppingTheServerCancelsTheEdit(int millis) {
    StoredProgram old = connectWithOld();
    when("STEP2,TEMP60", () -> clock.after(Duration.ofMillis(millis), bench::beginShutdown));
    assertThat(job("Write", 1, NEW)).isEqualTo(Status.BAD_TIMEOUT);
    assertUntouched(old);
    assertThat(chamber.pauseViolations()).isZero();
  }

  @Test
  void anEditLeftByADeadServerDoesNotBlockTheNext() {
    connect();
    chamber.atPanel("PRGM DATA WRITE,PGM5,EDIT START");
    assertThat(job("Write", 1, NEW)).as(message()).isEqualTo(Status.GOOD);
  }

  @Test
  void anUploadCanBeCancelledUntilItIsKept() {
    StoredProgram old = connectWithOld();
    List<CompletableFuture<Outcome>> cancels = new ArrayList<>();
    when("STEP2,TEMP60", () -> cancels.add(bench.submitCall("StoredPrograms.Cancel")));
    assertThat(job("Write", 1, NEW)).isEqualTo(Status.BAD_REQUEST_CANCELLED_BY_CLIENT);
    assertThat(value("Job.State")).isEqualTo(JobState.CANCELLED);
    assertUntouched(old);
    when("EDIT END", () -> cancels.add(bench.submitCall("StoredPrograms.Cancel")));
    assertThat(job("Write", 1, NEW)).isEqualTo(Status.GOOD);
    assertThat(cancels)
        .extracting(cancel -> cancel.join().status())
        .containsExactly(Status.GOOD, Status.BAD_INVALID_STATE);
  }

  @Test
  void pollsAndStopGetThroughTheLongestUpload() {
    connect();
    chamber.atPanel("MODE,CONSTANT");
    List<CompletableFuture<Outcome>> calls = new ArrayList<>();
    List<Double> progress = new ArrayList<>();
    List<Duration> ages = new ArrayList<>();
    toChamber =
        request -> {
          if (request.contains("STEP")) {
            progress.add((Double) value("Job.Progress"));
            ages.add(Duration.between(bench.sample("Temperature.Actual").time(), clock.now()));
          }
          if (request.contains("STEP50,")) {
            calls.add(bench.submitCall("StoredPrograms.Read", 2));
            calls.add(bench.submitCall("Program.Start", 1, 1));
          } else if (request.contains("STEP60,")) {
            calls.add(bench.submitCall("Stop"));
          }
          return request;
        };
    assertThat(job("Write", 1, "Temperature,Time" + "\n20,1:00".repeat(99))).isEqualTo(Status.GOOD);
    assertThat(calls)
        .extracting(call -> call.join().status())
        .containsExactly(Status.BAD_INVALID_STATE, Status.BAD_INVALID_STATE, Status.GOOD);
    List<String> done = chamber.carriedOut();
    assertThat(done.get(done.indexOf("MODE,STANDBY") - 1)).contains("STEP60,");
    assertThat(progress).isSorted().contains(50.0, 90.0);
    assertThat(ages).allMatch(age -> age.toSeconds() < 4);
    assertThat(chamber.pauseViolations()).isZero();
  }

  @Test
  void pollsCanBeHeldBackDuringAnEdit() {
    connect(
        ChamberOptions.defaults().with(Quirk.NO_MONITORING_DURING_EDIT),
        "monitor-during-edit: false");
    List<Status> during = new ArrayList<>();
    when("STEP3,", () -> during.add(bench.status("Temperature.Actual")));
    assertThat(job("Write", 1, NEW)).as(message()).isEqualTo(Status.GOOD);
    assertThat(during).containsExactly(Status.UNCERTAIN_LAST_USABLE_VALUE);
    bench.run(Duration.ofSeconds(30));
    assertThat(bench.instrument().cells())
        .noneMatch(cell -> cell.sample().status() == Status.UNCERTAIN_LAST_USABLE_VALUE);
    assertThat(bench.value("Link.LastError")).isEqualTo("");
  }

  @Test
  void aReadOnlyChamberCanOnlyBeRead() {
    connect(ChamberOptions.defaults(), "read-only: true");
    assertThat(call("Write", 1, NEW).status().isBad()).isTrue();
    assertThat(job("Read", 1)).isEqualTo(Status.BAD_NOT_FOUND);
    assertThat(chamber.carriedOut()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"SH-642", "SH-641"})
  void theTimeLeftCountsDownThroughTheCycles(String model) {
    connect(ChamberOptions.forModel(model), "");
    job("Write", 1, NEW);
    assertThat(bench.status("Program.MinutesLeft")).isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
    assertThat(bench.call("Program.Start", 1, 1).status()).isEqualTo(Status.GOOD);
    bench.run(Duration.ofSeconds(20));
    assertThat(call("Erase", 1).status()).isEqualTo(Status.BAD_INVALID_STATE);
    for (long left = 95; left > 0; left -= 12) {
      assertThat((Long) bench.value("Program.MinutesLeft")).isBetween(left - 2, left);
      chamber.setSpeed(720);
      clock.advance(Duration.ofSeconds(1));
      chamber.setSpeed(0.001);
      bench.run(Duration.ofSeconds(10));
    }
    assertThat(bench.status("Program.MinutesLeft")).isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
  }

  private void connect() {
    connect(ChamberOptions.defaults(), "");
  }

  private void connect(ChamberOptions options, String settings) {
    EspecSimulation simulation = EspecSimulation.rs232(options);
    chamber = simulation.chamber();
    clock.drive(simulation::advance);
    network = MemoryNetwork.ofStream(wire -> tapped(simulation, wire));
    bench = Bench.of(new EspecKind()).settings(settings).data(data).build(clock, network).connect();
  }

  private StreamDevice.Session tapped(StreamDevice device, StreamDevice.Wire wire) {
    StreamDevice.Session session = device.connect(reply -> wire.send(through(fromChamber, reply)));
    return new StreamDevice.Session() {
      @Override
      public void receive(byte[] request) {
        session.receive(through(toChamber, request));
      }

      @Override
      public void close() {
        session.close();
      }
    };
  }

  private static byte[] through(UnaryOperator<String> line, byte[] bytes) {
    return line.apply(new String(bytes, ISO_8859_1)).getBytes(ISO_8859_1);
  }

  private StoredProgram connectWithOld() {
    connect();
    assertThat(job("Write", 1, OLD)).as(message()).isEqualTo(Status.GOOD);
    return chamber.program(1).orElseThrow();
  }

  /** Acts once, when a request with this text goes out. */
  private void when(String text, Runnable action) {
    toChamber =
        request -> {
          if (request.contains(text)) {
            toChamber = next -> next;
            action.run();
          }
          return request;
        };
  }

  /** The chamber stores another temperature than it confirms. */
  private void damageStepTwo() {
    toChamber = request -> request.replace("TEMP60.0", "TEMP68.0");
    fromChamber = reply -> reply.startsWith("OK") ? reply.replace("TEMP68.0", "TEMP60.0") : reply;
  }

  private void assertUntouched(StoredProgram old) {
    assertThat(chamber.program(1)).hasValue(old);
    assertThat(chamber.isEditing()).isFalse();
  }

  private Outcome call(String method, Object... arguments) {
    return bench.call("StoredPrograms." + method, arguments);
  }

  private Status job(String method, Object... arguments) {
    Outcome accepted = call(method, arguments);
    assertThat(accepted.status()).as(accepted.message()).isEqualTo(Status.GOOD);
    assertThat(value("Job.Busy")).isEqualTo(true);
    bench.runUntil(() -> value("Job.Busy").equals(false));
    return Status.ofCode((Long) value("Job.Result")).orElseThrow();
  }

  private Object value(String path) {
    return bench.value("StoredPrograms." + path);
  }

  private String message() {
    return (String) value("Job.Message");
  }

  private List<String> backups() {
    try (Stream<Path> files = Files.walk(data)) {
      List<String> texts = new ArrayList<>();
      for (Path file : files.filter(path -> path.toString().endsWith(".csv")).sorted().toList()) {
        texts.add(Files.readString(file));
      }
      return texts;
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
