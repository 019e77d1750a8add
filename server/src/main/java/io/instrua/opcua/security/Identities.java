package io.instrua.opcua.security;

import io.instrua.model.Role;
import io.instrua.pki.Certificates;
import io.instrua.pki.Verdict;
import io.instrua.users.Account;
import io.instrua.users.Login;
import io.instrua.users.Users;
import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractUsernameIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultAnonymousIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultUsernameIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.sdk.server.identity.IdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.X509IdentityValidator;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.UserIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.UserNameIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.eclipse.milo.opcua.stack.core.types.structured.X509IdentityToken;

/** Turns a session's token into an account. Milo decrypts passwords and checks signatures. */
record Identities(Users users, ClientCertificates certificates, Role anonymous)
    implements IdentityValidator {
  /** Each block costs an RSA operation, and the longest password needs few. */
  private static final int MAX_TOKEN_BYTES = 2048;

  @Override
  public Set<UserTokenType> getSupportedTokenTypes() {
    return Set.of(UserTokenType.Anonymous, UserTokenType.UserName, UserTokenType.Certificate);
  }

  @Override
  public Identity validateIdentityToken(
      Session session, UserIdentityToken token, UserTokenPolicy policy, SignatureData signature)
      throws UaException {
    Identity identity = identify(session, token, policy, signature);
    // Trust may have been withdrawn since the session was made, and only active ones are ended.
    List<X509Certificate> chain = session.getSecurityConfiguration().getClientCertificateChain();
    if (chain != null && !chain.isEmpty()) {
      certificates.check(chain, null, Sessions.address(session.getClientAddress()));
    }
    return identity;
  }

  private Identity identify(
      Session session, UserIdentityToken token, UserTokenPolicy policy, SignatureData signature)
      throws UaException {
    if (token instanceof UserNameIdentityToken named) {
      return byPassword(session, named, policy, signature);
    }
    if (token instanceof X509IdentityToken) {
      return byCertificate(session, token, policy, signature);
    }
    if (token instanceof AnonymousIdentityToken
        && policy.getTokenType() == UserTokenType.Anonymous
        && anonymous != Role.NONE) {
      return new DefaultAnonymousIdentity();
    }
    throw refusal(
        session, StatusCodes.Bad_IdentityTokenInvalid, "", "This kind of login is not offered");
  }

  private Identity byPassword(
      Session session, UserNameIdentityToken token, UserTokenPolicy policy, SignatureData signature)
      throws UaException {
    // Milo would take a password in clear on an open channel, whatever the endpoint demands.
    String algorithm = token.getEncryptionAlgorithm();
    if ((algorithm == null || algorithm.isEmpty())
        && session.getSecurityConfiguration().getSecurityPolicy() == SecurityPolicy.None) {
      throw refusal(
          session,
          StatusCodes.Bad_IdentityTokenInvalid,
          "",
          "The client sent a password unencrypted. Change that password");
    }
    if (token.getPassword().length() > MAX_TOKEN_BYTES) {
      throw refusal(session, StatusCodes.Bad_IdentityTokenInvalid, "", "The password is too long");
    }
    Identity identity = new Decrypter().validateIdentityToken(session, token, policy, signature);
    Login login =
        users.logIn(
            Objects.requireNonNull(token.getUserName()),
            (String) Objects.requireNonNull(identity.getUserData()),
            Objects.requireNonNullElse(
                session.getClientAddress(), InetAddress.getLoopbackAddress()));
    if (login instanceof Login.Refused refused) {
      throw refusal(session, StatusCodes.Bad_UserAccessDenied, refused.user(), refused.reason());
    }
    identity.setUserData(((Login.Accepted) login).account());
    return identity;
  }

  private Identity byCertificate(
      Session session, UserIdentityToken token, UserTokenPolicy policy, SignatureData signature)
      throws UaException {
    var identity =
        (Identity.X509UserIdentity)
            new X509IdentityValidator(anyWhoseKeyTheClientHolds -> true)
                .validateIdentityToken(session, token, policy, signature);
    X509Certificate certificate = identity.getCertificate();
    Account account = users.withCertificate(Certificates.sha256(certificate)).orElse(null);
    if (account == null) {
      throw refusal(
          session,
          StatusCodes.Bad_IdentityTokenRejected,
          "",
          "No user has the certificate " + Certificates.thumbprint(certificate));
    }
    Verdict verdict = certificates.trust().judgeAlone(certificate, Instant.now());
    if (verdict != Verdict.TRUSTED) {
      throw refusal(
          session,
          StatusCodes.Bad_IdentityTokenRejected,
          account.name(),
          "The user's certificate " + ClientCertificates.inWords(verdict));
    }
    identity.setUserData(account);
    return identity;
  }

  private static LoginRefused refusal(Session session, long status, String user, String reason) {
    return new LoginRefused(status, Sessions.actor(session, user), reason);
  }

  /** Yields an unchecked identity with the password as its data: Milo's hook cannot say why not. */
  private static final class Decrypter extends AbstractUsernameIdentityValidator {
    @Override
    protected Identity.UsernameIdentity authenticateUsernamePassword(
        Session session, String name, String password) {
      var identity = new DefaultUsernameIdentity(name);
      identity.setUserData(password);
      return identity;
    }
  }
}
