package io.instrua.users;

import io.instrua.config.InputException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.util.Base64;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** A salted Argon2id hash. Its text names its costs, so that old hashes outlive a rise in them. */
public record PasswordHash(String text) {
  public static final int MIN_LENGTH = 8;
  public static final int MAX_LENGTH = 128;

  private static final int KIBIBYTES = 19 * 1024;
  private static final int PASSES = 2;
  private static final Pattern FORM =
      Pattern.compile(
          "\\$argon2id\\$v=19\\$m=([1-9][0-9]{1,4}),t=([1-9]),p=1"
              + "\\$([A-Za-z0-9+/]{22})\\$([A-Za-z0-9+/]{43})");

  /** Matches no password, and takes as long to say so as a real hash. */
  static final PasswordHash NOBODY = written(new byte[16], new byte[32]);

  public PasswordHash {
    if (!FORM.matcher(text).matches()) {
      throw new IllegalArgumentException("Not an Argon2id hash");
    }
  }

  /**
   * @throws InputException if the password is too short or too long
   */
  public static PasswordHash of(String password) {
    int length = password.codePointCount(0, password.length());
    if (length < MIN_LENGTH || length > MAX_LENGTH) {
      throw new InputException(
          "A password needs " + MIN_LENGTH + " to " + MAX_LENGTH + " characters.");
    }
    byte[] salt = new byte[16];
    new SecureRandom().nextBytes(salt);
    return written(salt, derive(password, salt, KIBIBYTES, PASSES));
  }

  boolean matches(String password) {
    MatchResult parts = FORM.matcher(text).results().findFirst().orElseThrow();
    byte[] derived =
        derive(
            password,
            Base64.getDecoder().decode(parts.group(3)),
            Integer.parseInt(parts.group(1)),
            Integer.parseInt(parts.group(2)));
    return MessageDigest.isEqual(derived, Base64.getDecoder().decode(parts.group(4)));
  }

  @Override
  public String toString() {
    return "(a password hash)";
  }

  private static PasswordHash written(byte[] salt, byte[] hash) {
    Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
    return new PasswordHash(
        String.join(
            "$",
            "$argon2id$v=19",
            "m=" + KIBIBYTES + ",t=" + PASSES + ",p=1",
            base64.encodeToString(salt),
            base64.encodeToString(hash)));
  }

  private static byte[] derive(String password, byte[] salt, int kibibytes, int passes) {
    var argon2 = new Argon2BytesGenerator();
    argon2.init(
        new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
            .withSalt(salt)
            .withMemoryAsKB(kibibytes)
            .withIterations(passes)
            .build());
    // Keyboards differ in how they compose an accented letter.
    String composed = Normalizer.normalize(password, Normalizer.Form.NFC);
    byte[] hash = new byte[32];
    argon2.generateBytes(composed.getBytes(StandardCharsets.UTF_8), hash);
    return hash;
  }
}
