package io.instrua.sim.netbox;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes the fields of a frame. Here, as everywhere inside the unit, channels count from 0. */
final class Fields {
  private Fields() {}

  static String join(Object... fields) {
    return Arrays.stream(fields).map(String::valueOf).collect(Collectors.joining(" "));
  }

  /** One field for each channel. */
  static String each(int channels, IntFunction<Object> value) {
    return join(IntStream.range(0, channels).mapToObj(value).toArray());
  }

  /** One field, with a character for each channel. */
  static String symbols(int channels, IntFunction<Object> symbol) {
    return each(channels, symbol).replace(" ", "");
  }

  static String bits(int channels, IntPredicate isOn) {
    return symbols(channels, channel -> isOn.test(channel) ? 1 : 0);
  }
}
