package io.instrua.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.instrua.link.GatewayFuzzing;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.provider.ArgumentsSource;

/**
 * What Jazzer calls. The name keeps the class out of an ordinary test run, where Jazzer would put
 * its agent into the JVM that all tests share; {@link SeedsTest} calls the methods there.
 */
@Timeout(30)
class Targets {
  @ArgumentsSource(Seeds.class)
  @FuzzTest
  void espec(byte[] input) {
    Guard.run(folder -> DriverRun.play(Setup.ESPEC, input, folder));
  }

  @ArgumentsSource(Seeds.class)
  @FuzzTest
  void uio(byte[] input) {
    Guard.run(folder -> DriverRun.play(Setup.UIO, input, folder));
  }

  @ArgumentsSource(Seeds.class)
  @FuzzTest
  void interlock(byte[] input) {
    Guard.run(folder -> DriverRun.play(Setup.INTERLOCK, input, folder));
  }

  @ArgumentsSource(Seeds.class)
  @FuzzTest
  void netbox(byte[] input) {
    Guard.run(folder -> DriverRun.play(Setup.NETBOX, input, folder));
  }

  @ArgumentsSource(Seeds.class)
  @FuzzTest
  void netboxEvents(byte[] input) {
    Guard.run(folder -> DriverRun.play(Setup.NETBOX_EVENTS, input, folder));
  }

  @ArgumentsSource(Seeds.class)
  @FuzzTest
  void prologix(byte[] input) {
    Guard.run(folder -> GatewayFuzzing.prologix(Input.records(Input.stretched(input))));
  }

  @ArgumentsSource(Seeds.class)
  @FuzzTest
  void vxi11(byte[] input) {
    // Not stretched: the byte that asks for it is also the commonest length of a reply.
    Guard.run(folder -> GatewayFuzzing.vxi11(Input.records(new String(input, ISO_8859_1))));
  }

  @ArgumentsSource(Seeds.class)
  @FuzzTest
  void program(byte[] input) {
    Guard.run(folder -> FileRuns.program(Input.file(input), folder));
  }

  @ArgumentsSource(Seeds.class)
  @FuzzTest
  void configuration(byte[] input) {
    Guard.run(folder -> FileRuns.configuration(Input.file(input), folder));
  }

  @ArgumentsSource(Seeds.class)
  @FuzzTest
  void users(byte[] input) {
    Guard.run(folder -> FileRuns.users(Input.file(input), folder));
  }

  @ArgumentsSource(Seeds.class)
  @FuzzTest
  void state(byte[] input) {
    Guard.run(folder -> StateRun.restart(Input.stretched(input), folder));
  }
}
