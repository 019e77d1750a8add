package io.instrua.sim.wire;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** A datagram device behind faults. Unlike on a stream, a reply can overtake a late one. */
final class FaultyDatagrams implements DatagramDevice {
  private static final int OVERSIZED_BYTES = 8192;

  private final DatagramDevice device;
  private final ActiveFaults faults;
  private final Timeline timeline;
  private @Nullable Socket socket;

  FaultyDatagrams(DatagramDevice device, ActiveFaults faults, Timeline timeline) {
    this.device = device;
    this.faults = faults;
    this.timeline = timeline;
  }

  @Override
  public void attach(Socket socket) {
    this.socket = socket;
    device.attach(
        (payload, recipient) -> {
          byte[] reply = payload.clone();
          faults.whenAwake(reply.length, () -> spoil(reply, recipient, socket));
        });
  }

  @Override
  public void receive(byte[] payload, InetSocketAddress sender) {
    if (faults.losesRequest()) {
      return;
    }
    byte[] request = payload.clone();
    if (socket != null && faults.strikes(Fault.ECHO)) {
      socket.send(request, sender);
    }
    faults.whenAwake(Math.max(1, request.length), () -> device.receive(request, sender));
  }

  private void spoil(byte[] reply, InetSocketAddress recipient, Socket out) {
    if (reply.length == 0 || faults.losesReply()) {
      return;
    }
    long[] due = {timeline.now()};
    faults.distort(
        faults.strikes(Fault.ENDLESS) ? ActiveFaults.textWithoutDelimiter(OVERSIZED_BYTES) : reply,
        (piece, delay) -> {
          due[0] += delay;
          timeline.at(due[0], piece.length, () -> out.send(piece, recipient));
        });
  }
}
