package io.instrua.instrument.netbox;

import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Keeps passwords and the machine id out of traces and error messages. */
final class Secrets {
  private static final Pattern SETTING = Pattern.compile("(?is)(passwd|machine-id).+");

  /** A short machine id is quickly found from a frame and its MD5 code. */
  private static final Pattern CODE = Pattern.compile("[0-9a-fA-F]{32}");

  static final UnaryOperator<String> HIDE =
      frame -> CODE.matcher(SETTING.matcher(frame).replaceAll("$1 (hidden)")).replaceAll("(md5)");

  private Secrets() {}
}
