package io.instrua.opcua.limits;

import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;

/** The rest of a request's way through the server. */
public interface Handler {
  UaResponseMessageType handle(UaRequestMessageType request) throws UaException;
}
