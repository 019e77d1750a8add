package io.instrua.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that were pasted from elsewhere, or made to hurt. */
class OddFilesTest {
  private static final String CHAMBER =
      """
      instruments:
        A:
          type: espec
          line: {tcp: "127.0.0.1:1"}
      """;

  @TempDir Path folder;

  record Mistake(String text, int line, String remedy) {
    @Override
    public String toString() {
      return remedy;
    }
  }

  static List<Mistake> mistakes() {
    String calls = "[&s 'Stop" + " ".repeat(30_000) + "'" + ", *s".repeat(10_000) + "]";
    return List.of(
        new Mistake(CHAMBER + "    failsafe: {timeout: 5s, call: " + calls + "}", 5, "Use fewer"),
        new Mistake(CHAMBER + "    labels: &a {x: *a}", 5, "leads back to itself"),
        new Mistake(CHAMBER + "    poll: &a [*a]", 5, "leads back to itself"),
        new Mistake(CHAMBER + "    poll: *" + "a".repeat(3000), 5, "undefined alias"),
        new Mistake(
            CHAMBER + "    labels:\n      ? " + "a".repeat(3000) + "\n      : []", 6, "Shorten"),
        new Mistake(CHAMBER + "    labels: {\"a\\n\\e[2Jb\": []}", 5, "a??[2Jb must be"),
        new Mistake(CHAMBER + "    poll: &\n", 5, "not valid YAML"),
        new Mistake("```yaml\n" + CHAMBER + "```\n", 1, "remove the lines with ```"),
        new Mistake(CHAMBER.replace("espec", "ｅｓｐｅｃ"), 3, "Did you mean 'espec'?"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aConfigurationIsRefusedInOneShortLine(Mistake mistake) throws IOException {
    Path file = Files.writeString(folder.resolve("lab.yaml"), mistake.text());
    Cli check = Cli.run("check", file);
    assertThat(check.status()).isEqualTo(2);
    assertThat(check.err())
        .startsWith(file + ":" + mistake.line() + ": ")
        .contains(mistake.remedy())
        .hasLineCount(1)
        .hasSizeLessThan(500);
  }

  @Test
  void noBreakSpacesAreSpaces() {
    String pasted = (CHAMBER + "    labels: {Mode: Run mode}").replace(' ', '\u00A0');
    var plan = Configuration.parse(folder.resolve("lab.yaml"), pasted).instruments().get(0);
    assertThat(plan.label("Mode")).isEqualTo("Run mode");
  }

  @Test
  void anEmptyScriptIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("drill.script"), "\r\n");
    Cli simulate = Cli.run("simulate", "tsuji-interlock", "--tcp", "0", "--script", file);
    assertThat(simulate.status()).isEqualTo(2);
    assertThat(simulate.err()).startsWith(file + ":1: the script is empty");
  }

  @Test
  void aFileOverItsLimitIsRefused() throws IOException {
    assertTooLong(2048, "check");
    assertTooLong(256, "program", "check");
    assertTooLong(8192, "simulate", "tsuji-interlock", "--tcp", "0", "--script");
  }

  @Test
  void aServerTakesAThousandInstruments() throws IOException {
    var text = new StringBuilder("instruments:\n");
    for (int i = 1; i <= 1001; i++) {
      text.append("  A" + i + ": {type: tsuji-interlock, line: {tcp: '127.0.0.1:" + i + "'}}\n");
    }
    Path file = Files.writeString(folder.resolve("lab.yaml"), text);
    Cli check = Cli.run("check", file);
    assertThat(check.status()).isEqualTo(2);
    assertThat(check.err()).startsWith(file + ":1002: ").contains("takes 1000 instruments");
  }

  private void assertTooLong(int kibibytes, String... command) throws IOException {
    Path file = Files.writeString(folder.resolve("long"), "#".repeat(kibibytes * 1024 + 1));
    Cli run = Cli.run(Stream.concat(Stream.of(command), Stream.of(file)).toArray());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("over the limit of " + kibibytes + " KiB");
  }

  @Test
  void aNoteOfManyColonsIsOnlyANote() throws IOException {
    String text = "Temperature,Time,Who\n40,1:00,1" + ":1".repeat(30_000);
    Cli check = Cli.run("program", "check", Files.writeString(folder.resolve("p.csv"), text));
    assertThat(check.status()).isZero();
    assertThat(check.err()).contains("taken for notes", "1 step, duration 1:00");
  }
}
