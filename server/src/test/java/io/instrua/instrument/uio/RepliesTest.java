package io.instrua.instrument.uio;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.link.Framer;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RepliesTest {
  @Provide
  Arbitrary<String> replies() {
    Arbitrary<String> pieces =
        Arbitraries.of(
            "#", "#H", "#Q", "#B", "0", "1", "4", "9999", "F", "-", ",", " ", "LON", "\r", "\n",
            "5144");
    return Arbitraries.oneOf(
        pieces.list().ofMaxSize(12).map(parts -> String.join("", parts)), Arbitraries.strings());
  }

  @Property(tries = 3000, seed = "5144")
  void anyTextGivesNothingOrAValueInRange(@ForAll("replies") String text) {
    Replies.number(text, 0, 255).ifPresent(number -> assertThat(number).isBetween(0, 255));
    Replies.inputs(text, 1)
        .ifPresent(bits -> assertThat(bits).allMatch(bit -> bit == 0 || bit == 1));
    Replies.words(text).ifPresent(words -> assertThat(words.size()).isLessThan(text.length()));
    Replies.identity(text).ifPresent(identity -> assertThat(identity.model()).contains("5144"));
    Target.parse(text).ifPresent(target -> assertThat(Target.ALL).contains(target));
    new ReplyFramer()
        .cut(text)
        .ifPresent(cut -> assertThat(cut.consumed()).isBetween(1, text.length()));
  }

  @ParameterizedTest
  @CsvSource({
    "27,27",
    "#B11011,27",
    "#H1B,27",
    "#Q33,27",
    "#Q107,71",
    "#HE1,225",
    "LON,1",
    "LOFF,0"
  })
  void numbersComeInAnyRadix(String reply, int value) {
    assertThat(Replies.number(reply, 0, 255)).contains(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "256", "-1", "#Q8", "#B2", "#H", "1,2", "2 7", "٢٧"})
  void otherTextIsNoByte(String reply) {
    assertThat(Replies.number(reply, 0, 255)).isEmpty();
  }

  @Test
  void aBlockEndsByItsLengthHoweverItArrives() {
    String block = "#14\r\n\n\u0004";
    for (int length = 0; length < block.length(); length++) {
      assertThat(new ReplyFramer().cut(block.substring(0, length))).isEmpty();
    }
    assertThat(new ReplyFramer().cut(block + "\n")).contains(new Framer.Cut(7, 7));
    assertThat(Replies.words(block)).contains(List.of(0x0D0A, 0x0A04));
    assertThat(new ReplyFramer().cut("#49999\n")).contains(new Framer.Cut(6, 7));
  }
}
