package io.instrua.opcua.limits;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Reaches the private fields in which Milo lets things pile up. */
final class MiloFields {
  private MiloFields() {}

  static VarHandle find(Class<?> owner, String name, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
          .findVarHandle(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This version of Milo has no " + name, e);
    }
  }
}
