package io.instrua.sim.wire;

import static io.instrua.sim.wire.SimulationHost.loopback;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SimulationHostTest {
  private final SimulationHost host = new SimulationHost();
  private final Shouter unit = new Shouter();

  @AfterEach
  void stop() {
    host.close();
  }

  @Test
  void tcpListenerClosesAndReopensOnItsPort() throws IOException {
    Listener listener = host.serveTcp(unit, unit, loopback(0));
    for (int i = 0; i < 20; i++) {
      try (Socket socket = connect(listener)) {
        assertThat(ask(socket, "hi")).isEqualTo("HI");
        listener.close();
        assertThat(socket.getInputStream().read()).isEqualTo(-1);
      }
      listener.reopen();
    }
  }

  @Test
  void udpListenerClosesAndReopensOnItsPort() throws IOException {
    Listener listener = host.serveUdp(unit, unit, loopback(0));
    try (var socket = new DatagramSocket(loopback(0))) {
      socket.setSoTimeout(20_000);
      for (int i = 0; i < 20; i++) {
        socket.send(
            new DatagramPacket("a".repeat(5000).getBytes(US_ASCII), 5000, listener.address()));
        var reply = new DatagramPacket(new byte[6000], 6000);
        socket.receive(reply);
        assertThat(new String(reply.getData(), 0, reply.getLength(), US_ASCII))
            .isEqualTo("A".repeat(5000));
        listener.close();
        listener.reopen();
      }
    }
  }

  @Test
  void portInUseIsNamed() throws IOException {
    Listener first = host.serveTcp(unit, unit, loopback(0));
    assertThatThrownBy(() -> host.serveTcp(unit, unit, first.address()))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("127.0.0.1:" + first.port());
  }

  @Test
  void twoHundredSimulationsShareOneThread() throws IOException {
    Set<Thread> threads = new HashSet<>();
    for (int i = 0; i < 200; i++) {
      var each = new Shouter();
      StreamDevice device =
          wire -> {
            threads.add(Thread.currentThread());
            return each.connect(wire);
          };
      try (Socket socket = connect(host.serveTcp(each, device, loopback(0)))) {
        assertThat(ask(socket, "x")).isEqualTo("X");
      }
    }
    assertThat(host.call(threads::size)).isEqualTo(1);
  }

  @Test
  void timePassesOnceHoweverOftenASimulationIsServed() throws IOException {
    long before = System.nanoTime();
    host.serveTcp(unit, unit, loopback(0));
    host.serveUdp(unit, unit, loopback(0));
    await().until(() -> host.call(() -> unit.nanos) > 300_000_000);
    assertThat(host.call(() -> unit.nanos)).isLessThan(System.nanoTime() - before);
  }

  @Test
  void ticksDeliverLateRepliesAndPowerCycleDropsTheConnection() throws IOException {
    var faults = new FaultySimulation(unit, 1);
    faults.once(Fault.LATE, Duration.ofMillis(20));
    try (Socket socket = connect(host.serveTcp(faults, faults.stream(unit), loopback(0)))) {
      assertThat(ask(socket, "x")).isEqualTo("X");
      host.run(faults::powerCycle);
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void peerThatDoesNotReadIsDropped() throws IOException {
    try (Socket socket = connect(host.serveTcp(unit, unit, loopback(0)))) {
      assertThat(ask(socket, "x")).isEqualTo("X");
      for (int i = 0; i < 64; i++) {
        host.run(() -> unit.wires.forEach(wire -> wire.send(new byte[1 << 20])));
      }
      await().until(() -> host.call(unit.wires::isEmpty));
    }
  }

  @Test
  void callThrowsWhatItsFunctionThrows() {
    assertThatThrownBy(() -> host.call(() -> unit.control(List.of("jump"))))
        .isInstanceOf(IllegalArgumentException.class);
  }

  private static Socket connect(Listener listener) throws IOException {
    var socket = new Socket(listener.address().getAddress(), listener.port());
    socket.setSoTimeout(20_000);
    return socket;
  }

  private static String ask(Socket socket, String request) throws IOException {
    socket.getOutputStream().write(request.getBytes(US_ASCII));
    return new String(socket.getInputStream().readNBytes(request.length()), US_ASCII);
  }
}
