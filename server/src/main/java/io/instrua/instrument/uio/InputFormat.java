package io.instrua.instrument.uio;

/** The replies to {@code :INPUT:FORMAT?}. */
enum InputFormat {
  BINARY,
  OCTAL,
  DECIMAL,
  HEX,
  LOGICAL
}
