package io.instrua.model;

/** An object that holds the members whose paths begin with its own. */
public record Group(String path, String description) implements Member {
  public Group {
    Names.requirePath(path);
  }
}
