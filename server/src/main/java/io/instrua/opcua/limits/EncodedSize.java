package io.instrua.opcua.limits;

import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/** Tells how much of a response a value will take, without encoding it. */
public final class EncodedSize {
  /** The server's structures are small: a range, a unit, an argument, its status. */
  private static final int STRUCTURE_BYTES = 1024;

  private EncodedSize() {}

  /** No less than a value's encoded bytes. */
  public static int of(@Nullable Object value) {
    if (value instanceof Variant variant) {
      return 1 + of(variant.value());
    }
    if (value instanceof Object[] elements) {
      int bytes = 4;
      for (Object element : elements) {
        bytes += of(element);
      }
      return bytes;
    }
    if (value instanceof String text) {
      return 4 + 3 * text.length();
    }
    if (value instanceof LocalizedText text) {
      return 8 + of(text.text());
    }
    if (value instanceof ByteString bytes) {
      return 4 + bytes.length();
    }
    if (value instanceof ExtensionObject structure) {
      return 16 + of(structure.getBody());
    }
    if (value instanceof UaStructuredType) {
      return STRUCTURE_BYTES;
    }
    if (value instanceof QualifiedName name) {
      return 2 + of(name.name());
    }
    return value instanceof NodeId id ? 3 + of(id.getIdentifier()) : 8;
  }
}
