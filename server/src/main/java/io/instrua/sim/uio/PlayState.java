package io.instrua.sim.uio;

/** What {@code :PLAY:STATE?} reports. */
public enum PlayState {
  IDLE,
  STANDBY,
  RUNNING
}
