package io.instrua.app;

import io.instrua.config.InputException;
import io.instrua.config.Spelling;
import io.instrua.model.Role;
import io.instrua.pki.Certificates;
import io.instrua.pki.PkiFile;
import io.instrua.runtime.Plan;
import io.instrua.users.Grants;
import io.instrua.users.PasswordHash;
import io.instrua.users.User;
import io.instrua.users.UserFile;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "user",
    synopsisSubcommandLabel = "COMMAND",
    description = "Add, list, change and remove users. A running server follows within a second.")
final class UserCommand {
  @Spec CommandSpec spec;

  /** The options that say what a user may do. */
  static final class Roles {
    @Option(
        names = "--role",
        required = true,
        paramLabel = "ROLE",
        description = "observer, operator or engineer.")
    String role = "";

    @Option(
        names = "--instruments",
        split = ",",
        paramLabel = "NAME",
        description = "Give the role on these instruments only.")
    List<String> instruments = new ArrayList<>();

    @Option(
        names = "--elsewhere",
        paramLabel = "ROLE",
        description = "The role on all other instruments. Default: none, which hides them.")
    @Nullable String elsewhere;

    Grants grants(Configuration configuration) {
      Role chosen = parse(role, EnumSet.range(Role.OBSERVER, Role.ENGINEER));
      if (instruments.isEmpty()) {
        if (elsewhere != null) {
          throw new InputException("--elsewhere needs --instruments.");
        }
        return Grants.everywhere(chosen);
      }
      List<String> known = configuration.instruments().stream().map(Plan::name).toList();
      Map<String, Role> named = new HashMap<>();
      for (String name : instruments) {
        if (!known.contains(name)) {
          throw new InputException(
              configuration.file()
                  + " has no instrument "
                  + Spelling.quote(name)
                  + ". "
                  + Spelling.remedy(name, known));
        }
        named.put(name, chosen);
      }
      return new Grants(
          elsewhere == null ? Role.NONE : parse(elsewhere, EnumSet.allOf(Role.class)), named);
    }

    private static Role parse(String word, Set<Role> choices) {
      List<String> words = choices.stream().map(Role::word).toList();
      return choices.stream()
          .filter(choice -> choice.word().equalsIgnoreCase(word))
          .findFirst()
          .orElseThrow(
              () ->
                  new InputException(
                      Spelling.quote(word) + " is not a role. " + Spelling.remedy(word, words)));
    }
  }

  @Command(
      name = "add",
      description = "Add a user. The password comes from a prompt, or from standard input.")
  void add(
      @Parameters(paramLabel = "NAME", description = "The user's name.") String name,
      @Mixin Roles roles,
      @Option(
              names = "--certificate",
              paramLabel = "FILE",
              description = "Log in with this X.509 certificate, and not with a password.")
          @Nullable Path certificate,
      @Mixin ConfigOption config)
      throws IOException {
    Configuration configuration = config.read();
    User.checkName(name);
    Grants grants = roles.grants(configuration);
    var file = new UserFile(configuration.server().data());
    Optional<String> digest = Optional.ofNullable(certificate).map(UserCommand::digest);
    requireNew(file.read(), name, digest);
    Optional<PasswordHash> password =
        digest.isPresent() ? Optional.empty() : Optional.of(askPassword(name));
    file.update(
        users -> {
          requireNew(users, name, digest);
          users.put(name, new User(name, grants, password, digest));
        });
    say("Added " + name + ": " + grants.inWords() + ".");
  }

  @Command(name = "list", description = "List the users and their roles.")
  void list(@Mixin ConfigOption config) {
    Collection<User> users = new UserFile(config.server().data()).read().values();
    int width = users.stream().mapToInt(user -> user.name().length()).max().orElse(0);
    for (User user : users) {
      String means = user.password().isPresent() ? "password   " : "certificate";
      String name = user.name() + " ".repeat(width - user.name().length());
      say(name + "  " + means + "  " + user.grants().inWords());
    }
    if (users.isEmpty()) {
      spec.commandLine().getErr().println("There are no users. Add one with 'instrua user add'.");
    }
  }

  @Command(name = "remove", description = "Remove a user, and end that user's sessions.")
  void remove(
      @Parameters(paramLabel = "NAME", description = "The user's name.") String name,
      @Mixin ConfigOption config)
      throws IOException {
    new UserFile(config.server().data()).update(users -> users.remove(find(users, name).name()));
    say("Removed " + name + ".");
  }

  @Command(name = "role", description = "Replace a user's roles. Open sessions follow.")
  void role(
      @Parameters(paramLabel = "NAME", description = "The user's name.") String name,
      @Mixin Roles roles,
      @Mixin ConfigOption config)
      throws IOException {
    Configuration configuration = config.read();
    Grants grants = roles.grants(configuration);
    new UserFile(configuration.server().data())
        .update(
            users -> {
              User user = find(users, name);
              users.put(name, new User(name, grants, user.password(), user.certificate()));
            });
    say(name + " is now " + grants.inWords() + ".");
  }

  @Command(name = "password", description = "Set a user's password, and end that user's sessions.")
  void password(
      @Parameters(paramLabel = "NAME", description = "The user's name.") String name,
      @Mixin ConfigOption config)
      throws IOException {
    var file = new UserFile(config.server().data());
    Optional<PasswordHash> password = Optional.of(askPassword(find(file.read(), name).name()));
    file.update(
        users -> {
          User user = find(users, name);
          users.put(name, new User(name, user.grants(), password, user.certificate()));
        });
    say("Changed the password of " + name + ".");
  }

  private static PasswordHash askPassword(String name) throws IOException {
    return PasswordHash.of(PasswordInput.read("Password for " + name, true));
  }

  private static String digest(Path file) {
    X509Certificate certificate =
        PkiFile.read(file).certificates().stream()
            .min(Comparator.comparing(Certificates::isAuthority))
            .orElseThrow(() -> new InputException(file + " holds no certificate."));
    if (!Certificates.isStrong(certificate)) {
      throw new InputException(file + ": OPC UA needs RSA of 2048 to 4096 bits, and SHA-256.");
    }
    return Certificates.sha256(certificate);
  }

  private static void requireNew(Map<String, User> users, String name, Optional<String> digest) {
    for (User user : users.values()) {
      if (user.name().equalsIgnoreCase(name)) {
        throw new InputException(
            "There is a user "
                + user.name()
                + " already. Use 'user role' or 'user password', or remove it first.");
      }
      if (digest.isPresent() && digest.equals(user.certificate())) {
        throw new InputException("That certificate is " + user.name() + "'s already.");
      }
    }
  }

  private static User find(Map<String, User> users, String name) {
    User user = users.get(name);
    if (user == null) {
      throw new InputException(
          "There is no user " + Spelling.quote(name) + ". See 'instrua user list'.");
    }
    return user;
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
  }
}
