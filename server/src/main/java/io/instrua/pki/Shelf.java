package io.instrua.pki;

import java.util.Locale;

/** A folder of the trust store. */
public enum Shelf {
  /** Clients, and CAs whose clients are all trusted. */
  TRUSTED,
  /** CAs that only complete a chain. */
  ISSUERS,
  /** Clients that tried to connect and were not trusted. */
  REJECTED,
  /** Refused by command, whoever vouches for them. */
  BLOCKED,
  /** Revocation lists. */
  CRL;

  String folder() {
    return name().toLowerCase(Locale.ROOT);
  }
}
