package io.instrua.instrument.uio;

/** The replies to {@code :PLAY:STATE?}. */
enum PlayState {
  IDLE,
  STANDBY,
  RUNNING
}
