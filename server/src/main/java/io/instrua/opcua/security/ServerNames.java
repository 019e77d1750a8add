package io.instrua.opcua.security;

import io.instrua.config.InputException;
import io.instrua.config.NetworkShapes;
import io.instrua.opcua.ServerSettings;
import io.instrua.pki.Certificates;
import io.instrua.pki.Credential;
import io.netty.util.NetUtil;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The names that the server's certificate must carry, and what to say when it does not. */
public record ServerNames(ServerSettings settings) {
  /** The configured one; else the certificate's, which so outlives a change of host name. */
  public String applicationUri(Optional<Credential> present) {
    return settings
        .security()
        .applicationUri()
        .or(() -> present.map(Credential::applicationUri))
        .orElseGet(() -> "urn:" + hosts().get(0).replace(':', '-') + ":instrua");
  }

  public Credential selfSigned(Optional<Credential> present) {
    return Credential.selfSigned(applicationUri(present), hosts(), Instant.now());
  }

  /**
   * @throws InputException if another URI is configured: every client would refuse the server
   */
  public void requireUri(Credential credential) {
    String wanted = applicationUri(Optional.of(credential));
    if (!wanted.equals(credential.applicationUri())) {
      throw new InputException(
          settings.file()
              + ": application-uri is "
              + wanted
              + ", but the server's certificate is made out to "
              + credential.applicationUri()
              + ", and clients refuse a mismatch. Remove the key, or run: "
              + settings.command("cert renew"));
    }
  }

  public List<String> warnings(Credential credential, Instant now) {
    X509Certificate certificate = credential.certificate();
    boolean ours =
        certificate.getIssuerX500Principal().equals(certificate.getSubjectX500Principal());
    String remedy =
        ours
            ? "For a new one, run: " + settings.command("cert renew")
            : "To ask the CA for a new one, run: " + settings.command("cert request");
    List<String> warnings = new ArrayList<>();
    Certificates.timeTrouble(certificate, now)
        .ifPresent(trouble -> warnings.add("The server's certificate " + trouble + ". " + remedy));
    List<String> named = Certificates.hosts(certificate);
    List<String> missing =
        settings.advertised().stream()
            .filter(host -> named.stream().noneMatch(name -> same(name, host)))
            // A certificate for the plant need not name what only this machine can reach.
            .filter(
                host -> !settings.bind().isAnyLocalAddress() || !host.matches("localhost|127\\..*"))
            .toList();
    if (!missing.isEmpty()) {
      warnings.add(
          "The server's certificate is made out to "
              + named
              + " and not to "
              + missing
              + ", so clients that connect by that name report Bad_CertificateHostNameInvalid."
              + " If the name is wrong, set server.hostnames. "
              + remedy);
    }
    return warnings;
  }

  /** With the machine's name too, since a server that began on loopback will leave it. */
  private List<String> hosts() {
    List<String> hosts = new ArrayList<>(settings.hostnames());
    if (hosts.isEmpty()) {
      Stream.of(ServerSettings.machineName()).filter(NetworkShapes::isHost).forEach(hosts::add);
      hosts.addAll(settings.advertised());
    }
    if (settings.bind().isLoopbackAddress() || settings.bind().isAnyLocalAddress()) {
      hosts.addAll(List.of("localhost", "127.0.0.1"));
    }
    return hosts.stream().distinct().toList();
  }

  private static boolean same(String name, String host) {
    byte[] address = NetUtil.createByteArrayFromIpAddressString(host);
    return address == null
        ? name.equalsIgnoreCase(host)
        : Arrays.equals(address, NetUtil.createByteArrayFromIpAddressString(name));
  }
}
