package io.instrua.probe;

import io.instrua.runtime.InstrumentKind;

/** A type of instrument that {@code probe} can look for. */
public interface Probeable extends InstrumentKind {
  Probe probe();
}
