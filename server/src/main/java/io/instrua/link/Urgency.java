package io.instrua.link;

/** Who gets a shared line next: the earliest constant, and among equals the longest waiting. */
public enum Urgency {
  STOP,
  COMMAND,
  POLL
}
