package io.instrua.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.opcua.security.Advice;
import io.instrua.opcua.security.ServerNames;
import io.instrua.pki.Certificates;
import io.instrua.pki.Credential;
import io.instrua.pki.CredentialFile;
import io.instrua.pki.TrustStore;
import io.instrua.users.Login;
import io.instrua.users.Users;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecurityCommandsTest {
  @TempDir Path folder;
  private Path config;

  private void configure(String server) throws IOException {
    config =
        Files.writeString(
            folder.resolve("plant.yaml"),
            "server: {port: 0, "
                + server
                + "}\ninstruments:\n  C1: {type: espec, line: {serial: '"
                + folder.resolve("unplugged")
                + "'}}\n");
  }

  /** The exit status, then all output. */
  private String run(String input, String... words) {
    var text = new StringWriter();
    InputStream before = System.in;
    System.setIn(new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)));
    try {
      String[] args =
          Stream.concat(Stream.of(words), Stream.of("--config", config.toString()))
              .toArray(String[]::new);
      return Main.run(new PrintWriter(text), new PrintWriter(text), args) + " " + text;
    } finally {
      System.setIn(before);
    }
  }

  private Credential own() {
    return new CredentialFile(folder.resolve("data")).read().orElseThrow();
  }

  @Test
  void managesUsers() throws IOException {
    configure("");
    assertThat(
            run(
                " pass word \r\n",
                "user",
                "add",
                "ann",
                "--role",
                "operator",
                "--instruments",
                "C1"))
        .startsWith("0 ");
    assertThat(
            new Users(folder.resolve("data"))
                .logIn("ann", " pass word ", InetAddress.getLoopbackAddress()))
        .isInstanceOf(Login.Accepted.class);
    assertThat(run("", "user", "list"))
        .contains("ann  password     operator on C1, none elsewhere");
    assertThat(run("whatever1", "user", "add", "Ann", "--role", "observer"))
        .startsWith("2 There is a user ann");
    assertThat(run("", "user", "add", "bob", "--role", "observer"))
        .startsWith("2 A password needs");
    assertThat(run("", "user", "add", "bob", "--role", "enginer"))
        .startsWith("2 ")
        .contains("engineer");
    assertThat(run("", "user", "role", "ann", "--role", "engineer", "--instruments", "C2"))
        .startsWith("2 ")
        .contains("C1");
    assertThat(run("", "user", "role", "ann", "--role", "engineer"))
        .startsWith("0 ann is now engineer");
    assertThat(run("new password", "user", "password", "ann")).startsWith("0 ");
    assertThat(run("", "user", "remove", "ann")).startsWith("0 ");
    assertThat(run("", "user", "remove", "ann")).startsWith("2 There is no user");
  }

  @Test
  void trustsAndRejectsByThumbprint() throws IOException {
    configure("");
    assertThat(run("", "cert", "list")).startsWith("0 ").contains("when it first runs");
    X509Certificate client =
        Credential.selfSigned("urn:hmi", List.of("hmi"), Instant.now()).certificate();
    new TrustStore(folder.resolve("data")).keepRejected(client);
    String thumbprint = Certificates.thumbprint(client);
    assertThat(run("", "cert", "list")).contains(thumbprint + "  rejected", "urn:hmi");
    assertThat(run("", "cert", "trust", thumbprint.substring(0, 8).toUpperCase(Locale.ROOT)))
        .startsWith("0 ");
    assertThat(run("", "cert", "list"))
        .contains(thumbprint + "  trusted")
        .doesNotContain("rejected");
    assertThat(run("", "cert", "reject", thumbprint)).startsWith("0 ");
    assertThat(run("", "cert", "list")).contains("rejected (blocked)").doesNotContain("trusted");
    assertThat(run("", "cert", "trust", "0123456789")).startsWith("2 No certificate");
    assertThat(run("", "cert", "trust", config.toString())).startsWith("2 ").contains("DER or PEM");
  }

  @Test
  void aFirstStartIsClosedAndAdvertisesTheConfiguredNames() throws Exception {
    configure("hostnames: [gateway.lab.example, 192.0.2.7]");
    try (var application = new Application(Configuration.read(config))) {
      String local = application.url().replace("gateway.lab.example", "127.0.0.1");
      List<EndpointDescription> endpoints = DiscoveryClient.getEndpoints(local).join();
      assertThat(endpoints)
          .hasSize(12)
          .noneMatch(each -> each.getSecurityMode() == MessageSecurityMode.None);
      assertThat(endpoints.stream().map(each -> EndpointUtil.getHost(each.getEndpointUrl())))
          .containsOnly("gateway.lab.example", "192.0.2.7");
      assertThat(endpoints.stream().flatMap(each -> Stream.of(each.getUserIdentityTokens())))
          .noneMatch(token -> token.getTokenType() == UserTokenType.Anonymous);
      assertThat(String.join("\n", application.server().security().nextSteps()))
          .contains("user add NAME --role engineer --config " + config, "cert trust");
    }
    assertThat(own().applicationUri()).isEqualTo("urn:gateway.lab.example:instrua");
    assertThat(Certificates.hosts(own().certificate()))
        .contains("gateway.lab.example", "192.0.2.7");
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(folder.resolve("data/pki/own/server.pem"))))
        .isEqualTo("rw-------");
  }

  @Test
  void explainsACertificateThatNoLongerFits() throws IOException {
    configure("hostnames: [old.example]");
    assertThat(run("", "cert", "renew")).startsWith("0 ");
    var names = new ServerNames(Configuration.read(config).server());
    Instant end = own().certificate().getNotAfter().toInstant();
    assertThat(names.warnings(own(), end.minus(Duration.ofDays(31)))).isEmpty();
    assertThat(names.warnings(own(), end.minus(Duration.ofDays(29))))
        .singleElement()
        .asString()
        .contains("expires on", "cert renew");

    configure("hostnames: [new.example], security: {application-uri: 'urn:new'}");
    names = new ServerNames(Configuration.read(config).server());
    assertThat(names.warnings(own(), Instant.now()))
        .singleElement()
        .asString()
        .contains("not to [new.example]", "cert renew");
    assertThatThrownBy(() -> new Application(Configuration.read(config)))
        .hasMessageContainingAll("urn:new", "urn:old.example:instrua", "cert renew");
    assertThat(run("", "cert", "renew")).contains("urn:new");
    assertThat(names.warnings(own(), Instant.now())).isEmpty();
  }

  @Test
  void installsAPkcs12File() throws Exception {
    configure("hostnames: [gw.example]");
    Credential plants = Credential.selfSigned("urn:plant", List.of("gw.example"), Instant.now());
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setKeyEntry(
        "any",
        plants.key(),
        "secret".toCharArray(),
        plants.chain().toArray(X509Certificate[]::new));
    Path file = folder.resolve("gw.pfx");
    try (OutputStream out = Files.newOutputStream(file)) {
      store.store(out, "secret".toCharArray());
    }
    assertThat(run("wrong\n", "cert", "install", file.toString()))
        .startsWith("2 ")
        .contains("password");
    assertThat(run("secret\n", "cert", "install", file.toString())).startsWith("0 ");
    assertThat(own().certificate()).isEqualTo(plants.certificate());
  }

  @Test
  void warnsOfOpenDoorsBeyondLoopbackOnly() throws IOException {
    String open = "security: {policies: [None], anonymous: operator}";
    configure(open);
    assertThat(Advice.dangers(Configuration.read(config).server())).isEmpty();
    configure("bind: 0.0.0.0, " + open);
    assertThat(Advice.dangers(Configuration.read(config).server()))
        .hasSize(2)
        .allMatch(line -> line.startsWith("INSECURE"));
  }
}
