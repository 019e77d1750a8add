package io.instrua.instrument.espec;

import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.ValueType;

/** A refrigeration setting. Clients program against the order. */
enum Cooling {
  AUTOMATIC,
  OFF,
  ON,
  /**
   * {@code REF2} to {@code REF8}, which the manual calls manual in one place, automatic in another.
   */
  OTHER;

  static final ValueType<Cooling> TYPE = ValueType.enumeration("EspecRefrigeration", Cooling.class);

  static Cooling ofDigit(String digit) {
    return switch (digit) {
      case "0" -> OFF;
      case "1" -> ON;
      case "9" -> AUTOMATIC;
      default -> OTHER;
    };
  }

  /** The setting as it is sent, if this chamber would follow it. */
  String wordFor(Capabilities chamber) throws Refusal {
    if (this == OTHER) {
      throw new Refusal(Status.BAD_OUT_OF_RANGE, "Refrigeration must be Automatic, Off or On");
    }
    if (this == AUTOMATIC) {
      return "REF9";
    }
    if (!chamber.hasManualRefrigeration()) {
      throw new Refusal(Status.BAD_NOT_SUPPORTED, "This chamber has no manual refrigeration");
    }
    if (chamber.family() == Capabilities.Family.UNKNOWN) {
      throw new Refusal(
          Status.BAD_NOT_SUPPORTED,
          "Some chambers confirm manual refrigeration and ignore it, and this one's product line is not known. Set 'model' in the configuration.");
    }
    return this == ON ? "REF1" : "REF0";
  }
}
