package io.instrua.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.app.SecurePlant;
import io.instrua.model.Role;
import io.instrua.opcua.TestClient;
import io.instrua.pki.Certificates;
import io.instrua.pki.Credential;
import io.instrua.pki.Shelf;
import io.instrua.pki.TrustStore;
import io.instrua.users.Grants;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import org.bouncycastle.cert.jcajce.JcaX509CRLConverter;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A client loses its trust while it is connected. */
class DistrustTest {
  private static final IdentityProvider ANN = new UsernameProvider("ann", SecurePlant.PASSWORD);
  private static SecurePlant plant;
  private static TrustStore store;
  private static TestClient bystander;

  private final Credential own = Credential.selfSigned("urn:hmi", List.of("hmi"), Instant.now());
  private final X509Certificate certificate = own.certificate();
  private OpcUaClient milo;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    plant = new SecurePlant(folder);
    store = new TrustStore(folder);
    plant.user("ann", Grants.everywhere(Role.OPERATOR));
    bystander = plant.logIn("ann");
  }

  @AfterAll
  static void stop() {
    bystander.close();
    plant.close();
  }

  @BeforeEach
  void trust() throws IOException {
    store.move(certificate, Shelf.TRUSTED);
  }

  @AfterEach
  void othersStay() throws UaException {
    milo.disconnect();
    assertThat(plant.application().server().security().clients())
        .extracting(Client::security)
        .containsExactly("None");
  }

  private void connect(IdentityProvider identity) throws UaException {
    milo =
        OpcUaClient.create(
            plant.application().url(),
            all ->
                all.stream()
                    .filter(each -> each.getSecurityMode() == MessageSecurityMode.SignAndEncrypt)
                    .findFirst(),
            transport -> {},
            client ->
                client
                    .setIdentityProvider(identity)
                    .setApplicationUri(own.applicationUri())
                    .setKeyPair(own.keys())
                    .setCertificate(certificate)
                    .setCertificateChain(new X509Certificate[] {certificate})
                    .setRequestTimeout(uint(60_000)));
    milo.connect();
  }

  private void assertEnds(String session) {
    plant.awaitAudit("logout", "urn:hmi", session);
    await().until(() -> plant.application().server().security().clients().size() == 1);
  }

  @Test
  void rejectingACertificateEndsItsSession() throws Exception {
    connect(ANN);
    String session = milo.getSession().getSessionId().getIdentifier().toString();
    store.move(certificate, Shelf.BLOCKED);
    assertEnds(session);
  }

  @Test
  void revokingACertificateEndsItsSession() throws Exception {
    connect(ANN);
    String session = milo.getSession().getSessionId().getIdentifier().toString();
    Date now = Date.from(Instant.now());
    var list =
        new JcaX509v2CRLBuilder(certificate, now)
            .addCRLEntry(certificate.getSerialNumber(), now, 0)
            .build(new JcaContentSignerBuilder("SHA256withRSA").build(own.key()));
    store.add(new JcaX509CRLConverter().getCRL(list));
    assertEnds(session);
  }

  @Test
  void aSessionMadeBeforeTheRejectionCannotLogInAfterIt() {
    IdentityProvider late =
        (endpoint, nonce) -> {
          store.move(certificate, Shelf.BLOCKED);
          plant.awaitAudit(Certificates.thumbprint(certificate), "Added to blocked");
          return ANN.getIdentityToken(endpoint, nonce);
        };
    assertThatThrownBy(() -> connect(late)).hasMessageContaining("Bad_SecurityChecksFailed");
  }
}
