package io.instrua.opcua.limits;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.app.ThermostatServer;
import io.instrua.opcua.TestClient;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ApplicationType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each test has a server of its own, so that it knows of every session. */
class SessionLimitsTest {
  private ThermostatServer server;
  private TestClient client;
  private TestClient other;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    server = new ThermostatServer(folder, ThermostatServer.OPEN, "poll: 1h");
    client = TestClient.connect(server.url());
    other = TestClient.connect(server.url());
  }

  @AfterEach
  void stop() {
    client.close();
    other.close();
    server.close();
  }

  /** Gives the new session's token. */
  private NodeId create(TestClient on) throws UaException {
    var description =
        new ApplicationDescription(
            "urn:many", "", LocalizedText.english(""), ApplicationType.Client, null, null, null);
    var request =
        new CreateSessionRequest(
            on.milo().newRequestHeader(),
            description,
            null,
            server.url(),
            "",
            ByteString.NULL_VALUE,
            ByteString.NULL_VALUE,
            120_000.0,
            uint(0));
    return ((CreateSessionResponse) on.milo().sendRequest(request)).getAuthenticationToken();
  }

  private static NodeId activate(TestClient on, NodeId token) throws UaException {
    OpcUaClient milo = on.milo();
    var unsigned = new SignatureData(null, null);
    var anonymous =
        ExtensionObject.encode(
            milo.getStaticEncodingContext(), new AnonymousIdentityToken("anonymous"));
    milo.sendRequest(
        new ActivateSessionRequest(
            milo.newRequestHeader(token), unsigned, null, null, anonymous, unsigned));
    return token;
  }

  @Test
  void theLastSessionGoesToWhoeverActivatesItAndOneMoreIsRefused() throws UaException {
    for (int open = 2; open < Limits.SESSIONS - 1; open++) {
      activate(client, create(client));
    }
    NodeId idle = create(client);
    NodeId last = activate(other, create(other));
    assertThatThrownBy(() -> activate(client, idle)).hasMessageContaining("Bad_SessionIdInvalid");
    assertThatThrownBy(() -> create(other)).hasMessageContaining("Bad_TooManySessions");

    other.milo().sendRequest(new CloseSessionRequest(other.milo().newRequestHeader(last), true));
    activate(other, create(other));
  }

  @Test
  void sessionsThatAreNeverActivatedPushOutOnlyTheirOwn() throws UaException {
    NodeId slow = create(other);
    List<NodeId> idle = new ArrayList<>();
    for (int i = 0; i < Limits.UNACTIVATED_SESSIONS; i++) {
      idle.add(create(client));
    }
    assertThatThrownBy(() -> activate(client, idle.get(0)))
        .hasMessageContaining("Bad_SessionIdInvalid");
    activate(client, idle.get(1));
    activate(other, slow);
  }
}
