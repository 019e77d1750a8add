package io.instrua.runtime;

import io.instrua.model.Role;

/**
 * Who asks for a write or a call.
 *
 * @param role on the instrument in question
 * @param application the client's application URI
 * @param address where the client connects from
 */
public record Caller(String user, Role role, String application, String address) {
  /** A part of the server that acts on its own, such as a tripped failsafe. */
  public static Caller server(String part) {
    return new Caller(part, Role.ENGINEER, "", "");
  }
}
