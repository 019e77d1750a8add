package io.instrua.web;

import io.instrua.users.Grants;
import java.net.InetAddress;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What a secure page needs.
 *
 * @param host a name that the certificate holds, for the printed address
 */
public record Protection(String host, Supplier<Identity> identity, Logins logins) {
  /**
   * The server's key and certificates, its own first. A renewed one serves from the next connection
   * on.
   */
  public record Identity(PrivateKey key, List<X509Certificate> chain) {}

  /** Checks a password, and may block while it does. */
  public interface Logins {
    /** The user's roles; empty if the login is refused. */
    Optional<Grants> check(String name, String password, InetAddress from);
  }
}
