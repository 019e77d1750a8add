package io.instrua.users;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.config.InputException;
import io.instrua.model.Role;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UsersTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();
  private static final PasswordHash HASH = PasswordHash.of("caf\u00e9 au lait");

  @TempDir Path data;

  private void store(String name, Grants grants, PasswordHash hash) throws IOException {
    var user = new User(name, grants, Optional.of(hash), Optional.empty());
    new UserFile(data).update(users -> users.put(name, user));
  }

  private static Account account(Users users, String name) {
    return ((Login.Accepted) users.logIn(name, "caf\u00e9 au lait", HERE)).account();
  }

  @Test
  void readsBackNamesThatYamlWouldTakeForSomethingElse() throws IOException {
    var grants = new Grants(Role.NONE, Map.of("No", Role.OPERATOR));
    for (String name : List.of("null", "007", "田中", "a.b@c-d")) {
      store(name, grants, HASH);
      assertThat(new UserFile(data).read().get(name))
          .isEqualTo(new User(name, grants, Optional.of(HASH), Optional.empty()));
    }
    Path file = data.resolve("users.yaml");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(file).content(StandardCharsets.UTF_8).contains("format: 1").doesNotContain("lait");
  }

  @Test
  void saltsHashesAndIgnoresHowAnAccentWasTyped() {
    assertThat(PasswordHash.of("caf\u00e9 au lait")).isNotEqualTo(HASH);
    assertThat(HASH.matches("cafe\u0301 au lait")).isTrue();
    assertThat(HASH.matches("cafe au lait")).isFalse();
    assertThatThrownBy(() -> PasswordHash.of("short")).hasMessageContaining("8 to 128");
    assertThatThrownBy(() -> PasswordHash.of("x".repeat(129))).hasMessageContaining("8 to 128");
  }

  @Test
  void refusesWithoutRepeatingAnUnknownName() throws IOException {
    store("ann", Grants.everywhere(Role.OPERATOR), HASH);
    var users = new Users(data);
    assertThat(account(users, "ann").name()).isEqualTo("ann");
    assertThat(users.logIn("ann", "", HERE)).isEqualTo(new Login.Refused("ann", "Wrong password"));
    assertThat(users.logIn("my secret", "ann", HERE))
        .isEqualTo(new Login.Refused("(unknown)", "No such user"));
  }

  @Test
  void anAccountFollowsItsRoleAndEndsWithItsPassword() throws IOException {
    var users = new Users(data);
    store("ann", Grants.everywhere(Role.OPERATOR), HASH);
    Account ann = account(users, "ann");

    store("ann", new Grants(Role.OBSERVER, Map.of("T1", Role.ENGINEER)), HASH);
    users.refresh();
    assertThat(ann.grants().on("T1")).isEqualTo(Role.ENGINEER);
    assertThat(ann.grants().on("T2")).isEqualTo(Role.OBSERVER);

    store("ann", Grants.everywhere(Role.ENGINEER), PasswordHash.of("another one"));
    assertThat(users.logIn("ann", "caf\u00e9 au lait", HERE)).isInstanceOf(Login.Refused.class);
    assertThat(ann.hasEnded()).isTrue();
    assertThat(ann.grants().on("T1")).isEqualTo(Role.NONE);
  }

  @Test
  void aDamagedFileChangesNothingAndIsNotOverwritten() throws IOException {
    store("ann", Grants.everywhere(Role.OPERATOR), HASH);
    var users = new Users(data);
    Files.writeString(data.resolve("users.yaml"), "format: 2\npeople: {}\n");
    assertThat(account(users, "ann").grants().general()).isEqualTo(Role.OPERATOR);
    assertThatThrownBy(() -> store("bob", Grants.NOTHING, HASH))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("users.yaml:1")
        .hasMessageContaining("format 1");
    assertThat(data.resolve("users.yaml")).content().contains("people");
  }
}
