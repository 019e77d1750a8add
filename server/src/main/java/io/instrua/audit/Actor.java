package io.instrua.audit;

/**
 * Who is behind a record. Whatever is not known is empty.
 *
 * @param application the client's application URI
 */
public record Actor(String user, String application, String address) {
  /** The server, when it notices a change in its own files. */
  public static final Actor SERVER = new Actor("", "", "");

  public Actor {
    user = AuditRecord.cut(user, 256);
    application = AuditRecord.cut(application, 256);
  }
}
