package io.instrua.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.instrua.app.Configuration;
import io.instrua.config.InputException;
import io.instrua.config.NetworkShapes;
import io.instrua.model.Command;
import io.instrua.model.Role;
import io.instrua.model.Status;
import io.instrua.runtime.Caller;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.net.SocketFactory;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenPageTest {
  private static final String ACTUAL =
      "instrua_value{instrument=\"Oven\",path=\"Temperature.Actual\"}";

  private static Lab lab;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    lab = new Lab(folder, false);
  }

  @AfterAll
  static void stop() {
    lab.close();
  }

  @ParameterizedTest
  @CsvSource({
    "/, 200",
    "/main.js, 200",
    "/uplot.js, 200",
    "/uplot.css, 200",
    "/healthz, 200",
    "/metrics, 200",
    "/Site.class, 404",
    "/none.js, 404",
    "/../web/main.js, 404",
    "/%2e%2e/web/main.js, 404",
    "/%zz, 400",
    "/api/model?instrument=Nobody, 404",
    "/api/trend?instrument=Oven&paths=Link.LastError, 404",
    "/api/trend?instrument=Oven&paths=Mode&buckets=1001, 400",
    "/api/trend?instrument=Oven&paths=Mode&seconds=-1, 400"
  })
  void everyAnswerHasTheStrictHeaders(String target, int status) throws IOException {
    Lab.Reply reply = lab.get(target);
    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.head())
        .contains("content-security-policy: default-src 'none'", "nosniff")
        .doesNotContain("unsafe");
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:8480, 200",
    "LOCALHOST, 200",
    "127.0.0.1:9, 200",
    "[::1]:8480, 200",
    "other.example, 421",
    "localhost.other.example, 421",
    "127.0.0.1.other.example:80, 421",
    "'', 421"
  })
  void answersOnlyToLoopbackNames(String host, int status) throws IOException {
    assertThat(lab.send("GET /api/state HTTP/1.1\r\nHost: " + host + "\r\n").status())
        .isEqualTo(status);
  }

  @Test
  void takesOnlySmallGetsAndHeads() throws IOException {
    Lab.Reply head = lab.send("HEAD / HTTP/1.1\r\nHost: localhost\r\n");
    assertThat(head.head())
        .contains("content-length: " + lab.get("/").body().getBytes(UTF_8).length);
    assertThat(head.body()).isEmpty();
    assertThat(lab.send("POST / HTTP/1.1\r\nHost: localhost\r\n").head())
        .contains(" 405 ", "allow: GET, HEAD");
    assertThat(lab.get("/", "Content-Length: 5").status()).isEqualTo(413);
  }

  @Test
  void closesAConnectionTooManyAndServesAgainAfterwards() throws IOException {
    List<Socket> held = new ArrayList<>();
    try {
      for (int i = 0; i <= StatusServer.MOST_PER_ADDRESS; i++) {
        held.add(lab.connect(SocketFactory.getDefault()));
      }
      Socket last = held.get(held.size() - 1);
      last.setSoTimeout((int) Connection.TIME_TO_ASK.toMillis() - 1000);
      assertThat(last.getInputStream().read()).isEqualTo(-1);
    } finally {
      for (Socket socket : held) {
        socket.close();
      }
    }
    await().ignoreExceptions().until(() -> lab.get("/healthz").status() == 200);
  }

  @Test
  void aLabelStaysOneQuotedTextInMetrics() {
    eventually(
        () -> {
          Lab.Reply reply = lab.get("/metrics");
          assertThat(reply.head()).contains("content-type: text/plain");
          assertThat(reply.body())
              .contains(
                  "instrua_value{instrument=\"Hutch\",label=\"<b>\\\"A\\\\B\\\"</b>\",path=\"Connector1.Contact01\"}",
                  "# TYPE instrua_requests_total counter");
        });
  }

  @Test
  void searchFindsNodeIdsLabelsAndDescriptionsInAnyCase() throws IOException {
    assertThat(
            lab.json("/api/search?q=ns%3D2%3Bs%3DOVEN.HUMIDITY.ACTUAL")
                .at("/found")
                .findValuesAsText("path"))
        .containsExactly("Humidity.Actual");
    assertThat(lab.json("/api/search?q=%3Cb%3E").at("/found/0/label").asText())
        .isEqualTo(Lab.MARKUP);
    assertThat(lab.json("/api/search?q=oven+PRGM,ADVANCE").at("/found/0/path").asText())
        .isEqualTo("Program.Advance");
    JsonNode many = lab.json("/api/search?q=e");
    assertThat(many.at("/found")).hasSize(40);
    assertThat(many.at("/total").asInt()).isGreaterThan(200);
  }

  @Test
  void aLostLinkShowsEverywhereAndLeavesAHole() throws IOException {
    String trend = "/api/trend?instrument=Oven&paths=Temperature.Actual&seconds=120&buckets=1000";
    eventually(() -> assertThat(lab.json(trend).findValues("last")).hasSizeGreaterThan(2));
    assertThat(lab.get("/metrics").body()).contains(ACTUAL);
    assertThat(lab.get("/healthz?strict").status()).isEqualTo(200);

    lab.ovenSocket.close();
    eventually(
        () -> {
          JsonNode state = lab.json("/api/state?watch=Oven");
          assertThat(state.at("/instruments/0/health").asText()).isEqualTo("No answer");
          assertThat(state.at("/instruments/0/lastError").asText()).isNotEmpty();
          assertThat(state.at("/instruments/0/detail/values").findValuesAsText("status"))
              .contains("Uncertain_NoCommunicationLastUsableValue");
          assertThat(state.at("/instruments/1/detail").isNull()).isTrue();
          assertThat(state.at("/alarms").findValuesAsText("input")).contains("Link.Lost");
          assertThat(lab.json("/api/events?instrument=Oven").findValuesAsText("alarm"))
              .contains("active");
        });
    assertThat(lab.get("/metrics").body())
        .doesNotContain(ACTUAL)
        .contains(
            "instrua_connected{instrument=\"Oven\"} 0",
            "instrua_alarms_active{instrument=\"Oven\"} 1");
    assertThat(lab.get("/healthz").status()).isEqualTo(200);
    assertThat(lab.get("/healthz?strict"))
        .extracting(Lab.Reply::status, Lab.Reply::body)
        .containsExactly(503, "Oven: No answer\n");

    lab.ovenSocket.reopen();
    eventually(
        () -> {
          var shape = new StringBuilder();
          lab.json(trend)
              .at("/traces/0")
              .forEach(
                  column ->
                      shape.append(column.isNull() || column.get("hole").asBoolean() ? '_' : 'x'));
          assertThat(shape).containsPattern("x_+x");
        });
  }

  @Test
  void drawsARemoteProgramWithItsPosition() {
    var caller = new Caller("test", Role.ENGINEER, "test", "127.0.0.1");
    Command run = lab.oven().model().command("RunPrgm").orElseThrow();
    assertThat(
            lab.oven().call(run, List.of(20.0, 60.0, false, 0.0, 0.0, 90L), caller).join().status())
        .isEqualTo(Status.GOOD);
    eventually(
        () -> {
          JsonNode program = lab.json("/api/state?watch=Oven").at("/instruments/0/detail/program");
          assertThat(program.at("/minutes")).hasToString("[90]");
          assertThat(program.at("/traces").findValues("legs"))
              .hasToString("[[{\"from\":20.0,\"to\":60.0}]]");
          assertThat(program.at("/position/stepMinutesLeft").asInt()).isBetween(88, 90);
        });
  }

  @Test
  void beyondLoopbackThePageIsAlwaysSecure() {
    assertThat(web("")).isEmpty();
    assertThat(web("web:")).contains(new WebSettings(NetworkShapes.LOOPBACK, 8480, false));
    assertThat(web("web: {bind: 0.0.0.0}").orElseThrow().secure()).isTrue();
    assertThatThrownBy(() -> web("web: {bind: 192.0.2.1, secure: false}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("always needs TLS and a login");
  }

  private static Optional<WebSettings> web(String key) {
    String instruments = "\ninstruments: {A: {type: espec, line: {tcp: '192.0.2.1:1'}}}";
    return Configuration.parse(Path.of("a.yaml"), key + instruments).web();
  }

  private static void eventually(ThrowingRunnable assertion) {
    await().atMost(Duration.ofMinutes(1)).untilAsserted(assertion);
  }
}
