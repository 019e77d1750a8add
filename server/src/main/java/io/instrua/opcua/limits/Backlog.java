package io.instrua.opcua.limits;

/** A monitored item, whose queue must give way when memory runs short. */
public interface Backlog {
  /** What its queue holds, in units of one queued value. */
  int weight();

  /** Drops down to this weight, and tells the client of the loss. */
  void shed(int keep);
}
