package io.instrua.users;

/** How a check of a name and password ended. */
public sealed interface Login {
  String WRONG_PASSWORD = "Wrong password";

  record Accepted(Account account) implements Login {}

  /**
   * @param user for the audit trail. A name that is no user's is left out: it may be a password.
   * @param reason for the audit trail, never for the client
   */
  record Refused(String user, String reason) implements Login {}
}
