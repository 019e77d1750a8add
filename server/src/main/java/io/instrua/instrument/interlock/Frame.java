package io.instrua.instrument.interlock;

import java.util.ArrayList;
import java.util.List;

/** What the repeater can say. Each frame tells its own kind, whenever it arrives. */
sealed interface Frame {
  /**
   * @param announced true for {@code Q}, which a change sends; false for the reply to {@code R}
   */
  record Contacts(boolean announced, List<Integer> connectors) implements Frame {}

  /**
   * @param announced true for {@code QF}
   * @param digits seven digits and the exponent, which a counter that is off may leave non-decimal
   */
  record Frequency(boolean announced, String digits) implements Frame {
    boolean isNumber() {
      return digits.chars().allMatch(digit -> digit <= '9');
    }

    long count() {
      return Long.parseLong(digits.substring(0, 7));
    }

    int exponent() {
      return digits.charAt(7) - '0';
    }
  }

  /**
   * @param width digits for each connector
   * @param separated whether it came with commas
   */
  record ContactMask(List<Integer> connectors, int width, boolean separated) implements Frame {
    int of(int connector) {
      return connectors.get(connector - 1) & Contact.ALL_BITS;
    }

    /** What a fourth digit holds is not ours to change. */
    ContactMask with(int connector, int bits) {
      List<Integer> changed = new ArrayList<>(connectors);
      changed.set(connector - 1, (connectors.get(connector - 1) & ~Contact.ALL_BITS) | bits);
      return new ContactMask(List.copyOf(changed), width, separated);
    }
  }

  /**
   * @param separated whether it came with a slash
   */
  record FrequencyMask(long bits, boolean separated) implements Frame {}
}
