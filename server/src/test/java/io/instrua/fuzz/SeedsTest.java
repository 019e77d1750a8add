package io.instrua.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.instrua.link.GatewayFuzzing;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.platform.commons.support.ReflectionSupport;
import org.slf4j.LoggerFactory;

/** Gives each target its seeds and the inputs that once made it fail, without Jazzer. */
class SeedsTest {
  private static final Path FINDINGS = Path.of("src/test/resources/io/instrua/fuzz/TargetsInputs");

  @TestFactory
  List<DynamicTest> seedsAndFindingsDoNoHarm() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Method target : Targets.class.getDeclaredMethods()) {
      if (target.isAnnotationPresent(FuzzTest.class)) {
        inputsOf(target.getName())
            .forEach(
                (name, input) ->
                    tests.add(
                        DynamicTest.dynamicTest(
                            target.getName() + ", " + name,
                            () -> ReflectionSupport.invokeMethod(target, new Targets(), input))));
      }
    }
    assertThat(tests).isNotEmpty();
    return tests;
  }

  @Test
  void anExceptionThatTheServerOnlyLogsFailsTheInput() {
    var fault = new IllegalStateException();
    assertThatThrownBy(
            () -> Guard.run(folder -> LoggerFactory.getLogger(Bench.class).error("Failed", fault)))
        .hasCause(fault);
  }

  @Test
  void theInputsReplyReachesTheDriver() {
    Setup setup = Setup.ESPEC.get(0);
    var clock = new FakeClock();
    var impostor = new Impostor(setup.device().apply(clock), (request, reply) -> {});
    impostor.swap(0, "MON?", "61.5, 85, CONSTANT, 0\r\n");
    impostor.swap(0, "TEMP?", "61.5, 85.0, 105.0, -45.0\r\n");
    try (Bench bench = Bench.of(setup.kind()).build(clock, impostor.network())) {
      assertThat(bench.connect().value("Temperature.Actual")).isEqualTo(61.5);
    }
  }

  @Test
  void theGatewaysSeedsGetAsFarAsAReply() throws IOException {
    assertThat(GatewayFuzzing.prologix(Input.records(Seeds.of("prologix").get(0))))
        .isEqualTo("23.0\r\n");
    assertThat(GatewayFuzzing.vxi11(Input.records(Seeds.of("vxi11").get(0)))).isEqualTo("23.0\r\n");
  }

  private static Map<String, byte[]> inputsOf(String target) throws IOException {
    Map<String, byte[]> inputs = new LinkedHashMap<>();
    Seeds.of(target).forEach(seed -> inputs.put("seed " + inputs.size(), Input.bytes(seed)));
    if (Files.isDirectory(FINDINGS.resolve(target))) {
      try (Stream<Path> files = Files.list(FINDINGS.resolve(target))) {
        for (Path file : files.sorted().toList()) {
          inputs.put(file.getFileName().toString(), Files.readAllBytes(file));
        }
      }
    }
    return inputs;
  }
}
