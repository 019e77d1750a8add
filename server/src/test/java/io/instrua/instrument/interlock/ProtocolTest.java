package io.instrua.instrument.interlock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class ProtocolTest {
  private static final List<String> FRAMES =
      List.of(
          "QF12345678901234", "R001,800,A5A,000,FFF,", "QF1234567/3", "FM00000FF/1", "F1234567/3");

  @Provide
  Arbitrary<String> damaged() {
    return Combinators.combine(
            Arbitraries.of(FRAMES),
            Arbitraries.integers().between(0, 10),
            Arbitraries.strings().ofMaxLength(3))
        .as((frame, at, noise) -> frame.substring(0, at) + noise + frame.substring(at));
  }

  @Property(seed = "1", tries = 500)
  void whatIsAcceptedIsInRange(@ForAll("damaged") String damaged, @ForAll String any) {
    for (String text : List.of(damaged, any)) {
      Frame frame = Protocol.parse(text).orElse(null);
      if (frame instanceof Frame.Contacts contacts) {
        assertThat(contacts.connectors()).hasSize(5).allMatch(word -> word >= 0 && word <= 0xFFF);
      } else if (frame instanceof Frame.Frequency frequency && frequency.isNumber()) {
        assertThat(frequency.count()).isBetween(0L, 9_999_999L);
        assertThat(frequency.exponent()).isBetween(0, 9);
      }
    }
  }

  @Property(seed = "1")
  void cutContactFrameIsNoFrame(@ForAll @IntRange(max = 15) int length) {
    assertThat(Protocol.parse(FRAMES.get(0).substring(0, length))).isEmpty();
  }

  @Property(seed = "1", tries = 100)
  void maskCommandNeverLooksLikeItsReadBack(
      @ForAll @Size(5) List<@IntRange(max = 0xFFF) Integer> words,
      @ForAll @IntRange(min = 3, max = 4) int width,
      @ForAll boolean separated) {
    assertThat(Protocol.parse(Protocol.set(new Frame.ContactMask(words, width, separated)).text()))
        .contains(new Frame.ContactMask(words, width, !separated));
  }
}
