package io.instrua.instrument.netbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;

/** The secret of the MD5 codes. It is no record, so that no toString can show it. */
final class MachineId {
  private final String secret;

  MachineId(String secret) {
    this.secret = secret;
  }

  /** The code of a text that ends with the space before the code. */
  String sign(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("MD5").digest((text + secret).getBytes(ISO_8859_1)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This Java runtime has no MD5", e);
    }
  }

  /** Whether a frame's last word is the code of all that stands before it. */
  boolean signed(String frame) {
    int codeAt = frame.lastIndexOf(' ') + 1;
    return MessageDigest.isEqual(
        sign(frame.substring(0, codeAt)).getBytes(ISO_8859_1),
        frame.substring(codeAt).toLowerCase(Locale.ROOT).getBytes(ISO_8859_1));
  }
}
