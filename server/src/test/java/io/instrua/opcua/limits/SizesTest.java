package io.instrua.opcua.limits;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.junit.jupiter.api.Test;

class SizesTest {
  @Test
  void aReadResponseHasEightMebibytesAtMost() throws UaException {
    Sizes.check(responseOf(127));
    assertThatThrownBy(() -> Sizes.check(responseOf(129)))
        .hasMessageContaining("Bad_ResponseTooLarge");
  }

  private static ReadResponse responseOf(int longTexts) {
    var value = new DataValue(new Variant("x".repeat(65_536)));
    return new ReadResponse(
        null, Collections.nCopies(longTexts, value).toArray(DataValue[]::new), null);
  }
}
