package io.instrua.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Transcript;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bytes follow RFC 5531, RFC 1833 and the RPCL of VXI-11. */
class Vxi11TransportTest {
  private static final String NO_AUTH = "00000000 00000000 00000000 00000000";
  private static final String GET_PORT =
      "80000038 00000001 00000000 00000002 000186A0 00000002 00000003"
          + NO_AUTH
          + "000607AF 00000001 00000006 00000000";
  private static final String ACCEPTED = "00000001" + NO_AUTH;

  private final FakeClock clock = new FakeClock();
  private final Transcript mapper = new Transcript();
  private final List<String> calls = new ArrayList<>();
  private final List<String> results = new ArrayList<>();
  private final StringBuilder received = new StringBuilder();

  private static String bytes(String hex) {
    return new String(HexFormat.of().parseHex(hex.replace(" ", "")), ISO_8859_1);
  }

  /** Notes each call from its procedure on, and answers in two fragments. */
  private final class Core implements Transport {
    private Receiver client;

    @Override
    public void open(Receiver receiver) {
      client = receiver;
    }

    @Override
    public void write(Outgoing message) {
      String call = HexFormat.of().formatHex(message.wire().getBytes(ISO_8859_1));
      assertThat(call.substring(16, 48)).isEqualTo("0000000000000002000607af00000001");
      calls.add(call.substring(48, 56) + call.substring(88));
      if (results.isEmpty()) {
        return;
      }
      String rest = bytes(ACCEPTED + results.remove(0));
      String reply =
          bytes("00000004" + call.substring(8, 16) + Integer.toHexString(1 << 31 | rest.length()));
      for (byte each : (reply + rest).getBytes(ISO_8859_1)) {
        client.received(new byte[] {each});
      }
    }

    @Override
    public void close() {}
  }

  private Transport open() throws IOException {
    var transport =
        new Vxi11Transport(
            new Endpoint.Vxi11(new Endpoint.Address("127.0.0.1", 111), "gpib0"),
            address ->
                address.port() == 1024
                    ? new Core()
                    : MemoryNetwork.ofStream(mapper).transport(Bench.TCP),
            clock);
    transport.open(
        new Transport.Receiver() {
          @Override
          public void received(byte[] bytes) {
            received.append(new String(bytes, ISO_8859_1));
          }

          @Override
          public void lost(String reason) {
            received.append(reason);
          }
        });
    return transport;
  }

  @Test
  void writesInPiecesThatTheGatewayTakesAndReadsUntilEnd() throws IOException {
    mapper.expect(bytes(GET_PORT), bytes("8000001C 00000001" + ACCEPTED + "00000400"));
    results.add("00000000 00000007 00000000 00000004");
    results.add("00000000");
    results.add("00000000 00000004");
    results.add("00000000 00000002");
    results.add("00000000 00000004 00000004 4F46460A");
    open().write(new Transport.Outgoing("MODE?\n", OptionalInt.of(5), Duration.ofMinutes(1)));
    assertThat(received).hasToString("OFF\n");
    assertThat(calls).hasSize(5);
    // Dots stand for the client's id, and for the time that is left.
    List<String> expected =
        List.of(
            "0000000a ........ 00000000 00000000 00000007 67706962302c3500",
            "0000000f 00000007 00000000 00000000 0000....",
            "0000000b 00000007 0000.... 00000000 00000000 00000004 4d4f4445",
            "0000000b 00000007 0000.... 00000000 00000008 00000002 3f0a0000",
            "0000000c 00000007 00002000 0000.... 00000000 00000000 00000000");
    assertThat(calls)
        .zipSatisfy(expected, (call, shape) -> assertThat(call).matches(shape.replace(" ", "")));
  }

  @Test
  void nothingIsSentBehindReadThatTheGatewayNeverAnswered() throws IOException {
    mapper.expect(bytes(GET_PORT), bytes("8000001C 00000001" + ACCEPTED + "00000400"));
    results.addAll(List.of("00000000 00000007 00000000 00000400", "00000000", "00000000 00000005"));
    Transport transport = open();
    transport.write(new Transport.Outgoing("MON?\n", OptionalInt.of(5), Duration.ofMillis(500)));
    calls.clear();
    var start = new Transport.Outgoing("MODE,CONSTANT\n", OptionalInt.of(5), Duration.ofMinutes(1));
    assertThatThrownBy(() -> transport.write(start)).hasMessageContaining("does not answer");
    assertThat(calls).isEmpty();
    assertThat(Duration.ofNanos(clock.nanos())).isEqualTo(Duration.ofMillis(1500));
  }

  @ParameterizedTest
  @CsvSource({
    "8000001C 00000001 00000001 00000000 00000000 00000000 00000000 00000000, offers no VXI-11",
    "80000018 00000001 00000001 00000000 00000000 00000000 00000001, refuses",
    "80000014 00000001 00000001 00000000 00000000 7FFFFFFF, not understood",
    "80000018 00000001 00000001 00000000 00000000 00000000 00000000, not understood",
    "48545450 2F312E31, not understood"
  })
  void wrongPeerIsExplained(String reply, String explanation) {
    mapper.expect(bytes(GET_PORT), bytes(reply));
    assertThatThrownBy(this::open).hasMessageContaining(explanation);
  }

  @Property(seed = "1", tries = 300)
  void anyRecordAndThenAnOversizedOneEndInOneLoss(@ForAll @Size(max = 60) byte[] content) {
    List<String> losses = new ArrayList<>();
    var channel =
        new RpcChannel(
            new Core(), new RpcChannel.Program("peer", 1, 1), losses::add, Ticker.SYSTEM);
    channel.received(new byte[] {(byte) 0x80, 0, 0, (byte) content.length});
    channel.received(content);
    channel.received(new byte[] {-1, -1, -1, -1});
    assertThat(losses).hasSize(1);
  }
}
