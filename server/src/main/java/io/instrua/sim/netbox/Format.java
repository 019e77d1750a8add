package io.instrua.sim.netbox;

import java.math.BigDecimal;
import java.util.function.BiFunction;

/**
 * The values that a setting takes.
 *
 * @param hint the range as {@code help} lists it
 * @param reader turns the arguments and the present value into the new value
 */
record Format(String hint, BiFunction<Arguments, String, String> reader) {
  private static final String OCTET = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";

  static final Format SWITCH = number(0, 1);
  static final Format PORT = number(0, 65_535);
  static final Format ADDRESS = dotted(OCTET);
  static final Format ADDRESS_FILTER = dotted("(\\*|" + OCTET + ")");
  static final Format MOMENT =
      new Format(
          "value(0,0.1-9.9,10-6553)",
          (args, old) ->
              args.expect(1).word(0).contains(".")
                  ? new BigDecimal(args.matching(0, "[0-9]\\.[0-9]"))
                      .stripTrailingZeros()
                      .toPlainString()
                  : String.valueOf(args.number(0, 0, 6553)));
  static final Format LOG_START =
      new Format(
          "value(mode(0-1) crnt-tm base-tm)",
          (args, old) ->
              Fields.join(
                  args.expect(3).number(0, 0, 1),
                  args.wide(1, 0, Arguments.MAX_UNSIGNED),
                  args.wide(2, 0, Arguments.MAX_UNSIGNED)));

  boolean isText() {
    return hint.startsWith("string");
  }

  static Format number(int min, int max) {
    return new Format(
        "value(" + min + "-" + max + ")",
        (args, old) -> String.valueOf(args.expect(1).number(0, min, max)));
  }

  static Format oneOf(String... values) {
    return new Format(
        "value(" + String.join(",", values) + ")",
        (args, old) -> args.expect(1).matching(0, String.join("|", values)));
  }

  static Format text(int length) {
    return new Format("string(" + length + ")", (args, old) -> args.expect(1).text(0, length));
  }

  /** A digit for each channel. If {@code symbols} has a dash, that leaves a channel as it is. */
  static Format mask(int channels, String symbols) {
    return new Format(
        "mask[" + channels + "](" + symbols + ")",
        (args, old) -> {
          var mask = new StringBuilder(args.expect(1).mask(0, channels, symbols));
          for (int i = 0; i < channels; i++) {
            if (mask.charAt(i) == '-') {
              mask.setCharAt(i, old.charAt(i));
            }
          }
          return mask.toString();
        });
  }

  /** A mode, a time in seconds, and what then happens to each output. */
  static Format timedOutputs(int maxMode, int maxSeconds) {
    return new Format(
        "value(mode(0-" + maxMode + ") limit-tm(1-" + maxSeconds + ") DO[8])",
        (args, old) ->
            Fields.join(
                args.expect(3).number(0, 0, maxMode),
                args.numberOr(Arguments.of(old).number(1, 1, maxSeconds), 1, 1, maxSeconds),
                args.mask(2, Outputs.DIGITAL, "012")));
  }

  private static Format dotted(String part) {
    return new Format(
        "ipaddress",
        (args, old) -> {
          String address = args.expect(1).word(0);
          Refusal.unless(address.matches(part + "(\\." + part + "){3}"), Refusal.INVALID_ADDRESS);
          return address;
        });
  }
}
