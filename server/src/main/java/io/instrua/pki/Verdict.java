package io.instrua.pki;

/** What the trust store makes of a certificate. */
public enum Verdict {
  TRUSTED,
  UNKNOWN,
  BLOCKED,
  REVOKED,
  OUT_OF_DATE,
  ISSUER_OUT_OF_DATE,
  WEAK,
  /** A CA vouches for it, but a file that may revoke it cannot be read. */
  REVOCATION_UNKNOWN
}
