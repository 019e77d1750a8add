package io.instrua.sim.gpib;

import io.instrua.sim.wire.Connection;
import io.instrua.sim.wire.StreamDevice;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One TCP connection to an ONC RPC program: record marking, and calls served in turn. It hangs up
 * on a record that is no call, and when over 64 KiB wait.
 */
final class RpcSession implements StreamDevice.Session {
  static final int MAX_BUFFERED = 64 << 10;

  private static final int LAST_FRAGMENT = 0x80000000;
  private static final int RPC_VERSION = 2;
  private static final int CALL = 0;
  private static final int REPLY = 1;
  private static final int ACCEPTED = 0;
  private static final int DENIED = 1;
  private static final int RPC_MISMATCH = 0;
  private static final int SUCCESS = 0;
  private static final int PROG_UNAVAIL = 1;
  private static final int PROG_MISMATCH = 2;
  private static final int PROC_UNAVAIL = 3;
  private static final int GARBAGE_ARGS = 4;

  /** The procedures of one program, for one connection. */
  interface Procedures {
    /** Reads the arguments and starts the work. Null if there is no such procedure. */
    @Nullable Result call(int procedure, ByteBuffer arguments);

    default void disconnected() {}
  }

  /** What a call returns, which can take time. */
  interface Result {
    /** Empty while the call waits. */
    Optional<byte[]> poll();

    static Result of(byte[] bytes) {
      return () -> Optional.of(bytes);
    }
  }

  private final StreamDevice.Wire wire;
  private final int program;
  private final int version;
  private final Procedures procedures;
  private final ByteBuffer input = ByteBuffer.allocate(MAX_BUFFERED);
  private final ByteArrayOutputStream fragments = new ByteArrayOutputStream();
  private @Nullable Result waiting;
  private int xid;
  private boolean closed;

  RpcSession(StreamDevice.Wire wire, int program, int version, Procedures procedures) {
    this.wire = wire;
    this.program = program;
    this.version = version;
    this.procedures = procedures;
  }

  @Override
  public void receive(byte[] bytes) {
    if (bytes.length + fragments.size() > input.remaining()) {
      hangUp();
    } else {
      input.put(bytes);
      proceed();
    }
  }

  @Override
  public void close() {
    closed = true;
    procedures.disconnected();
  }

  boolean isClosed() {
    return closed;
  }

  void hangUp() {
    close();
    if (wire instanceof Connection connection) {
      connection.hangUp();
    }
  }

  void proceed() {
    while (!closed && finishCall() && input.position() >= 4) {
      int mark = input.getInt(0);
      int length = mark & ~LAST_FRAGMENT;
      if (length > MAX_BUFFERED) {
        hangUp();
      }
      if (length > input.position() - 4) {
        return;
      }
      fragments.write(input.array(), 4, length);
      input.flip().position(4 + length).compact();
      if ((mark & LAST_FRAGMENT) != 0) {
        ByteBuffer call = ByteBuffer.wrap(fragments.toByteArray());
        fragments.reset();
        serve(call);
      }
    }
  }

  /** Answers the call at hand if it is done, and says whether the next may begin. */
  private boolean finishCall() {
    if (waiting != null) {
      Optional<byte[]> result = waiting.poll();
      if (result.isEmpty()) {
        return false;
      }
      waiting = null;
      accept(SUCCESS, result.get());
    }
    return true;
  }

  private void serve(ByteBuffer call) {
    if (call.remaining() < 24 || call.getInt(4) != CALL) {
      hangUp();
      return;
    }
    xid = call.getInt(0);
    if (call.getInt(8) != RPC_VERSION) {
      send(Xdr.integers(xid, REPLY, DENIED, RPC_MISMATCH, RPC_VERSION, RPC_VERSION));
    } else if (call.getInt(12) != program) {
      accept(PROG_UNAVAIL, Xdr.integers());
    } else if (call.getInt(16) != version) {
      accept(PROG_MISMATCH, Xdr.integers(version, version));
    } else {
      dispatch(call.getInt(20), call.position(24));
    }
  }

  private void dispatch(int procedure, ByteBuffer call) {
    try {
      // The credentials and the verifier: each a flavour and a body.
      for (int i = 0; i < 2; i++) {
        call.getInt();
        Xdr.readOpaque(call);
      }
      waiting = procedure == 0 ? Result.of(Xdr.integers()) : procedures.call(procedure, call);
      if (waiting == null) {
        accept(PROC_UNAVAIL, Xdr.integers());
      }
    } catch (BufferUnderflowException e) {
      accept(GARBAGE_ARGS, Xdr.integers());
    }
  }

  private void accept(int status, byte[] body) {
    send(Xdr.join(Xdr.integers(xid, REPLY, ACCEPTED, 0, 0, status), body));
  }

  private void send(byte[] reply) {
    wire.send(Xdr.join(Xdr.integers(LAST_FRAGMENT | reply.length), reply));
  }
}
