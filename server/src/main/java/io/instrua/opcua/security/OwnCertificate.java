package io.instrua.opcua.security;

import io.instrua.config.InputException;
import io.instrua.pki.Certificates;
import io.instrua.pki.Credential;
import io.instrua.pki.CredentialFile;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server's key and certificate. It makes the first, and follows their file. */
final class OwnCertificate {
  private static final Logger LOG = LoggerFactory.getLogger(OwnCertificate.class);

  private final CredentialFile file;
  private final String applicationUri;

  /** Earlier ones stay, for the sessions that began with them. */
  private final Map<String, Credential> byThumbprint = new ConcurrentHashMap<>();

  private volatile CompletableFuture<Credential> current;
  private String stamp;

  /**
   * @param background makes the first key, while the caller gets on with starting
   */
  OwnCertificate(ServerNames names, Executor background) throws IOException {
    file = new CredentialFile(names.settings().data());
    stamp = file.stamp();
    Optional<Credential> stored = file.read();
    stored.ifPresent(names::requireUri);
    applicationUri = names.applicationUri(stored);
    current =
        stored.isPresent()
            ? CompletableFuture.completedFuture(stored.get())
            : CompletableFuture.supplyAsync(() -> names.selfSigned(Optional.empty()), background);
  }

  String applicationUri() {
    return applicationUri;
  }

  /** Waits for the first key, and stores it. */
  void finish() throws IOException {
    Credential credential = current();
    if (stamp.isEmpty()) {
      file.write(credential);
      stamp = file.stamp();
    }
    byThumbprint.put(Certificates.thumbprint(credential.certificate()), credential);
  }

  Credential current() {
    return current.join();
  }

  Optional<Credential> find(ByteString thumbprint) {
    return Optional.ofNullable(
        byThumbprint.get(HexFormat.of().formatHex(thumbprint.bytesOrEmpty())));
  }

  /** Whether a new certificate has taken over. */
  boolean refresh() {
    try {
      String now = file.stamp();
      Credential fresh = now.equals(stamp) ? null : file.read().orElse(null);
      stamp = now;
      if (fresh == null || fresh.certificate().equals(current().certificate())) {
        return false;
      }
      if (!fresh.applicationUri().equals(applicationUri)) {
        LOG.warn(
            "The server's new certificate has another application URI, so it takes a restart.");
        return false;
      }
      byThumbprint.put(Certificates.thumbprint(fresh.certificate()), fresh);
      current = CompletableFuture.completedFuture(fresh);
      return true;
    } catch (IOException | InputException e) {
      // Tried again each time: a command may be about to hand the file over.
      LOG.debug("The server keeps its certificate: {}", e.getMessage());
      return false;
    }
  }
}
