package io.instrua.sim.espec;

/** What ends a command and a reply, as chosen on the panel. */
public enum Delimiter {
  CRLF("\r\n"),
  CR("\r"),
  LF("\n");

  private final String text;

  Delimiter(String text) {
    this.text = text;
  }

  public String text() {
    return text;
  }
}
