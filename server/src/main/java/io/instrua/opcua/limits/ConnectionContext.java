package io.instrua.opcua.limits;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.ServerTable;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingManager;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.types.DataTypeManager;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** The server as Milo's handlers of one connection see it. */
record ConnectionContext(
    ServerApplicationContext server, CertificateManager certificates, Connection connection)
    implements ServerApplicationContext, EncodingContext {

  @Override
  public CompletableFuture<UaResponseMessageType> handleServiceRequest(
      ServiceRequestContext context, UaRequestMessageType request) {
    return connection.serve(context, request, () -> server.handleServiceRequest(context, request));
  }

  /** The Hello is answered with the full limits, which apply once someone has logged in. */
  @Override
  public EncodingLimits getEncodingLimits() {
    return connection.isStranger() && !connection.isGreeting()
        ? Limits.STRANGER_ENCODING
        : Limits.ENCODING;
  }

  @Override
  public CertificateManager getCertificateManager() {
    return certificates;
  }

  @Override
  public EncodingContext getEncodingContext() {
    return this;
  }

  @Override
  public List<EndpointDescription> getEndpointDescriptions() {
    return server.getEndpointDescriptions();
  }

  @Override
  public Long getNextSecureChannelId() {
    return server.getNextSecureChannelId();
  }

  @Override
  public Long getNextSecureChannelTokenId() {
    return server.getNextSecureChannelTokenId();
  }

  @Override
  public DataTypeManager getDataTypeManager() {
    return server.getEncodingContext().getDataTypeManager();
  }

  @Override
  public EncodingManager getEncodingManager() {
    return server.getEncodingContext().getEncodingManager();
  }

  @Override
  public NamespaceTable getNamespaceTable() {
    return server.getEncodingContext().getNamespaceTable();
  }

  @Override
  public ServerTable getServerTable() {
    return server.getEncodingContext().getServerTable();
  }
}
