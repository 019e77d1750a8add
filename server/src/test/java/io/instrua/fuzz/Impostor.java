package io.instrua.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.runtime.MemoryNetwork;
import io.instrua.sim.wire.DatagramDevice;
import io.instrua.sim.wire.StreamDevice;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Stands between a driver and a simulator, and answers some requests in the simulator's place. With
 * the rest answered well, the driver gets far enough to parse every kind of reply.
 */
final class Impostor {
  private static final class Swap {
    private final String request;
    private final String reply;
    private int toSpare;

    Swap(int toSpare, String request, String reply) {
      this.toSpare = toSpare;
      this.request = request;
      this.reply = reply;
    }
  }

  private final List<Swap> swaps = new ArrayList<>();
  private final BiConsumer<String, String> witness;
  private final MemoryNetwork network;
  private Consumer<byte[]> unasked = bytes -> {};
  private String request = "";
  private boolean swapped;

  /**
   * @param device a {@link StreamDevice} or a {@link DatagramDevice}
   * @param witness hears each request with the simulator's reply
   */
  Impostor(Object device, BiConsumer<String, String> witness) {
    this.witness = witness;
    network =
        device instanceof StreamDevice stream
            ? MemoryNetwork.ofStream(wire -> connect(stream, wire))
            : MemoryNetwork.ofDatagrams(before((DatagramDevice) device));
  }

  MemoryNetwork network() {
    return network;
  }

  /** Requests that contain the text get this reply, apart from the first few. */
  void swap(int toSpare, String request, String reply) {
    swaps.add(new Swap(toSpare, request, reply));
  }

  /** Sends on a stream, or to the event port. */
  void say(String text) {
    unasked.accept(Input.bytes(text));
  }

  private StreamDevice.Session connect(StreamDevice device, StreamDevice.Wire wire) {
    unasked = wire::send;
    StreamDevice.Session session = device.connect(reply -> pass(reply, wire::send));
    return new StreamDevice.Session() {
      @Override
      public void receive(byte[] bytes) {
        hear(bytes, wire::send);
        session.receive(bytes);
      }

      @Override
      public void close() {
        unasked = bytes -> {};
        session.close();
      }
    };
  }

  private DatagramDevice before(DatagramDevice device) {
    unasked = bytes -> network.deliver(bytes, MemoryNetwork.DEVICE, Setup.EVENT_PORT);
    return new DatagramDevice() {
      private Socket socket;

      @Override
      public void attach(Socket attached) {
        socket = attached;
        device.attach((reply, to) -> pass(reply, bytes -> socket.send(bytes, to)));
      }

      @Override
      public void receive(byte[] payload, InetSocketAddress sender) {
        hear(payload, bytes -> socket.send(bytes, sender));
        device.receive(payload, sender);
      }
    };
  }

  private void hear(byte[] bytes, Consumer<byte[]> back) {
    request = new String(bytes, ISO_8859_1);
    swapped = false;
    for (Swap swap : swaps) {
      if (!swapped && request.contains(swap.request) && swap.toSpare-- <= 0) {
        swapped = true;
        back.accept(Input.bytes(swap.reply.replace(Input.FIRST_WORD, request.split(" ", 2)[0])));
      }
    }
  }

  private void pass(byte[] reply, Consumer<byte[]> back) {
    if (!swapped) {
      witness.accept(request, new String(reply, ISO_8859_1));
      back.accept(reply);
    }
  }
}
