package io.instrua.opcua.security;

import io.instrua.audit.Actor;
import io.instrua.audit.AuditLog;
import io.instrua.audit.AuditRecord;
import io.instrua.opcua.ServerSettings;
import io.instrua.pki.Certificates;
import io.instrua.pki.Trust;
import io.instrua.pki.TrustStore;
import io.instrua.pki.Verdict;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Executor;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Judges clients' certificates, and tells the administrator what would let a refused one in. */
final class ClientCertificates {
  private static final Logger LOG = LoggerFactory.getLogger(ClientCertificates.class);

  private final ServerSettings settings;
  private final TrustStore store;
  private final AuditLog audit;
  private final Executor background;

  ClientCertificates(ServerSettings settings, AuditLog audit, Executor background)
      throws IOException {
    this.settings = settings;
    this.store = new TrustStore(settings.data());
    this.audit = audit;
    this.background = background;
    store.create();
  }

  Trust trust() throws UaException {
    try {
      return store.current();
    } catch (IOException e) {
      throw new UaException(
          StatusCodes.Bad_SecurityChecksFailed, "The trust store cannot be read", e);
    }
  }

  /**
   * @param claimedUri null while the channel is opened, before the client has named itself
   */
  void check(List<X509Certificate> chain, @Nullable String claimedUri, String address)
      throws UaException {
    X509Certificate own = chain.get(0);
    String thumbprint = Certificates.thumbprint(own);
    String uri = Certificates.applicationUri(own).orElse("");
    Verdict verdict = trust().judge(chain, Instant.now());
    if (verdict == Verdict.TRUSTED) {
      if (claimedUri != null && !claimedUri.equals(uri)) {
        String reason =
            "The client calls itself "
                + Certificates.printable(claimedUri)
                + ", but its certificate is made out to "
                + Certificates.printable(uri)
                + ". Give it a new certificate, or set its application URI to match";
        throw new UaException(StatusCodes.Bad_CertificateUriInvalid, reason);
      }
      return;
    }
    long status = status(verdict);
    String what = "The certificate " + Certificates.subject(own) + " " + inWords(verdict);
    var record =
        AuditRecord.of(
            AuditRecord.Action.CERTIFICATE,
            new Actor("", uri, address),
            thumbprint,
            Auditor.result(status),
            what);
    if (audit.addRefusal(record)) {
      background.execute(
          () -> report(own, verdict, "Refused a client at " + address + ". " + what + ". "));
    }
    // The standard keeps from a stranger whether it is unknown or revoked.
    boolean told =
        verdict == Verdict.OUT_OF_DATE
            || verdict == Verdict.ISSUER_OUT_OF_DATE
            || verdict == Verdict.WEAK;
    throw new UaException(told ? status : StatusCodes.Bad_SecurityChecksFailed);
  }

  static String inWords(Verdict verdict) {
    return switch (verdict) {
      case TRUSTED -> "is trusted";
      case UNKNOWN -> "is not trusted";
      case BLOCKED -> "was rejected by command";
      case REVOKED -> "is revoked";
      case OUT_OF_DATE -> "has expired or is not valid yet";
      case ISSUER_OUT_OF_DATE -> "comes from a CA whose own has expired";
      case WEAK -> "is not RSA of 2048 to 4096 bits with SHA-256";
      case REVOCATION_UNKNOWN -> "may be revoked: a file in pki/crl or pki/blocked cannot be read";
    };
  }

  private static long status(Verdict verdict) {
    return switch (verdict) {
      case TRUSTED, UNKNOWN, BLOCKED -> StatusCodes.Bad_CertificateUntrusted;
      case REVOKED -> StatusCodes.Bad_CertificateRevoked;
      case OUT_OF_DATE -> StatusCodes.Bad_CertificateTimeInvalid;
      case ISSUER_OUT_OF_DATE -> StatusCodes.Bad_CertificateIssuerTimeInvalid;
      case WEAK -> StatusCodes.Bad_CertificatePolicyCheckFailed;
      case REVOCATION_UNKNOWN -> StatusCodes.Bad_CertificateRevocationUnknown;
    };
  }

  /** The file comes first, so that the command works as soon as it can be read. */
  private void report(X509Certificate certificate, Verdict verdict, String refusal) {
    if (verdict == Verdict.UNKNOWN) {
      try {
        store.keepRejected(certificate);
      } catch (IOException e) {
        LOG.error("Cannot keep a refused certificate: {}", e.toString());
      }
    }
    String remedy =
        switch (verdict) {
          case UNKNOWN, BLOCKED ->
              "If the client shows this thumbprint, trust it with: "
                  + settings.command("cert trust " + Certificates.thumbprint(certificate));
          case REVOCATION_UNKNOWN -> "To see which, run: " + settings.command("cert list");
          case OUT_OF_DATE ->
              "It runs from "
                  + certificate.getNotBefore().toInstant()
                  + " to "
                  + certificate.getNotAfter().toInstant()
                  + ". Check the clocks, or give the client a new one.";
          default -> "The client needs a new one.";
        };
    LOG.warn("{}{}", refusal, remedy);
  }
}
