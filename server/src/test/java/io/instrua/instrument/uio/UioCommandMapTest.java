package io.instrua.instrument.uio;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Model;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Outcome;
import io.instrua.sim.uio.UioOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the table of commands in the instrument's page against the manual and the driver. */
class UioCommandMapTest {
  private static final String MANUAL =
      """
      *IDN? *RST *TST? *OPC *OPC? *WAI *CLS *ESE *ESE? *ESR? *SRE *SRE? *STB?
      :INPUT? :INPUT:FORMAT :INPUT:FORMAT? :INPUT:IOMODE? :INPUT:STRING?
      :OUTPUT :OUTPUT? :OUTPUT:STRING :MEMORY? :MEMORY:ASSIGN :MEMORY:ASSIGN?
      :MEMORY:WRITE:INITIALIZE :MEMORY:WRITE:NEXT :MEMORY:READ:INITIALIZE :MEMORY:READ:NEXT?
      :MEMORY:READ:FORMAT :MEMORY:READ:FORMAT? :PLAY:CLOCK:LEVEL :PLAY:CLOCK:LEVEL?
      :PLAY:REPEAT :PLAY:REPEAT? :PLAY:ASSIGN :PLAY:ASSIGN? :PLAY:START :PLAY:STATE? :ABORT
      :STATUS:WPORTn:TRANSITION :STATUS:WPORTn:TRANSITION? :STATUS:WPORTn:ENABLE
      :STATUS:WPORTn:ENABLE? :STATUS:WPORTn:EVENT? :STATUS:WPORTn:CONDITION?
      :STATUS:EXTERNAL:TRANSITION :STATUS:EXTERNAL:TRANSITION? :STATUS:EXTERNAL:ENABLE
      :STATUS:EXTERNAL:ENABLE? :STATUS:EXTERNAL:EVENT? :STATUS:EXTERNAL:CONDITION?
      """;

  private static List<String> code(String cell) {
    return Pattern.compile("`([^`]+)`")
        .matcher(cell)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private static List<String> commandsSent() {
    var plain = new Rig("memory-format: binary");
    plain.succeeds("Output", "BYTE0", 1);
    plain.succeeds("Play", "BYTE0", List.of(1), 10, 9);
    for (String method : List.of("Abort", "SelfTest", "Status.SignalCompletion", "Status.Clear")) {
      assertThat(plain.call(method)).isEqualTo(Status.GOOD);
    }
    plain.succeeds("Memory.WriteBlock", 0, List.of(2));
    plain.succeeds("ResetUnit");
    for (String path :
        List.of(
            "InputFormat",
            "Status.StandardEventEnable.Value",
            "Status.ServiceRequestEnable.Value")) {
      assertThat(plain.bench.write(path, 1)).isEqualTo(Outcome.DONE);
    }
    var handshake = new Rig(UioOptions.defaults().withMode(UioOptions.Mode.UIO_788A), "");
    handshake.succeeds("Handshake.WriteString", "A");
    return Stream.concat(plain.network.sent().stream(), handshake.network.sent().stream())
        .map(line -> line.split("\\s", 2)[0].replaceAll("WPORT[0-2]", "WPORTn"))
        .distinct()
        .toList();
  }

  @Test
  void everyCommandHasItsNodesOrAReasonAndOnlyTheFormerAreSent() throws IOException {
    Model model = Bench.of(new UioKind()).plan().model();
    List<String> listed = new ArrayList<>();
    List<String> used = new ArrayList<>();
    for (String row : Files.readAllLines(Path.of("../docs/instruments/uio5144.md"))) {
      if (row.matches("\\| `[*:].*")) {
        String[] cells = row.split("\\|", -1);
        listed.addAll(code(cells[1]));
        assertThat(code(cells[2])).allMatch(path -> model.member(path).isPresent());
        if (!cells[2].startsWith(" Never sent: ")) {
          assertThat(code(cells[2])).as(row).isNotEmpty();
          used.addAll(code(cells[1]));
        }
      }
    }
    assertThat(listed).containsExactlyInAnyOrder((MANUAL + "*TRG").split("\\s+"));
    assertThat(commandsSent()).containsExactlyInAnyOrderElementsOf(used);
  }
}
