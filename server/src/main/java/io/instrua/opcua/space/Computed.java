package io.instrua.opcua.space;

import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;

/** The value of a variable that has no cell, worked out whenever it is wanted. */
public interface Computed {
  DataValue read();

  /** Runs the task whenever the value may have changed, until the result is run. */
  Runnable onChange(Runnable task);
}
