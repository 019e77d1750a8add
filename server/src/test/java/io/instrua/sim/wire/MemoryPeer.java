package io.instrua.sim.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** The host's end of a stream device, in memory. One character is one byte. */
public final class MemoryPeer implements Connection {
  private final StringBuilder received = new StringBuilder();
  private final StreamDevice.Session session;
  private boolean hungUp;

  public MemoryPeer(StreamDevice device) {
    session = device.connect(this);
  }

  @Override
  public void send(byte[] bytes) {
    received.append(new String(bytes, ISO_8859_1));
  }

  @Override
  public void hangUp() {
    hungUp = true;
  }

  /** Sends bytes to the device, then {@link #take}s. */
  public String ask(String request) {
    session.receive(request.getBytes(ISO_8859_1));
    return take();
  }

  /** What the device has sent since the last time. */
  public String take() {
    String text = received.toString();
    received.setLength(0);
    return text;
  }

  public void leave() {
    session.close();
  }

  public boolean isHungUp() {
    return hungUp;
  }
}
