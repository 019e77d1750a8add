package io.instrua.app;

import static io.instrua.opcua.TestClient.unchecked;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.opcua.TestClient;
import io.instrua.users.Grants;
import io.instrua.users.PasswordHash;
import io.instrua.users.User;
import io.instrua.users.UserFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;

/** The demo's four simulated instruments behind logins, with policy None offered for speed. */
public final class SecurePlant implements AutoCloseable {
  public static final String PASSWORD = "a long password";
  private static final PasswordHash HASH = PasswordHash.of(PASSWORD);

  private final Path folder;
  private final DemoLab lab = new DemoLab(0, 0);
  private final Application application;

  public SecurePlant(Path folder) throws IOException {
    this.folder = folder;
    String text = lab.configuration().replace("anonymous: engineer", "anonymous: none");
    application =
        new Application(Configuration.read(Files.writeString(folder.resolve("plant.yaml"), text)));
  }

  public Application application() {
    return application;
  }

  public void user(String name, Grants grants) throws IOException {
    new UserFile(folder)
        .update(all -> all.put(name, new User(name, grants, Optional.of(HASH), Optional.empty())));
  }

  public void removeUser(String name) throws IOException {
    new UserFile(folder).update(all -> all.remove(name));
  }

  public TestClient logIn(String name) {
    return connect(application.url(), new UsernameProvider(name, PASSWORD));
  }

  public static TestClient connect(String url, IdentityProvider identity) {
    return new TestClient(
        unchecked(
            () ->
                OpcUaClient.create(
                        url,
                        all ->
                            all.stream()
                                .filter(each -> each.getSecurityMode() == MessageSecurityMode.None)
                                .findFirst(),
                        transport -> {},
                        client ->
                            client
                                .setIdentityProvider(identity)
                                .setApplicationUri("urn:test")
                                .setRequestTimeout(uint(60_000)))
                    .connect()));
  }

  /** Waits for the first line of the audit trail that holds all of these texts. */
  public String awaitAudit(String... parts) {
    return await()
        .pollInterval(Duration.ofMillis(10))
        .ignoreExceptions()
        .until(() -> audit(parts), lines -> !lines.isEmpty())
        .get(0);
  }

  public List<String> audit(String... parts) throws IOException {
    return Files.readAllLines(folder.resolve("audit/audit.jsonl")).stream()
        .filter(line -> Arrays.stream(parts).allMatch(line::contains))
        .toList();
  }

  @Override
  public void close() {
    application.close();
    lab.close();
  }
}
