package io.instrua.users;

import io.instrua.config.InputException;
import io.instrua.config.Spelling;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A stored user.
 *
 * @param certificate the SHA-256 of the certificate that logs this user in, in lower-case hex
 */
public record User(
    String name, Grants grants, Optional<PasswordHash> password, Optional<String> certificate) {
  public static final String ANONYMOUS = "anonymous";

  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._@-]{0,63}");

  /**
   * @throws InputException if the name is not allowed
   */
  public User {
    checkName(name);
  }

  public static void checkName(String name) {
    if (!NAME.matcher(name).matches() || name.equalsIgnoreCase(ANONYMOUS)) {
      throw new InputException(
          Spelling.quote(name)
              + " cannot be a user's name. Use up to 64 letters, digits and . _ @ -,"
              + " and not 'anonymous'.");
    }
  }

  boolean logsInLike(User other) {
    return password.equals(other.password) && certificate.equals(other.certificate);
  }
}
