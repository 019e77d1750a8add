package io.instrua.app;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Role;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ConfigurationTest {
  private static final String GOOD =
      """
      server:
        port: 4840
      lines:
        bus1: {serial: /dev/ttyUSB0, baud: 9600, framing: 8N1}
      instruments:
        A: {type: espec, line: bus1, address: 1}
        B: {type: espec, line: bus1, address: 2}
        Lock:
          type: tsuji-interlock
          line: {tcp: "127.0.0.1:1"}
          poll: 100ms
          labels: {Connector1.Contact01: Door}
          alarms: {Connector1.Contact01: {when: false}}
      """;

  @TempDir Path folder;

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../config"))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  private Path file(String text, Charset charset) throws IOException {
    return Files.write(folder.resolve("lab.yaml"), text.getBytes(charset));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void everyExampleIsValid(Path example) {
    Cli check = Cli.run("check", example);
    assertThat(check.err()).isEmpty();
    assertThat(check.status()).isZero();
  }

  @Test
  void aServerIsClosedByDefault() throws IOException {
    var server =
        Configuration.read(file(GOOD.replace("server:\n  port: 4840\n", ""), UTF_8)).server();
    assertThat(server.bind().isLoopbackAddress()).isTrue();
    assertThat(server.port()).isEqualTo(4840);
    assertThat(server.data()).isEqualTo(folder.resolve("data"));
    assertThat(server.security().anonymous()).isEqualTo(Role.NONE);
    assertThat(server.security().policies()).hasSize(3).doesNotContain(SecurityPolicy.None);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          port: 4840       | prot: 4840        | 2  | Did you mean 'port'?
          port: 4840       | port: 70000       | 2  | a whole number from 0 to 65535
          instruments:     | instrument:       | 5  | Did you mean 'instruments'?
          framing: 8N1     | framing: 9X1      | 4  | such as 8N1
          baud: 9600       | tcp: "a:1"        | 4  | exactly one of
          A: {type: espec  | A: {type: espek   | 6  | Did you mean 'espec'?
          A: {type: espec  | A: {typ: espec    | 6  | Did you mean 'type'?
          bus1, address: 1 | bus2, address: 1  | 6  | Did you mean 'bus1'?
          address: 2       | address: 1        | 7  | Give each its own address
          `, address: 2`   | ``                | 7  | each have an 'address'
          B: {             | A: {              | 7  | already stands on line 6
          B: {             | a: {              | 7  | only in letter case
          B: {             | Room.1: {         | 7  | cannot be part of a NodeId
          B: {             | Kühler: {         | 7  | cannot be part of a NodeId
          127.0.0.1:1      | 127.0.0.1         | 10 | a host and a port
          127.0.0.1:1      | 127.0.0.256:1     | 10 | a host and a port
          poll: 100ms      | poll: 100         | 11 | a time with its unit
          poll: 100ms      | poll: 1ms         | 11 | from 5ms to 1h
          01: Door         | 1: Door           | 12 | Did you mean 'Connector1.Contact01'?
          when: false      | when: open        | 13 | true or false
          when: false      | high: 1           | 13 | is not a number
          {when: false}}   | {when: false}     | 13 | not valid YAML
          """)
  void aMistakeNamesFileLineAndRemedy(String right, String wrong, int line, String remedy)
      throws IOException {
    Path file = file(GOOD.replace(right, wrong), UTF_8);
    Cli check = Cli.run("check", file);
    assertThat(check.status()).isEqualTo(2);
    assertThat(check.err()).startsWith(file + ":" + line + ": ").contains(remedy).hasLineCount(1);
  }

  @Test
  void aFileReadsTheSameHoweverItWasSaved() throws IOException {
    String japanese = GOOD.replace("Door", "ハッチ扉").replace("\n", "\r\n");
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      assertThat(label(file("\uFEFF" + japanese, charset))).isEqualTo("ハッチ扉");
      assertThat(label(file(japanese, charset))).isEqualTo("ハッチ扉");
    }
    assertThat(label(file(japanese, Charset.forName("Shift_JIS")))).isEqualTo("ハッチ扉");
    assertThat(label(file(GOOD.replace("Door", "Tür außen 5 °C"), Charset.forName("windows-1252"))))
        .isEqualTo("Tür außen 5 °C");
  }

  private static String label(Path file) {
    return Configuration.read(file).instruments().get(2).label("Connector1.Contact01");
  }

  @Test
  void anchorsShareSettings() throws IOException {
    String text =
        GOOD.replace("A: {", "A: &chamber {timeout: 2s, ")
            .replace("B: {type: espec, line: bus1,", "B: {<<: *chamber,");
    assertThat(Cli.run("check", file(text, UTF_8)).out())
        .containsPattern("B: .*address 2.*timeout 2s");
  }

  @Test
  void aMissingFileAndBadUsageExitWith2() {
    assertThat(Cli.run("run", folder.resolve("none.yaml")))
        .isEqualTo(
            new Cli(
                2,
                "",
                folder.resolve("none.yaml")
                    + ": no such file. Check the path."
                    + System.lineSeparator()));
    assertThat(Cli.run("chek").err()).contains("instrua check");
    assertThat(Cli.run().status()).isEqualTo(2);
    assertThat(Cli.run("run", "--help").status()).isZero();
    assertThat(Cli.run("--version").out()).startsWith("instrua ");
  }

  @Test
  void aPortInUseIsOneClearLine() throws IOException {
    try (var taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      Cli run = Cli.run("run", file(GOOD.replace("4840", "" + taken.getLocalPort()), UTF_8));
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.err())
          .startsWith("Cannot listen on 127.0.0.1:" + taken.getLocalPort())
          .hasLineCount(1);
    }
  }
}
