package io.instrua.bench.speed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The servers that are compared. Each serves the Doubles {@code Memory.P0} and so on. */
enum Contender {
  NODE("node-opcua"),
  MILO("plain Milo"),
  INSTRUA("Instrua"),
  WITH_HISTORY("Instrua, history on"),
  ENCRYPTED("Instrua, SignAndEncrypt");

  private final String label;

  Contender(String label) {
    this.label = label;
  }

  Server start(Run run, int points) throws IOException {
    Path folder = run.folder();
    Client.trustIn(folder);
    return new Server(
        switch (this) {
          case NODE -> run.node(points, folder);
          case MILO -> run.plain(PlainMilo.class, points);
          case INSTRUA, ENCRYPTED -> run.likeScript(FedInstrua.class, points, folder, "off");
          case WITH_HISTORY -> run.likeScript(FedInstrua.class, points, folder, "on");
        },
        folder);
  }

  Client connect(Server server) throws Exception {
    return new Client(server.url(), this == ENCRYPTED);
  }

  static List<String> tags(int points) {
    return IntStream.range(0, points).mapToObj(i -> "Memory.P" + i).toList();
  }

  @Override
  public String toString() {
    return label;
  }
}
