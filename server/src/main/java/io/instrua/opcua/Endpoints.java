package io.instrua.opcua;

import io.instrua.model.Role;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;

/** What the server offers: each policy and mode under each of its names. */
final class Endpoints {
  private final ServerSettings settings;
  private final int port;
  private final List<String> hosts;
  private final Set<EndpointConfig> all = new LinkedHashSet<>();

  /**
   * Milo takes the endpoints' paths when it is built and the rest when it starts. So one stands in
   * for all until {@link #offer}, and a first key can be made while Milo loads its nodes.
   */
  Endpoints(ServerSettings settings, int port) {
    this.settings = settings;
    this.port = port;
    this.hosts =
        settings.advertised().stream()
            .map(host -> host.contains(":") ? "[" + host + "]" : host)
            .toList();
    all.add(EndpointConfig.newBuilder().build());
  }

  Set<EndpointConfig> all() {
    return all;
  }

  String url() {
    return "opc.tcp://" + hosts.get(0) + ":" + port;
  }

  void offer(Supplier<X509Certificate> certificate) {
    all.clear();
    for (String host : hosts) {
      for (SecurityPolicy policy : settings.security().policies()) {
        List<MessageSecurityMode> modes =
            policy == SecurityPolicy.None
                ? List.of(MessageSecurityMode.None)
                : List.of(MessageSecurityMode.SignAndEncrypt, MessageSecurityMode.Sign);
        for (MessageSecurityMode mode : modes) {
          all.add(
              EndpointConfig.newBuilder()
                  .setBindAddress(settings.bind().getHostAddress())
                  .setBindPort(port)
                  .setHostname(host)
                  .setCertificate(certificate)
                  .setSecurityPolicy(policy)
                  .setSecurityMode(mode)
                  .addTokenPolicies(tokens(policy))
                  .build());
        }
      }
    }
  }

  /** A password is encrypted with the server's key even where the channel is not. */
  private UserTokenPolicy[] tokens(SecurityPolicy channel) {
    SecurityPolicy policy =
        channel == SecurityPolicy.None ? SecurityPolicy.Basic256Sha256 : channel;
    List<UserTokenPolicy> tokens = new ArrayList<>();
    if (settings.security().anonymous() != Role.NONE) {
      tokens.add(OpcUaServerConfig.USER_TOKEN_POLICY_ANONYMOUS);
    }
    for (UserTokenType type : List.of(UserTokenType.UserName, UserTokenType.Certificate)) {
      String id = type.name().toLowerCase(Locale.ROOT) + "-" + policy.name();
      tokens.add(new UserTokenPolicy(id, type, null, null, policy.getUri()));
    }
    return tokens.toArray(UserTokenPolicy[]::new);
  }
}
