package io.instrua.users;

import io.instrua.model.Role;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * A user's roles.
 *
 * @param general the role on the server itself, and on every instrument that is not named
 */
public record Grants(Role general, Map<String, Role> instruments) {
  public static final Grants NOTHING = everywhere(Role.NONE);

  public Grants {
    instruments = Map.copyOf(instruments);
  }

  public static Grants everywhere(Role role) {
    return new Grants(role, Map.of());
  }

  public Role on(String instrument) {
    return instruments.getOrDefault(instrument, general);
  }

  /** Such as {@code operator on Chamber1, observer elsewhere}. */
  public String inWords() {
    if (instruments.isEmpty()) {
      return general.word();
    }
    var words = new StringJoiner(", ");
    new TreeMap<>(instruments).forEach((name, role) -> words.add(role.word() + " on " + name));
    return words.add(general.word() + " elsewhere").toString();
  }
}
