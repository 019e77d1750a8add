package io.instrua.opcua.security;

import io.instrua.audit.Actor;
import org.eclipse.milo.opcua.stack.core.UaException;

/** A refused login, with what the audit trail may know of it. The client gets the code alone. */
final class LoginRefused extends UaException {
  private static final long serialVersionUID = 1;

  final transient Actor actor;

  LoginRefused(long status, Actor actor, String reason) {
    super(status, reason);
    this.actor = actor;
  }
}
