package io.instrua.pki;

import static io.instrua.opcua.TestClient.unchecked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CRLConverter;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrustTest {
  private static final Instant NOW = Instant.now();
  private static final Map<String, KeyPair> KEYS = new HashMap<>();
  private static final X509Certificate ROOT = issue("Root", "Root", true, 100);
  private static final X509Certificate SUB = issue("Sub", "Root", true, 100);
  private static final X509Certificate CLIENT = issue("Client", "Sub", false, 50);

  @TempDir Path data;
  private TrustStore store;

  @BeforeEach
  void open() {
    store = new TrustStore(data);
  }

  private static KeyPair keys(String name) {
    return KEYS.computeIfAbsent(
        name, key -> Credential.selfSigned("urn:x", List.of("x"), NOW).keys());
  }

  private static ContentSigner signer(String name) throws OperatorCreationException {
    return new JcaContentSignerBuilder("SHA256withRSA").build(keys(name).getPrivate());
  }

  private static X509Certificate issue(String name, String issuer, boolean ca, int days) {
    var builder =
        new JcaX509v3CertificateBuilder(
            new X500Name("CN=" + issuer),
            BigInteger.valueOf(name.length()),
            Date.from(NOW.minus(Duration.ofDays(9))),
            Date.from(NOW.plus(Duration.ofDays(days))),
            new X500Name("CN=" + name),
            keys(name).getPublic());
    return unchecked(
        () -> {
          builder.addExtension(Extension.basicConstraints, true, new BasicConstraints(ca));
          if (name.startsWith("Client")) {
            var uri = new GeneralName(GeneralName.uniformResourceIdentifier, "urn:my client");
            builder.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(uri));
          }
          return new JcaX509CertificateConverter().getCertificate(builder.build(signer(issuer)));
        });
  }

  private static X509CRL revoke(X509Certificate certificate, String issuer, int age)
      throws Exception {
    Date date = Date.from(NOW.minusSeconds(age));
    var builder =
        new X509v2CRLBuilder(new X500Name("CN=" + issuer), date)
            .addCRLEntry(certificate.getSerialNumber(), date, 0);
    return new JcaX509CRLConverter().getCRL(builder.build(signer(issuer)));
  }

  private Verdict judge(X509Certificate... chain) throws IOException {
    return store.current().judge(List.of(chain), NOW);
  }

  @Test
  void trustsThroughACaButNotThroughAnIssuer() throws IOException {
    assertThat(judge(CLIENT, SUB, ROOT)).isEqualTo(Verdict.UNKNOWN);
    store.move(ROOT, Shelf.ISSUERS);
    assertThat(judge(CLIENT, SUB)).isEqualTo(Verdict.UNKNOWN);
    store.move(ROOT, Shelf.TRUSTED);
    assertThat(judge(CLIENT)).isEqualTo(Verdict.UNKNOWN);
    assertThat(judge(CLIENT, SUB)).isEqualTo(Verdict.TRUSTED);
    assertThat(judge(issue("Client", "Sub", false, -1), SUB)).isEqualTo(Verdict.OUT_OF_DATE);
    store.move(CLIENT, Shelf.BLOCKED);
    assertThat(judge(CLIENT, SUB)).isEqualTo(Verdict.BLOCKED);
  }

  @Test
  void aTrustedClientCannotVouchForOthers() throws IOException {
    X509Certificate boastful = issue("Client", "Client", true, 50);
    store.move(boastful, Shelf.TRUSTED);
    assertThat(Certificates.applicationUri(boastful)).contains("urn:my client");
    assertThat(judge(boastful)).isEqualTo(Verdict.TRUSTED);
    assertThat(judge(issue("Sub", "Client", false, 50), boastful)).isEqualTo(Verdict.UNKNOWN);
  }

  @Test
  void aRootRevokesATrustedSubCaAndAnOlderListCannotUndoIt() throws Exception {
    store.move(SUB, Shelf.TRUSTED);
    assertThat(judge(CLIENT)).isEqualTo(Verdict.TRUSTED);
    assertThatThrownBy(() -> store.add(revoke(SUB, "Root", 0)))
        .hasMessageContaining("No stored CA");
    store.move(ROOT, Shelf.ISSUERS);
    store.add(revoke(SUB, "Root", 0));
    assertThatThrownBy(() -> store.add(revoke(CLIENT, "Root", 60))).hasMessageContaining("newer");
    assertThat(judge(CLIENT)).isEqualTo(Verdict.REVOKED);
  }

  @Test
  void anUnreadableRevocationListRefusesTheCasClients() throws IOException {
    store.create();
    store.move(SUB, Shelf.TRUSTED);
    Files.writeString(data.resolve("pki/crl/half.crl"), "0 half");
    assertThat(judge(CLIENT)).isEqualTo(Verdict.REVOCATION_UNKNOWN);
    assertThat(store.current().warnings(NOW)).singleElement().asString().contains("half.crl");
  }

  @Test
  void readsPemHoweverItWasSaved() throws Exception {
    String pem = "Notes\n" + PkiFile.block("CERTIFICATE", CLIENT.getEncoded());
    for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
      Path file =
          Files.writeString(data.resolve("a.pem"), "\ufeff" + pem.replace("\n", "\r\n"), charset);
      assertThat(PkiFile.read(file).certificates()).containsExactly(CLIENT);
    }
  }

  @Test
  void keepsAHundredStrangers() throws IOException {
    for (int days = 1; days <= 103; days++) {
      store.keepRejected(issue("Client", "Sub", false, days));
    }
    assertThat(data.resolve("pki/rejected").toFile().list()).hasSize(100);
  }
}
