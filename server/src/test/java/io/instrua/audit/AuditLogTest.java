package io.instrua.audit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.instrua.audit.AuditRecord.Action;
import io.instrua.audit.AuditRecord.Result;
import io.instrua.model.Status;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditLogTest {
  private static final Actor ANN = new Actor("ann", "urn:hmi", "127.0.0.1");

  @TempDir Path data;

  private static AuditRecord write(Object value) {
    return AuditRecord.of(Action.WRITE, ANN, "T1.Name", Result.GOOD, "").carrying(List.of(value));
  }

  @Test
  void aClientsTextStaysInsideItsField() throws IOException {
    String forged = "\"}\r\n{\"user\":\"boss\"}\u2028\u001b[2J\u202e";
    String line = write(forged).line();
    assertThat(line).matches("[ -~]+\n");
    assertThat(new ObjectMapper().readTree(line).get("new").asText()).isEqualTo(forged);
    assertThat(new ObjectMapper().readTree(write(Double.NaN).line()).get("new").asText())
        .isEqualTo("NaN");
    assertThat(write(Collections.nCopies(60_000, "x".repeat(1000))).line())
        .hasSizeLessThan(10_000)
        .contains("60000 in all");
    assertThat(write(new byte[] {1}).line()).contains("\"new\":\"(byte[])\"");
  }

  @Test
  void countsARefusalsRepeats() throws IOException {
    var refusal =
        AuditRecord.of(Action.REQUEST, ANN, "Read", Result.of(Status.BAD_USER_ACCESS_DENIED), "");
    try (var log = new AuditLog(data, 1 << 20, Thread::new)) {
      assertThat(IntStream.range(0, 100).filter(i -> log.addRefusal(refusal))).containsExactly(0);
    }
    assertThat(Files.readAllLines(data.resolve("audit/audit.jsonl")))
        .hasSize(2)
        .last()
        .asString()
        .endsWith("\"count\":99}");
  }

  @Test
  void writesToManyUnknownTagsDoNotHideARefusedCertificate() throws IOException {
    Result denied = Result.of(Status.BAD_USER_ACCESS_DENIED);
    try (var log = new AuditLog(data, 1 << 20, Thread::new)) {
      for (int i = 0; i < 250; i++) {
        assertThat(log.addRefusal(AuditRecord.of(Action.WRITE, ANN, "Old" + i, denied, "")))
            .isEqualTo(i < 200);
      }
      assertThat(log.addRefusal(AuditRecord.of(Action.CERTIFICATE, ANN, "3f2a", denied, "")))
          .isTrue();
      log.endWindow();
      assertThat(log.addRefusal(AuditRecord.of(Action.WRITE, ANN, "Old249", denied, ""))).isTrue();
    }
    assertThat(Files.readAllLines(data.resolve("audit/audit.jsonl")))
        .filteredOn(line -> line.contains("\"lost\""))
        .singleElement()
        .asString()
        .endsWith("\"count\":50}");
  }

  @Test
  void rotatesWithinItsSpaceAndMendsAHalfLine() throws IOException {
    Path current = Files.writeString(data.resolve("audit.jsonl"), "{\"half");
    try (var files = new AuditFiles(data, 100, 600)) {
      files.append("first\n");
      assertThat(current).hasContent("{\"half\nfirst");
      for (int i = 0; i < 60; i++) {
        files.append(UUID.randomUUID() + "\n");
      }
      files.append("last\n");
    }
    assertThat(current).content().endsWith("last\n");
    File[] archives = data.toFile().listFiles((folder, name) -> name.endsWith(".gz"));
    assertThat(Arrays.stream(archives).mapToLong(File::length).sum()).isBetween(300L, 500L);
    try (var in = new GZIPInputStream(new FileInputStream(archives[0]))) {
      assertThat(new String(in.readAllBytes(), StandardCharsets.US_ASCII)).hasLineCount(3);
    }
  }

  @Test
  void keepsRecordsUntilTheDiskTakesThem() throws IOException {
    Path obstacle = Files.writeString(data.resolve("audit"), "");
    try (var log = new AuditLog(data, 1 << 20, Thread::new)) {
      log.add(write(1));
      Files.delete(obstacle);
      log.add(write(2));
    }
    assertThat(Files.readAllLines(data.resolve("audit/audit.jsonl"))).hasSize(2);
  }

  @Test
  void eightMebibytesWaitForAStalledDiskAndTheRestAreCounted() throws IOException {
    var stalled = new Semaphore(0);
    ThreadFactory late =
        writer ->
            new Thread(
                () -> {
                  stalled.acquireUninterruptibly();
                  writer.run();
                });
    AuditRecord record = write("x".repeat(8000));
    int fit = (8 << 20) / record.line().length() + 1;
    try (var log = new AuditLog(data, 100 << 20, late)) {
      IntStream.range(0, fit + 7).forEach(i -> log.add(record));
      stalled.release();
    }
    List<String> lines = Files.readAllLines(data.resolve("audit/audit.jsonl"));
    assertThat(lines).hasSize(fit + 1);
    assertThat(lines.get(fit)).contains("faster than the disk", "\"count\":7");
  }
}
