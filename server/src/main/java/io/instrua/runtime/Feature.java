package io.instrua.runtime;

import io.instrua.model.Model;

/** An {@link Extension} as configured for one instrument. */
public interface Feature {
  /** What it adds to the instrument. Its points are local. */
  Model model();

  /**
   * Sets to work, before the instrument is polled or served.
   *
   * @return what stops it again
   */
  Runnable attach(Instrument instrument);
}
