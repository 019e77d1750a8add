package io.instrua.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.runtime.FakeClock;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Queue;

/**
 * Runs a GPIB transport against a gateway that answers each write with the next of some replies.
 */
public final class GatewayFuzzing {
  private static final int LONGEST_REPLY = 8192;
  private static final int MESSAGES = 6;
  private static final int PIECE = 23;
  private static final Duration TICK = Duration.ofSeconds(1);

  private final Queue<String> replies;
  private int passedOn;

  private GatewayFuzzing(List<String> replies) {
    this.replies = new ArrayDeque<>(replies);
  }

  public static String prologix(List<String> replies) {
    var run = new GatewayFuzzing(replies);
    return run.talk(new PrologixTransport(run.socket(), "adapter", new FakeClock(TICK)));
  }

  public static String vxi11(List<String> replies) {
    var run = new GatewayFuzzing(replies);
    var gateway = new Endpoint.Vxi11(new Endpoint.Address("127.0.0.1", 111), "gpib0");
    return run.talk(new Vxi11Transport(gateway, address -> run.socket(), new FakeClock(TICK)));
  }

  /** Returns all that the transport has passed on. */
  private String talk(Transport transport) {
    var heard = new StringBuilder();
    try {
      transport.open(
          new Transport.Receiver() {
            @Override
            public void received(byte[] bytes) {
              passedOn += bytes.length;
              heard.append(new String(bytes, ISO_8859_1));
            }

            @Override
            public void lost(String reason) {}
          });
      for (int i = 0; i < MESSAGES; i++) {
        send(transport, 1 + i / 3, Duration.ofSeconds(i % 3 == 2 ? 0 : 5));
      }
    } catch (IOException e) {
      assertThat(e.getMessage()).isNotBlank();
    } finally {
      transport.close();
    }
    return heard.toString();
  }

  private void send(Transport transport, int address, Duration patience) throws IOException {
    passedOn = 0;
    try {
      transport.write(new Transport.Outgoing("MON?\r\n", OptionalInt.of(address), patience));
      transport.keepWaiting();
    } catch (Transport.AddressException e) {
      transport.abandon();
    }
    assertThat(passedOn).isLessThanOrEqualTo(LONGEST_REPLY);
  }

  private Transport socket() {
    return new Transport() {
      private final Queue<byte[]> unsent = new ArrayDeque<>();
      private Receiver client;

      @Override
      public void open(Receiver receiver) {
        client = receiver;
      }

      @Override
      public void write(Outgoing message) {
        byte[] reply = replies.isEmpty() ? new byte[0] : replies.remove().getBytes(ISO_8859_1);
        // A VXI-11 read can begin while its predecessor's bytes are being handed over.
        unsent.add(reply);
        if (unsent.size() == 1) {
          for (byte[] next; (next = unsent.peek()) != null; unsent.remove()) {
            for (int from = 0; from < next.length; from += PIECE) {
              client.received(Arrays.copyOfRange(next, from, Math.min(next.length, from + PIECE)));
            }
          }
        }
      }

      @Override
      public void close() {}
    };
  }
}
