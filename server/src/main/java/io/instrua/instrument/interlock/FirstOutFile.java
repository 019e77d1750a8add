package io.instrua.instrument.interlock;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.instrua.config.AtomicFile;
import io.instrua.config.InputException;
import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.config.TextFile;
import io.instrua.config.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;

/** Keeps the first-out latch over a restart. */
final class FirstOutFile {
  /** The contacts that tripped first. */
  record Trip(List<Contact> contacts, Instant time, boolean uncertain) {
    boolean isTie() {
      return contacts.size() > 1;
    }
  }

  /**
   * @param standing the contacts that were tripped already
   */
  record State(Optional<Trip> latch, List<Contact> standing) {}

  private static final int MAX_BYTES = 16 * 1024;
  private static final Shape<List<Contact>> CONTACTS =
      Shapes.listOf(Shapes.choice(InterlockModel.CONTACTS, Contact::path));
  private static final Key<List<Contact>> STANDING = Key.required("standing", CONTACTS, "");
  private static final Key<Optional<List<Contact>>> FIRST = Key.optional("first", CONTACTS, "");
  private static final Key<String> TIME = Key.required("time", Shapes.text(), "");
  private static final Key<Boolean> UNCERTAIN = Key.required("uncertain", Shapes.bool(), "");

  private final Path file;

  FirstOutFile(Path folder) {
    this.file = folder.resolve("first-out.yaml");
  }

  /** A file that cannot be read is set aside. */
  State read() throws IOException {
    if (!Files.exists(file)) {
      return new State(Optional.empty(), List.of());
    }
    try {
      var saved =
          new Section(
              Value.parse(file.toString(), TextFile.read(file, MAX_BYTES)),
              List.of(STANDING, FIRST, TIME, UNCERTAIN));
      return new State(
          saved
              .get(FIRST)
              .map(first -> new Trip(first, Instant.parse(saved.get(TIME)), saved.get(UNCERTAIN))),
          saved.get(STANDING));
    } catch (InputException | DateTimeParseException e) {
      Path aside = file.resolveSibling("first-out.damaged");
      Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
      throw new IOException("its file is damaged, and is kept as " + aside, e);
    }
  }

  void write(State state) throws IOException {
    var text = new StringBuilder(entry(STANDING, list(state.standing())));
    state
        .latch()
        .ifPresent(
            trip ->
                text.append(entry(FIRST, list(trip.contacts())))
                    .append(entry(TIME, trip.time()))
                    .append(entry(UNCERTAIN, trip.uncertain())));
    AtomicFile.write(file, text.toString().getBytes(UTF_8));
  }

  private static String entry(Key<?> key, Object value) {
    return key.name() + ": " + value + "\n";
  }

  private static String list(List<Contact> contacts) {
    return contacts.stream().map(Contact::path).collect(joining(", ", "[", "]"));
  }
}
