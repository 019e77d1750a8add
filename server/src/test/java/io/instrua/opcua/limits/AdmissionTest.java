package io.instrua.opcua.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.junit.jupiter.api.Test;

class AdmissionTest {
  private static final ReadRequest READ = new ReadRequest(null, 0.0, null, null);
  private static final WriteRequest WRITE = new WriteRequest(null, null);

  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final AtomicLong allBytes = new AtomicLong();
  private final Admission admission = new Admission(channel, allBytes, () -> false);
  private final List<CompletableFuture<UaResponseMessageType>> started = new ArrayList<>();

  @Test
  void eightRequestsAnd128WritesRunAndTheOthersWaitTheirTurn() {
    IntStream.range(0, 10).forEach(i -> assertThat(submit(admission, READ, 100)).isNotDone());
    assertThat(started).hasSize(8);
    IntStream.range(0, 130).forEach(i -> assertThat(submit(admission, WRITE, 100)).isNotDone());
    assertThat(started).hasSize(8 + 128);
    finishFirst();
    assertThat(started).hasSize(8 + 128 + 1);
  }

  @Test
  void largeRequestsOfAllConnectionsShare24MebibytesAndSmallOnesStillPass() {
    for (int i = 0; i < 12; i++) {
      var other = new Admission(channel, allBytes, () -> false);
      assertThat(submit(other, READ, Limits.MESSAGE_BYTES)).isNotDone();
    }
    assertThatThrownBy(() -> submit(admission, READ, 100_000).getNow(null))
        .hasMessageContaining("Bad_ServerTooBusy");
    assertThat(submit(admission, READ, 100)).isNotDone();
    finishFirst();
    assertThat(submit(admission, READ, 100_000)).isNotDone();
    assertThat(started).hasSize(14);
  }

  private CompletableFuture<UaResponseMessageType> submit(
      Admission to, UaRequestMessageType request, int bytes) {
    return to.submit(
        request,
        bytes,
        false,
        () -> {
          var response = new CompletableFuture<UaResponseMessageType>();
          started.add(response);
          return response;
        });
  }

  private void finishFirst() {
    started.get(0).complete(new ReadResponse(null, null, null));
    channel.runPendingTasks();
  }
}
