package io.instrua.pki;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.pkcs.jcajce.JcaPKCS10CertificationRequestBuilder;

/**
 * An application's private key and its certificate.
 *
 * @param chain its own certificate first, then any issuers
 */
public record Credential(PrivateKey key, List<X509Certificate> chain) {
  private static final Duration LIFETIME = Duration.ofDays(5 * 365);

  /** Clients' clocks run behind, and a new certificate must be valid for them too. */
  private static final Duration BACKDATING = Duration.ofDays(2);

  /** A new key, with a certificate that is signed by it and lasts five years. */
  @SuppressWarnings("JavaUtilDate") // BouncyCastle takes no other kind of time.
  public static Credential selfSigned(String applicationUri, List<String> hosts, Instant now) {
    try {
      var generator = KeyPairGenerator.getInstance("RSA");
      generator.initialize(2048);
      KeyPair keys = generator.generateKeyPair();
      X500Name name = subject(hosts);
      var builder =
          new JcaX509v3CertificateBuilder(
              name,
              new BigInteger(127, new SecureRandom()).add(BigInteger.ONE),
              Date.from(now.minus(BACKDATING)),
              Date.from(now.plus(LIFETIME)),
              name,
              keys.getPublic());
      for (Extension extension : extensions(applicationUri, hosts, KeyUsage.keyCertSign)) {
        builder.addExtension(extension);
      }
      var identifiers = new JcaX509ExtensionUtils();
      builder.addExtension(
          Extension.subjectKeyIdentifier,
          false,
          identifiers.createSubjectKeyIdentifier(keys.getPublic()));
      builder.addExtension(
          Extension.authorityKeyIdentifier,
          false,
          identifiers.createAuthorityKeyIdentifier(keys.getPublic()));
      byte[] der = builder.build(signer(keys.getPrivate())).getEncoded();
      return new Credential(keys.getPrivate(), PkiFile.certificates(der));
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw new IllegalStateException("Cannot make a certificate", e);
    }
  }

  public X509Certificate certificate() {
    return chain.get(0);
  }

  public KeyPair keys() {
    return new KeyPair(certificate().getPublicKey(), key);
  }

  public String applicationUri() {
    return Certificates.applicationUri(certificate()).orElseThrow();
  }

  /** A signing request in PEM, for a CA to certify this key. */
  public String request(String applicationUri, List<String> hosts) throws IOException {
    var wanted = new Extensions(extensions(applicationUri, hosts, 0).toArray(Extension[]::new));
    try {
      return PkiFile.block(
          "CERTIFICATE REQUEST",
          new JcaPKCS10CertificationRequestBuilder(subject(hosts), certificate().getPublicKey())
              .addAttribute(PKCSObjectIdentifiers.pkcs_9_at_extensionRequest, wanted)
              .build(signer(key))
              .getEncoded());
    } catch (OperatorCreationException e) {
      throw new IllegalStateException("Cannot sign a request", e);
    }
  }

  @Override
  public String toString() {
    return Certificates.subject(certificate());
  }

  private static X500Name subject(List<String> hosts) {
    String name = "Instrua@" + hosts.get(0);
    return new X500NameBuilder()
        .addRDN(BCStyle.O, "Instrua")
        .addRDN(BCStyle.CN, name.substring(0, Math.min(name.length(), 64)))
        .build();
  }

  private static List<Extension> extensions(String uri, List<String> hosts, int moreUsage)
      throws IOException {
    List<GeneralName> names = new ArrayList<>();
    names.add(new GeneralName(GeneralName.uniformResourceIdentifier, uri));
    for (String host : hosts) {
      byte[] address = NetUtil.createByteArrayFromIpAddressString(host);
      names.add(
          address == null
              ? new GeneralName(GeneralName.dNSName, host)
              : new GeneralName(GeneralName.iPAddress, new DEROctetString(address)));
    }
    int usage =
        KeyUsage.digitalSignature
            | KeyUsage.nonRepudiation
            | KeyUsage.keyEncipherment
            | KeyUsage.dataEncipherment;
    KeyPurposeId[] purposes = {KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_clientAuth};
    return List.of(
        Extension.create(Extension.basicConstraints, true, new BasicConstraints(false)),
        Extension.create(Extension.keyUsage, true, new KeyUsage(usage | moreUsage)),
        Extension.create(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purposes)),
        Extension.create(
            Extension.subjectAlternativeName,
            false,
            new GeneralNames(names.toArray(GeneralName[]::new))));
  }

  private static ContentSigner signer(PrivateKey key) throws OperatorCreationException {
    return new JcaContentSignerBuilder("SHA256withRSA").build(key);
  }
}
