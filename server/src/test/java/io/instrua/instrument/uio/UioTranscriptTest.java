package io.instrua.instrument.uio;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.Transcript;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bytes on the wire, taken from the manual. */
class UioTranscriptTest {
  private final Transcript device = new Transcript();

  private void answers(String... pairs) {
    for (int i = 0; i < pairs.length; i += 2) {
      device.answer(pairs[i] + "\r\n", pairs[i + 1] + "\r\n");
    }
  }

  /** Each step is a setting, or a query, an arrow and its reply. */
  private void expects(String... steps) {
    for (String step : steps) {
      String[] parts = step.split(" -> ", -1);
      device.expect(
          parts[0] + "\r\n", parts.length > 1 ? new String[] {parts[1] + "\r\n"} : new String[0]);
    }
  }

  private Bench connect(String settings) {
    answers(
        "*ESR?",
        "0",
        "*ESE?",
        "0",
        "*SRE?",
        "0",
        "*STB?",
        "36",
        ":INPUT:FORMAT?",
        "DECIMAL",
        ":MEMORY?",
        "0, 512");
    return Bench.of(new UioKind())
        .settings("delimiter: CRLF\n" + settings)
        .build(new FakeClock(), MemoryNetwork.ofStream(device))
        .connect();
  }

  private Bench unit(String settings) {
    answers("*IDN?", "MCI-ENG, UIO-5144EN, 000000, REV1. 10", ":INPUT:IOMODE?", "28");
    answers(":OUTPUT? BYTE0", "0", ":OUTPUT? BYTE1", "0");
    answers(":INPUT? BYTE2", "0, +255", ":INPUT? BYTE3", "0,#H1B", ":INPUT? BYTE4", "0, #B11011");
    for (int group = 0; group < 3; group++) {
      for (String register : List.of("TRANSITION", "ENABLE", "EVENT", "CONDITION")) {
        answers(":STATUS:WPORT" + group + ":" + register + "?", "0");
      }
    }
    expects("*ESR? -> 128", ":STATUS:WPORT1:TRANSITION 128", ":STATUS:WPORT1:TRANSITION? -> 128");
    expects(":STATUS:WPORT1:ENABLE 128", ":STATUS:WPORT1:ENABLE? -> 128");
    expects(":STATUS:WPORT1:TRANSITION? -> 128", ":STATUS:WPORT1:ENABLE? -> 128");
    return connect(
        "pulses: {Port2: none, Port2.Bit7: rising, Port3: none, Port4: none}\n" + settings);
  }

  private Bench handshakeUnit() {
    answers(
        "*IDN?",
        "MCI-ENG, UIO-5144EN(788A), 000000, REV1. 10",
        ":INPUT:IOMODE?",
        "19",
        ":OUTPUT? BYTE0",
        "98",
        "*OPC?",
        "1");
    for (String register : List.of("TRANSITION", "ENABLE", "CONDITION")) {
      answers(":STATUS:EXTERNAL:" + register + "?", "0");
    }
    return connect("pulses: none");
  }

  private static void good(Outcome outcome) {
    assertThat(outcome).isEqualTo(Outcome.DONE);
  }

  @AfterEach
  void nothingIsLeftOver() {
    device.assertDone();
  }

  @Test
  void identityInputsAndStatus() {
    Bench bench = unit("");
    assertThat(bench.unfedPoints()).isEmpty();
    assertThat(bench.value("Model")).isEqualTo("UIO-5144EN");
    assertThat(bench.value("SoftwareRevision")).isEqualTo("REV1.10");
    assertThat(bench.value("Port2.Value")).isEqualTo(255);
    assertThat(bench.value("Port3.Value")).isEqualTo(27);
    assertThat(bench.value("Port4.Value")).isEqualTo(27);
    assertThat(bench.value("Status.StatusByte.WP1")).isEqualTo(true);
    expects(":STATUS:WPORT1:EVENT? -> 128");
    bench.run(ofMillis(150));
    assertThat(bench.value("Port2.Pulses.Bit7")).isEqualTo(1L);
  }

  @Test
  void outputsAreConfirmedOrRefused() {
    Bench bench = unit("");
    expects("*ESR? -> 16", ":OUTPUT BIT00,1", "*ESR? -> 0", ":OUTPUT? BYTE0 -> 1");
    good(bench.write("Port0.Bit0", true));
    expects(":OUTPUT BYTE1,255", "*ESR? -> 16");
    assertThat(bench.call("Output", "BYTE1", 255).status()).isEqualTo(Status.BAD_INVALID_STATE);
    expects(":OUTPUT BYTE1,255", "*ESR? -> 32");
    assertThat(bench.call("Output", "BYTE1", 255).status()).isEqualTo(Status.BAD_NOT_SUPPORTED);
    expects(":ABORT", "*ESR? -> 16");
    assertThat(bench.call("Abort").status()).isEqualTo(Status.BAD_INVALID_STATE);
  }

  @Test
  void commonCommands() {
    Bench bench = unit("");
    expects(
        "*ESE 48",
        "*ESE? -> 48",
        "*SRE 32",
        "*SRE? -> 32",
        ":INPUT:FORMAT HEX",
        ":INPUT:FORMAT? -> HEX",
        "*OPC",
        "*RST",
        "*TST? -> 90",
        "*TST? -> -3");
    good(bench.write("Status.StandardEventEnable.Value", 48));
    good(bench.write("Status.ServiceRequestEnable.ESB", true));
    good(bench.write("InputFormat", InputFormat.HEX));
    good(bench.call("Status.SignalCompletion"));
    good(bench.call("ResetUnit"));
    assertThat(bench.call("SelfTest").status()).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(bench.call("SelfTest").results().byName()).containsEntry("Result", -3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void playFromStartToStop(boolean binary) {
    Bench bench = unit(binary ? "memory-format: binary" : "");
    String data =
        binary ? "#14" + (char) 0x00 + (char) 0x34 + (char) 0x56 + (char) 0x78 : "2,52,22136";
    answers(":MEMORY:ASSIGN? 1", "0, 0, 0");
    expects(":MEMORY:ASSIGN 0,2", ":MEMORY? -> 2, 496", ":MEMORY:ASSIGN? 0 -> 2, 0, 2");
    expects(":MEMORY:WRITE:NEXT 0," + data, ":MEMORY? -> 2, 496", ":MEMORY:ASSIGN? 0 -> 2, 2, 0");
    if (binary) {
      expects(":MEMORY:READ:FORMAT 0,CODE");
    }
    expects(
        ":MEMORY:READ:INITIALIZE 0",
        ":MEMORY:READ:NEXT? 0,0 -> " + data,
        ":MEMORY:READ:INITIALIZE 0");
    expects(
        ":PLAY:ASSIGN? WORD0 -> -1, 0",
        ":PLAY:CLOCK:LEVEL WORD0,10",
        ":PLAY:CLOCK:LEVEL? WORD0 -> 10");
    expects(
        ":PLAY:REPEAT WORD0,3",
        ":PLAY:REPEAT? WORD0 -> 3",
        ":PLAY:ASSIGN WORD0,0,2",
        ":PLAY:ASSIGN? WORD0 -> 0, 2");
    expects(
        ":PLAY:START WORD0,ENABLE",
        ":PLAY:STATE? WORD0 -> STANDBY",
        "*TRG",
        ":PLAY:STATE? WORD0 -> RUNNING");
    good(bench.call("Play", "WORD0", List.of(0x0034, 0x5678), 10, 3));
    expects(":PLAY:START WORD0,DISABLE", ":PLAY:STATE? WORD0 -> IDLE");
    good(bench.call("Playback.StopTarget", "WORD0"));
  }

  @Test
  void handshakeTransfersAndExternalStatus() {
    Bench bench = handshakeUnit();
    expects(
        ":INPUT? BYTE0,4 -> 0, 1, 2, 3, 4",
        ":OUTPUT:STRING BYTE0,'ABCD1<0A>ABCD2<0A>'",
        ":OUTPUT? BYTE0 -> 10",
        ":OUTPUT BIT2,0,1",
        ":OUTPUT? BYTE0 -> 14");
    assertThat(bench.call("Handshake.ReadData", "BYTE0", 4).results().byName())
        .containsEntry("Values", List.of(1, 2, 3, 4));
    good(bench.call("Handshake.WriteString", "ABCD1\nABCD2\n"));
    good(bench.call("Output", "LD3", 1));
    expects(":STATUS:EXTERNAL:TRANSITION 144", ":STATUS:EXTERNAL:TRANSITION? -> 144");
    expects(
        ":STATUS:EXTERNAL:ENABLE 192",
        ":STATUS:EXTERNAL:ENABLE? -> 192",
        ":STATUS:EXTERNAL:EVENT? -> 64");
    good(bench.write("Status.External.Transition.Value", 144));
    good(bench.write("Status.External.Enable.Value", 192));
    bench.run(ofMillis(150));
    assertThat(bench.value("Status.External.Transition.ST5")).isEqualTo(true);
    assertThat(bench.value("Status.External.Event.REQ")).isEqualTo(true);
  }

  @Test
  void aReplyThatOutlivesItsConnectionIsNotTakenForAnother() {
    Bench bench = handshakeUnit();
    expects(":OUTPUT BYTE0,0,5", "*OPC?");
    assertThat(bench.call("Output", "BYTE0", 5).status()).isEqualTo(Status.BAD_TIMEOUT);
    device.expect("*IDN?\r\n", "1\r\n", "MCI-ENG, UIO-5144EN(788A), 000000, REV1. 10\r\n");
    bench.run(ofSeconds(1));
    assertThat(bench.value("Status.StandardEvent.Value")).isEqualTo(0);
  }

  @Test
  void anotherKindOfInstrumentIsSentNothingElse() {
    device.answer("*IDN?\n", "ACME,PSU-1,1,1.0\n");
    Bench bench = Bench.of(new UioKind()).build(new FakeClock(), MemoryNetwork.ofStream(device));
    bench.run(ofSeconds(5));
    assertThat(bench.value("Link.Connected")).isEqualTo(false);
    assertThat((String) bench.value("Link.LastError")).contains("ACME");
  }

  @Test
  void aHandshakeOutputThatDoesNotShowIsNoSuccess() {
    Bench bench = handshakeUnit();
    expects(":OUTPUT BYTE0,0,5", "*OPC? -> 1", "*ESR? -> 0", ":OUTPUT? BYTE0 -> 98");
    assertThat(bench.call("Output", "BYTE0", 5).status()).isEqualTo(Status.BAD_TIMEOUT);
  }

  @Test
  void aReplyThatComesTwiceConfirmsNoWrite() {
    Bench bench = unit("");
    answers(":OUTPUT? BYTE1", "9");
    expects(":OUTPUT BYTE1,0", "*ESR? -> 0");
    device.expect(":OUTPUT? BYTE1\r\n", "0\r\n", "9\r\n");
    assertThat(bench.write("Port1.Value", 0).status()).isEqualTo(Status.BAD_INVALID_STATE);
  }

  @Test
  void aUnitThatComesBackFromSilenceInAnotherModeIsSetUpAnew() {
    Bench bench = unit("");
    expects("*ESR?");
    answers("*IDN?", "MCI-ENG, UIO-5144EN(788A), 000000, REV1. 10");
    for (String register : List.of("TRANSITION", "ENABLE", "CONDITION")) {
      answers(":STATUS:EXTERNAL:" + register + "?", "0");
    }
    bench.run(ofSeconds(3));
    assertThat(bench.value("Handshake.Active")).isEqualTo(true);
    assertThat(bench.status("Port2.Value")).isEqualTo(Status.BAD_NOT_SUPPORTED);
  }
}
