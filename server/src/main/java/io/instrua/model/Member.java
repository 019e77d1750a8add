package io.instrua.model;

/** A node of an instrument's model. Its NodeId is the instrument's name, a dot and its path. */
public sealed interface Member permits Group, Point, Command {
  String path();

  /** In English, naming the manual's command where there is one. */
  String description();
}
