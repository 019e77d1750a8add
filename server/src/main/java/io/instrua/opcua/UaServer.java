package io.instrua.opcua;

import io.instrua.history.History;
import io.instrua.opcua.events.Events;
import io.instrua.opcua.history.Capabilities;
import io.instrua.opcua.history.HealthReport;
import io.instrua.opcua.history.HistoryService;
import io.instrua.opcua.limits.Connections;
import io.instrua.opcua.limits.Limits;
import io.instrua.opcua.security.Security;
import io.instrua.opcua.space.InstrumentSpace;
import io.instrua.opcua.space.Recording;
import io.instrua.runtime.InstrumentKind;
import io.instrua.runtime.Plant;
import io.instrua.runtime.alarm.ServerAlarms;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;

/** The OPC UA server over a plant. It is built first and listens later, once its nodes exist. */
public final class UaServer implements AutoCloseable {
  private static final String PRODUCT_URI = "urn:instrua";

  private final int port;
  private final Endpoints endpoints;
  private final Security security;
  private final Milo milo;
  private final InstrumentSpace space;
  private final Events events;

  /**
   * @throws IOException if the port is taken or the certificate is unusable; its message says so
   */
  public UaServer(
      ServerSettings settings,
      String version,
      List<InstrumentKind> kinds,
      Plant plant,
      Recording recording)
      throws IOException {
    Preload.await();
    this.port = freePort(settings);
    this.endpoints = new Endpoints(settings, port);
    this.security = new Security(settings, plant.environment());
    var connections = new Connections(security::certificatesFor, security.auditor()::dropped);
    this.milo = new Milo(config(version), connections, security.auditor());
    this.space =
        new InstrumentSpace(
            milo, kinds, security.access(), recording, plant.environment().timers());
    milo.getAddressSpaceManager().registerFirst(space);
    this.events = new Events(milo, space, plant, milo::sweep);
    plant.watch(space);
    plant.watch(new ModelChanges(events));
    Capabilities.publish(milo, false);
  }

  /** Answers HistoryRead from now on. Call it before {@link #listen}. */
  public void serveHistory(Plant plant, History history, ServerAlarms alarms) {
    milo.serve(new HistoryService(milo, space, events, plant, history.archive()));
    HealthReport.start(history::health, alarms, space.store(), plant.environment().timers());
  }

  public Events events() {
    return events;
  }

  /** The users, the server's key and certificate, and who is connected. */
  public Security security() {
    return security;
  }

  /** Enforces the limits on what piles up. A listening server does so twice a second. */
  public void sweep() {
    milo.sweep();
  }

  /** Starts to accept clients. */
  public void listen() throws IOException {
    security.start(milo, space, events, this::sweep);
    endpoints.offer(() -> security.credential().certificate());
    try {
      milo.startup().join();
    } catch (CompletionException e) {
      throw new IOException("Cannot listen on port " + port + ". Is it in use?", e);
    }
  }

  /** The endpoint URL with the preferred host name. */
  public String url() {
    return endpoints.url();
  }

  @Override
  public void close() throws IOException {
    events.close();
    milo.shutdown().join();
    security.close();
  }

  /** Milo only logs why it could not bind, so the port is tried here first. */
  private static int freePort(ServerSettings settings) throws IOException {
    try (var socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(settings.bind(), settings.port()));
      return socket.getLocalPort();
    } catch (IOException e) {
      String where = settings.bind().getHostAddress() + ":" + settings.port();
      throw new IOException(
          "Cannot listen on "
              + where
              + ": "
              + e.getMessage()
              + ". Stop the program that uses it, or choose another port or address.",
          e);
    }
  }

  private OpcUaServerConfig config(String version) {
    return OpcUaServerConfig.builder()
        .setApplicationName(LocalizedText.english("Instrua"))
        .setApplicationUri(security.applicationUri())
        .setProductUri(PRODUCT_URI)
        .setBuildInfo(
            new BuildInfo(PRODUCT_URI, "Instrua", "Instrua", version, version, DateTime.NULL_VALUE))
        .setCertificateManager(security.certificatesFor(""))
        .setIdentityValidator(security.identities())
        .setEndpoints(endpoints.all())
        .setLimits(new Limits())
        .setEncodingLimits(Limits.ENCODING)
        .build();
  }
}
