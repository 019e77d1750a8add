package io.instrua.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.instrua.model.Role;
import io.instrua.users.Grants;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decides who may look: anyone on this machine, or else a user over TLS. */
final class Gate {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile(
          "(localhost|127(\\.[0-9]{1,3}){3}|\\[::1])(:[0-9]{1,5})?", Pattern.CASE_INSENSITIVE);
  private static final String BASIC = "Basic ";

  private final Optional<Protection> protection;

  Gate(Optional<Protection> protection) {
    this.protection = protection;
  }

  /** What every request must pass, also one that needs no login. */
  void checkRoute(Request request) throws Rejection {
    if (protection.isPresent() && !request.isEncrypted()) {
      throw new Rejection(
          HttpResponseStatus.BAD_REQUEST, "This page needs https:// in its address.");
    }
    // A foreign site can point its own name at 127.0.0.1, but its requests then carry that name.
    if (protection.isEmpty() && !LOOPBACK_HOST.matcher(request.host()).matches()) {
      throw new Rejection(
          HttpResponseStatus.MISDIRECTED_REQUEST, "Open this page as localhost or 127.0.0.1.");
    }
  }

  Grants admit(Request request) throws Rejection {
    if (protection.isEmpty()) {
      return Grants.everywhere(Role.OBSERVER);
    }
    String[] nameAndPassword = credentials(request.authorization()).split(":", 2);
    Optional<Grants> grants =
        nameAndPassword.length < 2
            ? Optional.empty()
            : protection
                .get()
                .logins()
                .check(nameAndPassword[0], nameAndPassword[1], request.from());
    return grants.orElseThrow(
        () ->
            new Rejection(
                HttpResponseStatus.UNAUTHORIZED,
                "Log in with a user's name and password. \"instrua user add\" makes one."));
  }

  private static String credentials(String header) {
    if (!header.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
      return "";
    }
    try {
      return new String(Base64.getDecoder().decode(header.substring(BASIC.length()).trim()), UTF_8);
    } catch (IllegalArgumentException e) {
      return "";
    }
  }
}
