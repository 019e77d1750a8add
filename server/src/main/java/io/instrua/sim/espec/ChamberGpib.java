package io.instrua.sim.espec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.sim.gpib.GpibDevice;
import java.nio.ByteBuffer;

/** A chamber's GPIB board. A new reply replaces one that was not read. */
final class ChamberGpib implements GpibDevice {
  private final ChamberPort port;
  private final StatusRegister status;
  private final ChamberPort.Input input;
  private ByteBuffer output = ByteBuffer.allocate(0);

  ChamberGpib(ChamberPort port, int address, StatusRegister status) {
    this.port = port;
    this.status = status;
    input =
        port.open(
            ChamberPort.Wiring.GPIB,
            address,
            reply -> output = ByteBuffer.wrap(reply.getBytes(ISO_8859_1)));
  }

  @Override
  public void listen(byte[] bytes) {
    for (byte next : bytes) {
      input.receive(next);
    }
  }

  @Override
  public boolean hasOutput() {
    return output.hasRemaining();
  }

  @Override
  public byte talk() {
    port.replyWasRead();
    return output.get();
  }

  @Override
  public int serialPoll() {
    return status.serialPoll();
  }

  @Override
  public void clear() {
    input.clear();
    output = ByteBuffer.allocate(0);
  }
}
