package io.instrua.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Role;
import io.instrua.opcua.security.Security;
import io.instrua.users.Grants;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatusPageLoginTest {
  @Test
  void eachWrongPasswordHasItsOwnAuditLine(@TempDir Path folder) throws IOException {
    try (var plant = new SecurePlant(folder)) {
      plant.user("ann", Grants.everywhere(Role.OBSERVER));
      Security security = plant.application().server().security();
      InetAddress here = InetAddress.getLoopbackAddress();
      assertThat(StatusPage.logIn(security, "ann", "guess one", here)).isEmpty();
      assertThat(StatusPage.logIn(security, "ann", "guess two", here)).isEmpty();
      assertThat(StatusPage.logIn(security, "guess three", "", here)).isEmpty();
      plant.awaitAudit("Status page", "No such user");
      assertThat(plant.audit("Status page", "\"ann\"", "Wrong password")).hasSize(2);
      assertThat(plant.audit("guess")).isEmpty();
    }
  }
}
