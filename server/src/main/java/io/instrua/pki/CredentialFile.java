package io.instrua.pki;

import io.instrua.config.InputException;
import io.instrua.config.PrivateFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.security.auth.x500.X500Principal;

/** The server's key and certificate in a data folder. One file holds both, so they always match. */
public final class CredentialFile {
  private static final String HEADING =
      "Instrua's key and certificate, format 1. Keep it secret.\n";

  private final Path file;

  public CredentialFile(Path data) {
    file = data.resolve("pki").resolve("own").resolve("server.pem");
  }

  /** The certificate alone, for handing to clients. */
  public Path publicCopy() {
    return file.resolveSibling("server.der");
  }

  public String stamp() throws IOException {
    return PrivateFiles.stamp(file);
  }

  /**
   * @throws InputException if it is there but unusable
   */
  public Optional<Credential> read() {
    if (Files.notExists(file)) {
      return Optional.empty();
    }
    try {
      PkiFile content = PkiFile.read(file);
      PrivateKey key =
          content.key().orElseThrow(() -> new InputException(file + " holds no private key."));
      return Optional.of(match(key, content.certificates(), file));
    } catch (InputException e) {
      throw new InputException(
          e.getMessage()
              + " Restore it from a backup, or make a new one with 'instrua cert renew'.");
    }
  }

  /** The one that it replaces stays beside it, as {@code previous.pem}. */
  public void write(Credential credential) throws IOException {
    if (Files.isReadable(file)) {
      PrivateFiles.write(file.resolveSibling("previous.pem"), Files.readAllBytes(file));
    }
    var text = new StringBuilder(HEADING);
    text.append(PkiFile.block("PRIVATE KEY", credential.key().getEncoded()));
    for (X509Certificate certificate : credential.chain()) {
      text.append(PkiFile.block("CERTIFICATE", Certificates.encoded(certificate)));
    }
    PrivateFiles.write(file, text.toString().getBytes(StandardCharsets.US_ASCII));
    PrivateFiles.write(publicCopy(), Certificates.encoded(credential.certificate()));
  }

  /**
   * Finds the key's certificate among several in any order, and its issuers.
   *
   * @param source names the certificates in messages
   * @throws InputException if none belongs to the key, or it will not do for an OPC UA server
   */
  public static Credential match(PrivateKey key, List<X509Certificate> certificates, Path source) {
    X509Certificate own =
        certificates.stream()
            .filter(
                each ->
                    each.getPublicKey() instanceof RSAKey open
                        && key instanceof RSAKey secret
                        && open.getModulus().equals(secret.getModulus()))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(source + " holds no certificate that belongs to the key."));
    if (!Certificates.isStrong(own)) {
      throw new InputException(source + ": OPC UA needs RSA of 2048 to 4096 bits, and SHA-256.");
    }
    if (Certificates.applicationUri(own).isEmpty()) {
      throw new InputException(
          source + ": OPC UA needs a URI among the certificate's subject alternative names.");
    }
    List<X509Certificate> chain = new ArrayList<>(List.of(own));
    for (int i = 0; i < chain.size(); i++) {
      X500Principal issuer = chain.get(i).getIssuerX500Principal();
      certificates.stream()
          .filter(each -> each.getSubjectX500Principal().equals(issuer) && !chain.contains(each))
          .findFirst()
          .ifPresent(chain::add);
    }
    return new Credential(key, List.copyOf(chain));
  }
}
