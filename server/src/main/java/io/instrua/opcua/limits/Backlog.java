package io.instrua.opcua.limits;

/** A monitored item that keeps its own queue, which must give way when memory runs short. */
public interface Backlog {
  int unsent();

  /** Drops all but so many, and tells the client of the loss. */
  void shed(int keep);
}
