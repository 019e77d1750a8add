package io.instrua.runtime;

import io.instrua.model.Command;
import io.instrua.model.Member;
import io.instrua.model.Point;
import io.instrua.model.Values;

/** A write or a call whose values have been checked. */
public sealed interface Operation {
  Member target();

  Command.Effect effect();

  /** A write; the value has the point's type. */
  record Write(Point<?> target, Object value) implements Operation {
    @Override
    public Command.Effect effect() {
      return Command.Effect.CHANGES;
    }
  }

  record Call(Command target, Values arguments) implements Operation {
    @Override
    public Command.Effect effect() {
      return target.effect();
    }
  }
}
