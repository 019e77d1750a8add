package io.instrua.instrument.netbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventFrameTest {
  private static final String FULL =
      "@GK0580A MyCpuName 0002 EVT 10100000000000 01010000000000 12 34 0 0 0 0 0 0 0 0 0 0 0 0"
          + " 01000000 w-u----- 111 0 0 0 0 0 0 222 133 144 we NULL sysrsv H 120.000"
          + " 192.168.0.200 0004b9000000 ";

  /** From md5sum, as is the acknowledgement's: the manual's codes are not real. */
  private static final String CODE = "e77bf523c02c643f438de37cc29ceade";

  private static final String SIMPLE = "0002 EVT 10000000000000 1 2 0 0 0 0 0 0 150.000";
  private static final byte[] BINARY =
      HexFormat.of()
          .parseHex(
              "23314500"
                  + "01000000"
                  + "12000000"
                  + "0200"
                  + "0100"
                  + "0000ff0f00000000000000000000ff0f"
                  + "00");

  private static Optional<EventFrame> parse(String text) {
    return EventFrame.parse(text.getBytes(ISO_8859_1));
  }

  @Test
  void readsAndAnswersTheManualsFullEvent() {
    EventFrame event = parse(FULL + CODE + "\r\n").orElseThrow();
    var id = new MachineId("ABC123");
    assertThat(event.snapshot().cpuMillis()).isEqualTo(120_000);
    assertThat(event.snapshot().analogInputs()).containsExactly(111, 0, 0, 0, 0, 0, 0, 222);
    assertThat(event.snapshot().detail().operators()).isEqualTo("w-u-----we");
    assertThat(id.signed(event.text())).isTrue();
    assertThat(id.signed(event.text().replace("133", "134"))).isFalse();
    assertThat(event.acknowledgement(Optional.empty())).isEqualTo("1 eventack 0002");
    assertThat(event.acknowledgement(Optional.of(id)))
        .isEqualTo(
            "@GK0580A@ MyCpuName 1 eventack 0002 -------- -1 -1 NULL sysrsv f0ebdd4a93fae0b927777fc6462d19a9");
    assertThat(parse(FULL.replace("sysrsv", "a b c") + CODE).orElseThrow().snapshot())
        .isEqualTo(event.snapshot());
  }

  @Test
  void readsTheManualsSimpleAndBinaryEvents() {
    assertThat(parse(SIMPLE).orElseThrow().snapshot())
        .isEqualTo(new Snapshot(150_000, "10000000000000", List.of(1, 2, 0, 0, 0, 0, 0, 0), null));
    assertThat(
            parse("0002 EVT2 10000000000000 1 2 150.000").orElseThrow().snapshot().analogInputs())
        .containsExactly(1, 2);
    assertThat(parse("0002 EVT2 10000000000000 1 150.000")).isEmpty();
    assertThat(EventFrame.parse(BINARY).orElseThrow().snapshot())
        .isEqualTo(
            new Snapshot(18_002, "10000000000000", List.of(0, 4095, 0, 0, 0, 0, 0, 4095), null));
  }

  @Test
  void aTextEventThatIsCutShortIsMalformed() {
    for (String text : List.of(FULL + CODE, SIMPLE)) {
      for (int length = 0; length < text.length(); length++) {
        assertThat(parse(text.substring(0, length))).isEmpty();
      }
    }
  }

  @Property(seed = "580", tries = 3000)
  void damagedFramesGiveNothingOrValuesInRange(@ForAll long seed) {
    var random = new Random(seed);
    byte[] whole =
        List.of((FULL + CODE).getBytes(ISO_8859_1), SIMPLE.getBytes(ISO_8859_1), BINARY)
            .get(random.nextInt(3));
    byte[] bytes =
        Arrays.copyOf(whole, random.nextBoolean() ? whole.length : 1 + random.nextInt(600));
    for (int i = random.nextInt(4); i > 0; i--) {
      bytes[random.nextInt(bytes.length)] =
          (byte) (random.nextBoolean() ? random.nextInt() : " 9-.\n".charAt(random.nextInt(5)));
    }
    EventFrame.parse(bytes)
        .ifPresent(
            event -> {
              assertThat(event.id()).isBetween(0, 9999);
              assertThat(event.snapshot().inputs()).matches("[01]{14}");
              assertThat(event.snapshot().analogInputs())
                  .hasSizeBetween(1, 8)
                  .allMatch(raw -> raw >= 0 && raw <= 65_535);
            });
  }

  @Property(seed = "580", tries = 500)
  void noTextIsTakenForAReply(@ForAll String text) {
    assertThat(Words.read(text, words -> Snapshot.ofMix(words, true))).isEmpty();
    assertThat(Words.read(text, words -> Hello.read(words, false))).isEmpty();
    assertThat(parse(text)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"PASSWD\thunter2", "ADM-PASSWD \"hunter2\"", "MACHINE-ID hunter2"})
  void secretsThatAnotherHostAskedForAreHidden(String line) {
    assertThat(Secrets.HIDE.apply(line)).doesNotContain("hunter2");
  }
}
