package io.instrua.opcua.security;

import io.instrua.config.Key;
import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.config.Value;
import io.instrua.model.Role;
import io.instrua.opcua.nodes.Namespace;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.util.Namespaces;

/** The {@code server.security} section. */
public record SecuritySettings(
    List<SecurityPolicy> policies,
    Role anonymous,
    Optional<String> applicationUri,
    int auditMegabytes) {
  private static final List<SecurityPolicy> SECURE =
      List.of(
          SecurityPolicy.Basic256Sha256,
          SecurityPolicy.Aes128_Sha256_RsaOaep,
          SecurityPolicy.Aes256_Sha256_RsaPss);
  private static final List<SecurityPolicy> ALLOWED =
      List.of(SECURE.get(0), SECURE.get(1), SECURE.get(2), SecurityPolicy.None);

  private static final Key<List<SecurityPolicy>> POLICIES =
      Key.withDefault(
          "policies",
          Shapes.listOf(Shapes.choice(ALLOWED, SecurityPolicy::name)),
          SECURE,
          "The security policies offered. None is offered only if it is listed.");
  private static final Key<Role> ANONYMOUS =
      Key.withDefault(
          "anonymous", Shapes.choice(Role.class), Role.NONE, "The role of a client with no login.");
  private static final Key<Optional<String>> APPLICATION_URI =
      Key.optional(
          "application-uri",
          Shapes.text().then(SecuritySettings::uri),
          "The server's application URI. Without it, the one in the certificate counts.");
  private static final int DEFAULT_AUDIT_MEGABYTES = 1000;
  private static final Key<Integer> AUDIT_MEGABYTES =
      Key.withDefault(
          "audit-megabytes",
          Shapes.integer(1, 1_000_000),
          DEFAULT_AUDIT_MEGABYTES,
          "The most disk space for the audit trail. The oldest files make way.");

  public static final SecuritySettings CLOSED =
      new SecuritySettings(SECURE, Role.NONE, Optional.empty(), DEFAULT_AUDIT_MEGABYTES);

  public static final Shape<SecuritySettings> SHAPE =
      Shapes.section(List.of(POLICIES, ANONYMOUS, APPLICATION_URI, AUDIT_MEGABYTES))
          .then(
              (section, place) -> {
                if (section.get(POLICIES).isEmpty()) {
                  throw section.error(POLICIES, "list at least one policy, or remove the key.");
                }
                return new SecuritySettings(
                    section.get(POLICIES).stream().distinct().toList(),
                    section.get(ANONYMOUS),
                    section.get(APPLICATION_URI),
                    section.get(AUDIT_MEGABYTES));
              });

  private static String uri(String text, Value place) {
    // It names namespace 1, so it cannot be the name of another.
    if (!text.matches("[A-Za-z][A-Za-z0-9+.-]*:[A-Za-z0-9._~:/@+=-]{1,200}")
        || Arrays.stream(Namespace.values()).anyMatch(other -> other.uri().equals(text))
        || text.equals(Namespaces.OPC_UA)) {
      throw place.expected("a URI of the server's own, such as urn:gateway.lab.example:instrua");
    }
    return text;
  }
}
