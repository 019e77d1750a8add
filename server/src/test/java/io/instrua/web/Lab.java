package io.instrua.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.instrua.app.Application;
import io.instrua.app.Configuration;
import io.instrua.runtime.Instrument;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.wire.Listener;
import io.instrua.sim.wire.SimulationHost;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.util.stream.Stream;
import javax.net.SocketFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** The whole application with a chamber and an interlock, and a bare HTTP client for its page. */
final class Lab implements AutoCloseable {
  static final String MARKUP = "<b>\"A\\B\"</b>";

  private static final String CONFIGURATION =
      """
      server: {port: 0}
      web: {port: 0, secure: %s}
      instruments:
        Oven: {type: espec, line: {tcp: "127.0.0.1:%s"}, poll: 500ms, timeout: 3s}
        Hutch:
          type: tsuji-interlock
          line: {tcp: "127.0.0.1:%s"}
          labels: {Connector1.Contact01: '%s'}
          alarms: {Connector1.Contact01: {when: false, severity: 900, message: Door open}}
      """;

  record Reply(int status, String head, String body) {}

  final Application application;
  final Listener ovenSocket;
  private final SimulationHost host = new SimulationHost();
  private final URI url;

  Lab(Path folder, boolean secure) throws IOException {
    var oven = EspecSimulation.ethernet(ChamberOptions.defaults());
    var hutch = new InterlockSimulation(InterlockOptions.defaults());
    ovenSocket = host.serveTcp(oven, oven, SimulationHost.loopback(0));
    int hutchPort = host.serveTcp(hutch, hutch, SimulationHost.loopback(0)).port();
    String text = CONFIGURATION.formatted(secure, ovenSocket.port(), hutchPort, MARKUP);
    application = new Application(Configuration.parse(folder.resolve("lab.yaml"), text));
    url = URI.create(application.pageUrl().orElseThrow());
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                application.plant().instruments().stream()
                    .allMatch(each -> Condition.of(each) == Condition.NORMAL));
  }

  Instrument oven() {
    return application.plant().instrument("Oven").orElseThrow();
  }

  Reply get(String target, String... headers) throws IOException {
    return send(
        "GET "
            + target
            + " HTTP/1.1\r\nHost: localhost\r\n"
            + String.join("", Stream.of(headers).map(header -> header + "\r\n").toList()));
  }

  JsonNode json(String target, String... headers) throws IOException {
    return new ObjectMapper().readTree(get(target, headers).body());
  }

  Reply send(String head) throws IOException {
    return send(
        url.getScheme().equals("https") ? trustingTheServer() : SocketFactory.getDefault(), head);
  }

  Reply send(SocketFactory sockets, String head) throws IOException {
    try (Socket socket = connect(sockets)) {
      socket.getOutputStream().write((head + "Connection: close\r\n\r\n").getBytes(UTF_8));
      String[] parts =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      return new Reply(Integer.parseInt(parts[0].split(" ")[1]), parts[0], parts[1]);
    }
  }

  Socket connect(SocketFactory sockets) throws IOException {
    Socket socket = sockets.createSocket(url.getHost(), url.getPort());
    socket.setSoTimeout(30_000);
    return socket;
  }

  /** Trusts the OPC UA server's certificate, and no other. */
  private SocketFactory trustingTheServer() throws IOException {
    try {
      var store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      store.setCertificateEntry(
          "server", application.server().security().credential().certificate());
      var trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(store);
      var context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context.getSocketFactory();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    application.close();
    host.close();
  }
}
