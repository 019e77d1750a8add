package io.instrua.sim.uio;

import java.util.Locale;

/** The forms in which the unit writes a value. */
enum DataFormat {
  BINARY("BINary"),
  OCTAL("OCTal"),
  DECIMAL("DECimal"),
  HEX("HEX"),
  LOGICAL("LOGical"),
  /** A binary block, for buffer memory only. */
  CODE("CODE");

  private final String mnemonic;

  DataFormat(String mnemonic) {
    this.mnemonic = mnemonic;
  }

  static DataFormat named(String word) {
    for (DataFormat format : values()) {
      if (Mnemonics.pattern(format.mnemonic).matcher(word).matches()) {
        return format;
      }
    }
    throw Refusal.syntax("not a data format");
  }

  /** This format, unless it is one that the command does not take. */
  DataFormat except(DataFormat other) {
    if (this == other) {
      throw Refusal.execution(this + " does not apply here");
    }
    return this;
  }

  String write(int value) {
    return switch (this) {
      case BINARY, LOGICAL -> "#B" + Integer.toBinaryString(value);
      case OCTAL -> "#Q" + Integer.toOctalString(value);
      case HEX -> "#H" + Integer.toHexString(value).toUpperCase(Locale.ROOT);
      case DECIMAL -> Integer.toString(value);
      case CODE -> "" + (char) (value >> 8) + (char) (value & 0xFF);
    };
  }

  String write(int value, Target source) {
    if (this == LOGICAL && source.kind() == Target.Kind.BIT) {
      return value == 0 ? "LOFF" : "LON";
    }
    return write(value);
  }
}
