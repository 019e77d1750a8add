package io.instrua.instrument.espec.program;

/** Where a job on a stored program stands. Clients rely on the order. */
enum JobState {
  IDLE,
  READING,
  BACKING_UP,
  WRITING,
  ERASING,
  VERIFYING,
  RESTORING,
  DONE,
  FAILED,
  CANCELLED
}
