package io.instrua.instrument.espec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepliesTest {
  private record Example(String text, Function<String, Optional<?>> parser) {}

  private static final List<Example> EXAMPLES =
      List.of(
          new Example("JLC -S1.00", Replies::rom),
          new Example("T, T, P-200, 160.0", Replies::type),
          new Example("23.0, 85, RMT RUN END HOLD, 0", Replies::monitor),
          new Example("20.0, 23.0, 85, CONSTANT, 0", Replies::specimenTemperature),
          new Example("23.0, 85.0, 105.0, -45.0", Replies::temperature),
          new Example("25, OFF, 100, 0", Replies::humidity),
          new Example("100.0, ON", Replies::constantTemperature),
          new Example("85, ON", Replies::constantHumidity),
          new Example("2, 1, 7", Replies::numbers),
          new Example("REF9", Replies::cooling),
          new Example("AUTO", Replies::constantCooling),
          new Example("1, ON1", Replies::refrigerators),
          new Example("2, 56.2, 19.3", Replies::heaters),
          new Example("ON", Replies::onOff),
          new Example("01000000", Replies::bits),
          new Example("12.03/04", Replies::date),
          new Example("18:00:00", Replies::time),
          new Example("MC", Replies::specimenOption),
          new Example("OFF, OFF, OFF", Replies::specimenControl),
          new Example("150.0, -40.0, 1.0, 36.0, 2.0, 0.0, 0.0", Replies::specimenParameters),
          new Example("1, 2, 27.0, 85, 0:58, 1, 2", ProgramReplies::position),
          new Example("RAM:1,,END(RUN)", ProgramReplies::heading),
          new Example(
              "TEMP10.0 GOTEMP30.0 HUMI OFF TIME1:00 REF9 RELAY ON,1", ProgramReplies::remote),
          new Example("5, TIME99:59", text -> ProgramReplies.specimenStep(text, 5)),
          new Example("STANDBY,9999:59", text -> TimerSetting.parse(0, text)),
          new Example(
              "1,MODE1,12.03/04,10:00,RUN,RAM:1,STEP1", text -> TimerSetting.parse(1, text)),
          new Example("NA:PARA ERR", Rejection::of));

  @Test
  void eachParserTakesItsOwnShapeOnly() {
    for (Example asked : EXAMPLES) {
      for (Example heard : EXAMPLES) {
        assertThat(asked.parser().apply(heard.text()).isPresent())
            .as("%s in place of %s", heard.text(), asked.text())
            .isEqualTo(asked == heard);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2,27.0,85,0:58,1,2",
        "1,2,27.0,85,0:58,1",
        "2,27.0,0:58,1",
        "1,2,27.0,,0:58,1,2",
        "2,27.0,OFF,0:58,1,2",
        "2,OFF,OFF,0:58",
        "8,2,OFF,0:58"
      })
  void everyFormOfProgramMonitorIsRead(String reply) {
    ProgramReplies.Position position = ProgramReplies.position(reply).orElseThrow();
    assertThat(position.step()).isEqualTo(2);
    assertThat(position.minutesLeft()).isEqualTo(58);
  }

  @Test
  void zeroThatTurnedIntoBlankShortensNoNumber() {
    assertThat(Replies.constantTemperature("7 .5, ON")).isEmpty();
    assertThat(Replies.temperature("23.0, 85.0, 1 5.0, -45.0")).isEmpty();
    assertThat(ProgramReplies.position("2,27.0,85,1 :58,1,2")).isEmpty();
    assertThat(Replies.monitor("35.0, 8 , CONSTANT, 1")).isEmpty();
    assertThat(Replies.monitor("35.0 , 8 , CONSTANT , 1")).isPresent();
    assertThat(Replies.constantTemperature(" - 7.5 , ON ")).isPresent();
    assertThat(Replies.date("12. 03/04")).isPresent();
  }

  @Test
  void okFromAnotherAddressConfirmsNothing() {
    assertThat(Replies.confirms("OK:03, MODE, STANDBY", OptionalInt.of(3), "MODE,STANDBY"))
        .isTrue();
    assertThat(Replies.confirms("OK:4,MODE,STANDBY", OptionalInt.of(3), "MODE,STANDBY")).isFalse();
  }

  @Property(seed = "1", tries = 500)
  void parsersSurviveAnyText(
      @ForAll String any,
      @ForAll @IntRange(max = 60) int at,
      @ForAll @IntRange(max = 999_999) int digits) {
    for (Example example : EXAMPLES) {
      String text = example.text();
      String head = text.substring(0, at % text.length());
      String tail = text.substring(head.length() + 1);
      for (String damaged :
          List.of(any, head, head + tail, head + any + tail, head + digits + tail)) {
        assertThat(example.parser().apply(damaged)).isNotNull();
        assertThat(Replies.confirms(damaged, OptionalInt.of(1), "POWER,ON")).isFalse();
      }
    }
  }
}
