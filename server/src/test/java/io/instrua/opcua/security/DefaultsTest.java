package io.instrua.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.app.ThermostatServer;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DefaultsTest {
  /** UaExpert's first step: it asks for the endpoints with no certificate and no security. */
  @Test
  void aNewServerCanBeDiscoveredAndOffersOnlySecureLogins(@TempDir Path folder) throws Exception {
    try (var server = new ThermostatServer(folder, "", "")) {
      List<EndpointDescription> offered = DiscoveryClient.getEndpoints(server.url()).get();
      assertThat(offered).isNotEmpty();
      for (EndpointDescription endpoint : offered) {
        assertThat(endpoint.getSecurityMode()).isNotEqualTo(MessageSecurityMode.None);
        assertThat(endpoint.getUserIdentityTokens())
            .extracting(UserTokenPolicy::getTokenType)
            .containsExactly(UserTokenType.UserName, UserTokenType.Certificate);
      }
    }
  }
}
