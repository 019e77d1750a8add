package io.instrua.users;

import io.instrua.config.InputException;
import io.instrua.config.Key;
import io.instrua.config.PrivateFiles;
import io.instrua.config.Section;
import io.instrua.config.Shapes;
import io.instrua.config.TextFile;
import io.instrua.config.Value;
import io.instrua.model.Role;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The file {@code users.yaml} in a data folder. */
public final class UserFile {
  private static final int FORMAT = 1;
  private static final int MAX_BYTES = 1 << 20;

  private static final Key<Role> ROLE =
      Key.required("role", Shapes.choice(Role.class), "It is the role on other instruments.");
  private static final Key<Map<String, Role>> INSTRUMENTS =
      Key.withDefault(
          "instruments", Shapes.mapOf(Shapes.choice(Role.class)), Map.of(), "Roles by instrument.");
  private static final Key<Optional<PasswordHash>> PASSWORD =
      Key.optional("password", Shapes.text().then(UserFile::hash), "The password's hash.");
  private static final Key<Optional<String>> CERTIFICATE =
      Key.optional("certificate", Shapes.text(), "The SHA-256 of the user's certificate.");
  private static final Key<Integer> VERSION =
      Key.required("format", Shapes.integer(1, Integer.MAX_VALUE), "It is the file's version.");
  private static final Key<Map<String, User>> USERS =
      Key.withDefault(
          "users",
          Shapes.mapOf(
              Shapes.section(List.of(ROLE, INSTRUMENTS, PASSWORD, CERTIFICATE))
                  .then((section, place) -> user(section))),
          Map.of(),
          "The users by name.");

  private final Path data;
  private final Path file;

  public UserFile(Path data) {
    this.data = data;
    this.file = data.resolve("users.yaml");
  }

  /**
   * The users by name; none if there is no file.
   *
   * @throws InputException if the file is damaged or cannot be read
   */
  public SortedMap<String, User> read() {
    if (Files.notExists(file)) {
      return new TreeMap<>();
    }
    Value root = Value.parse(file.toString(), TextFile.read(file, MAX_BYTES));
    Value format = root.entries().get(VERSION.name());
    if (format == null || VERSION.shape().read(format) != FORMAT) {
      throw root.error(
          "this is not a user file of format " + FORMAT + ". Use the version that wrote it.");
    }
    return new TreeMap<>(new Section(root, List.of(VERSION, USERS)).get(USERS));
  }

  /** Reads, changes and writes, with no other process's change in between. */
  public void update(Consumer<SortedMap<String, User>> change) throws IOException {
    synchronized (UserFile.class) {
      try (FileChannel lock = openLock()) {
        lock.lock();
        SortedMap<String, User> users = read();
        change.accept(users);
        byte[] content = text(users.values()).getBytes(StandardCharsets.UTF_8);
        if (content.length > MAX_BYTES) {
          throw new InputException(file + " would grow beyond 1 MiB. Remove users first.");
        }
        PrivateFiles.write(file, content);
      }
    }
  }

  String stamp() throws IOException {
    return PrivateFiles.stamp(file);
  }

  private FileChannel openLock() throws IOException {
    try {
      Path lock = PrivateFiles.folder(data).resolve("users.lock");
      var channel = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      PrivateFiles.handOver(lock);
      return channel;
    } catch (FileSystemException e) {
      throw new IOException(
          "Cannot write in " + data + ". Use the account that runs the server.", e);
    }
  }

  private static User user(Section section) {
    try {
      User.checkName(section.place().name());
    } catch (InputException e) {
      throw section.place().error(e.getMessage());
    }
    return new User(
        section.place().name(),
        new Grants(section.get(ROLE), section.get(INSTRUMENTS)),
        section.get(PASSWORD),
        section.get(CERTIFICATE));
  }

  private static PasswordHash hash(String text, Value place) {
    try {
      return new PasswordHash(text);
    } catch (IllegalArgumentException e) {
      throw place.error("this is not a hash. Remove the line, then run 'instrua user password'.");
    }
  }

  private static String text(Collection<User> users) {
    List<String> lines = new ArrayList<>();
    lines.add("# Change this file with 'instrua user'.");
    lines.add("format: " + FORMAT);
    if (!users.isEmpty()) {
      lines.add("users:");
    }
    for (User user : users) {
      lines.add("  " + quoted(user.name()) + ":");
      lines.add("    role: " + user.grants().general().word());
      if (!user.grants().instruments().isEmpty()) {
        lines.add("    instruments:");
        new TreeMap<>(user.grants().instruments())
            .forEach((name, role) -> lines.add("      " + quoted(name) + ": " + role.word()));
      }
      user.password().ifPresent(hash -> lines.add("    password: " + quoted(hash.text())));
      user.certificate().ifPresent(digest -> lines.add("    certificate: " + quoted(digest)));
    }
    return String.join("\n", lines) + "\n";
  }

  private static String quoted(String text) {
    return "'" + text.replace("'", "''") + "'";
  }
}
