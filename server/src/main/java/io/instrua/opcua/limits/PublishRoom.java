package io.instrua.opcua.limits;

import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;

/**
 * What is left of the Publish response that this thread is filling. Milo counts only notifications,
 * and hands each item nothing but the list.
 */
public final class PublishRoom {
  /** Half of what Milo's own client accepts. */
  public static final int BYTES = 1 << 20;

  private static final ThreadLocal<PublishRoom> CURRENT = ThreadLocal.withInitial(PublishRoom::new);

  private int taken;

  private PublishRoom() {}

  public static PublishRoom after(List<UaStructuredType> notifications) {
    PublishRoom room = CURRENT.get();
    if (notifications.isEmpty()) {
      room.taken = 0;
    }
    return room;
  }

  /** The first notification always fits, so that none waits for ever. */
  public boolean take(int bytes) {
    if (taken > 0 && taken + bytes > BYTES) {
      return false;
    }
    taken += bytes;
    return true;
  }
}
