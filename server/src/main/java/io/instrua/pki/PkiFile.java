package io.instrua.pki;

import io.instrua.config.InputException;
import io.instrua.config.TextFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.CRLException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;

/** What a file of certificates, revocation lists or a key holds, whether it is DER or PEM. */
public record PkiFile(
    List<X509Certificate> certificates, List<X509CRL> revocationLists, Optional<PrivateKey> key) {
  private static final int MAX_BYTES = 4 << 20;
  private static final byte DER_SEQUENCE = 0x30;
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z0-9 ]++)-----([A-Za-z0-9+/=\\s]*+)-----END");

  /**
   * @throws InputException if it cannot be read, or holds nothing of the kind
   */
  public static PkiFile read(Path file) {
    byte[] bytes = bytes(file);
    try {
      PkiFile content = bytes.length > 0 && bytes[0] == DER_SEQUENCE ? der(bytes) : pem(bytes);
      if (content.certificates.size() + content.revocationLists.size() > 0
          || content.key.isPresent()) {
        return content;
      }
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw unreadable(file);
    }
    throw unreadable(file);
  }

  /** Reads a PKCS #12 file: the first key in it, with its certificates. */
  public static PkiFile readPkcs12(Path file, char[] password) {
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(new ByteArrayInputStream(bytes(file)), password);
      for (String alias : Collections.list(store.aliases())) {
        if (store.getKey(alias, password) instanceof PrivateKey key) {
          return new PkiFile(
              Arrays.stream(store.getCertificateChain(alias))
                  .map(X509Certificate.class::cast)
                  .toList(),
              List.of(),
              Optional.of(key));
        }
      }
      throw new InputException(file + " holds no private key. Export it again, with the key.");
    } catch (GeneralSecurityException | IOException e) {
      throw new InputException(
          file + " cannot be opened. Check the password, and that it is PKCS #12.");
    }
  }

  static String block(String label, byte[] der) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }

  private static InputException unreadable(Path file) {
    return new InputException(
        file + " holds no certificate, revocation list or unencrypted RSA key. Use DER or PEM.");
  }

  private static byte[] bytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new InputException(file + " is larger than 4 MiB, so it is not read.");
      }
      return bytes;
    } catch (IOException e) {
      throw new InputException("Cannot read " + file + ". Check its name and permissions.");
    }
  }

  private static PkiFile der(byte[] bytes) throws GeneralSecurityException {
    try {
      return new PkiFile(certificates(bytes), List.of(), Optional.empty());
    } catch (CertificateException notCertificates) {
      try {
        return new PkiFile(List.of(), List.of(revocationList(bytes)), Optional.empty());
      } catch (CRLException notList) {
        return new PkiFile(List.of(), List.of(), Optional.of(key(bytes)));
      }
    }
  }

  private static PkiFile pem(byte[] bytes) throws GeneralSecurityException, IOException {
    List<X509Certificate> certificates = new ArrayList<>();
    List<X509CRL> lists = new ArrayList<>();
    PrivateKey key = null;
    for (MatchResult block : BLOCK.matcher(TextFile.decode(bytes)).results().toList()) {
      byte[] der = Base64.getMimeDecoder().decode(block.group(2));
      switch (block.group(1)) {
        case "CERTIFICATE", "PKCS7" -> certificates.addAll(certificates(der));
        case "X509 CRL" -> lists.add(revocationList(der));
        case "PRIVATE KEY" -> key = key(der);
        case "RSA PRIVATE KEY" -> {
          var rsa = new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE);
          key = key(new PrivateKeyInfo(rsa, ASN1Primitive.fromByteArray(der)).getEncoded());
        }
        default -> {}
      }
    }
    return new PkiFile(certificates, lists, Optional.ofNullable(key));
  }

  static List<X509Certificate> certificates(byte[] der) throws CertificateException {
    return CertificateFactory.getInstance("X.509")
        .generateCertificates(new ByteArrayInputStream(der))
        .stream()
        .map(X509Certificate.class::cast)
        .toList();
  }

  private static X509CRL revocationList(byte[] der) throws CertificateException, CRLException {
    return (X509CRL)
        CertificateFactory.getInstance("X.509").generateCRL(new ByteArrayInputStream(der));
  }

  private static PrivateKey key(byte[] pkcs8) throws GeneralSecurityException {
    return KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
  }
}
