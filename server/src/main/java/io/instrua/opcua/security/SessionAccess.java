package io.instrua.opcua.security;

import io.instrua.model.Role;
import io.instrua.opcua.space.Access;
import io.instrua.runtime.Caller;
import io.instrua.users.Account;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;

/** Reads roles from the session's live account: a few loads, and no lock. */
record SessionAccess(Role anonymous, Auditor auditor) implements Access {
  @Override
  public Role role(Session session, String instrument) {
    Identity identity = session.getIdentity();
    if (identity == null) {
      return Role.NONE;
    }
    return identity.getUserData() instanceof Account account
        ? account.grants().on(instrument)
        : anonymous;
  }

  @Override
  public String user(Session session) {
    return Sessions.user(session);
  }

  @Override
  public Caller caller(Session session, String instrument) {
    return auditor.expect(Access.super.caller(session, instrument));
  }
}
