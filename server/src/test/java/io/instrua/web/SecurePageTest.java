package io.instrua.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.instrua.model.Role;
import io.instrua.users.Grants;
import io.instrua.users.PasswordHash;
import io.instrua.users.User;
import io.instrua.users.UserFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.SocketFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecurePageTest {
  private static final String PASSWORD = "pass:wörd-1";
  private static final String ALL = login("all", PASSWORD);
  private static final String NARROW = login("narrow", PASSWORD);

  private static Lab lab;
  private static UserFile users;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    users = new UserFile(Files.createDirectories(folder.resolve("data")));
    add("all", Grants.everywhere(Role.OBSERVER));
    add("narrow", new Grants(Role.NONE, Map.of("Hutch", Role.OBSERVER)));
    lab = new Lab(folder, true);
  }

  @AfterAll
  static void stop() {
    lab.close();
  }

  @Test
  void onlyTheBareHealthCheckNeedsNoLogin() throws IOException {
    assertThat(lab.get("/healthz").body()).isEqualTo("ok\n");
    assertThat(lab.get("/healthz?strict").status()).isEqualTo(401);
    for (String target : List.of("/", "/metrics", "/api/state", "/api/events")) {
      assertThat(lab.get(target).head()).contains(" 401 ", "www-authenticate: Basic");
      assertThat(lab.get(target, ALL).status()).isEqualTo(200);
    }
    for (String wrong :
        List.of(login("all", "another one"), "Authorization: Basic ?", "Authorization: Bearer x")) {
      assertThat(lab.get("/metrics", wrong).status()).isEqualTo(401);
    }
  }

  @Test
  void plainHttpIsOnlyToldToUseTls() throws IOException {
    Lab.Reply reply =
        lab.send(
            SocketFactory.getDefault(),
            "GET /metrics HTTP/1.1\r\nHost: localhost\r\n" + ALL + "\r\n");
    assertThat(reply.status()).isEqualTo(400);
    assertThat(reply.body()).isEqualTo("This page needs https:// in its address.\n");
  }

  @Test
  void aUserSeesOnlyTheInstrumentsThatTheRoleAllows() throws IOException {
    lab.ovenSocket.close();
    for (String target :
        List.of(
            "/api/events",
            "/api/state?watch=Oven",
            "/metrics",
            "/api/search?q=link",
            "/healthz?strict")) {
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> lab.get(target, ALL).body().contains("Oven"));
      assertThat(lab.get(target, NARROW))
          .satisfies(
              reply -> {
                assertThat(reply.status()).isEqualTo(200);
                assertThat(reply.body()).doesNotContain("Oven");
              });
    }
    for (String query : List.of("model?", "events?", "trend?paths=Link.Connected&")) {
      assertThat(lab.get("/api/" + query + "instrument=Hutch", NARROW).status()).isEqualTo(200);
      assertThat(lab.get("/api/" + query + "instrument=Oven", NARROW))
          .isEqualTo(lab.get("/api/" + query + "instrument=Nobody", NARROW));
    }
    assertThat(lab.get("/metrics", NARROW).body()).contains("Hutch").doesNotContain("sessions");
    assertThat(lab.json("/api/state", NARROW).get("clients").isNull()).isTrue();
    assertThat(lab.json("/api/state", ALL).get("clients").isArray()).isTrue();
  }

  @Test
  void aRemovedUserIsOutAtTheNextRequest() throws IOException {
    add("guest", Grants.everywhere(Role.OBSERVER));
    assertThat(lab.get("/api/state", login("guest", PASSWORD)).status()).isEqualTo(200);
    users.update(all -> all.remove("guest"));
    assertThat(lab.get("/api/state", login("guest", PASSWORD)).status()).isEqualTo(401);
  }

  private static void add(String name, Grants grants) throws IOException {
    var user = new User(name, grants, Optional.of(PasswordHash.of(PASSWORD)), Optional.empty());
    users.update(all -> all.put(name, user));
  }

  private static String login(String name, String password) {
    return "Authorization: Basic "
        + Base64.getEncoder().encodeToString((name + ":" + password).getBytes(UTF_8));
  }
}
