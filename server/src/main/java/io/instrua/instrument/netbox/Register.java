package io.instrua.instrument.netbox;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.util.ArrayList;
import java.util.List;

/**
 * Settings that one command reads and one command sets.
 *
 * @param query with its argument, if it has one; the reply repeats that
 * @param packed whether the settings are the digits of one word, and not a word each
 */
record Register(String query, String command, List<? extends Setting<?>> settings, boolean packed) {
  static Register of(String command, Setting<?>... settings) {
    return new Register(command, command, List.of(settings), false);
  }

  /** A pair of commands that end in -get and -set. */
  static Register paired(String stem, Setting<?>... settings) {
    return new Register(stem + "-get", stem + "-set", List.of(settings), false);
  }

  List<Point<?>> points() {
    return settings.stream().<Point<?>>map(Setting::point).toList();
  }

  /** Reads and publishes the settings, and returns a word for each. */
  List<String> read(Conversation unit, DriverContext context) throws LinkException, Refusal {
    List<String> words = unit.ask(query, this::parse);
    for (int i = 0; i < words.size(); i++) {
      settings.get(i).publish(context, words.get(i));
    }
    return words;
  }

  /** Sets one of them, and reads it back. */
  <T> void write(Conversation unit, DriverContext context, Setting<T> target, T value)
      throws LinkException, Refusal {
    String word = target.codec().encode(value);
    int index = settings.indexOf(target);
    boolean needsPresent =
        settings.stream().anyMatch(other -> !other.equals(target) && other.unchanged() == null);
    List<String> present = needsPresent ? read(unit, context) : List.of();
    List<String> words = new ArrayList<>();
    for (int i = 0; i < settings.size(); i++) {
      String unchanged = settings.get(i).unchanged();
      if (i == index) {
        words.add(word);
      } else {
        words.add(unchanged == null ? present.get(i) : unchanged);
      }
    }
    unit.set(command + " " + String.join(packed ? "" : " ", words));
    String readBack = target.codec().encode(target.decode(read(unit, context).get(index)));
    if (!readBack.equals(word)) {
      throw new Refusal(
          Status.BAD_INVALID_STATE, "The unit took " + word + " but reports " + readBack);
    }
  }

  private List<String> wordForEach(Words reply) {
    if (packed) {
      return reply.next().chars().mapToObj(Character::toString).toList();
    }
    return settings.get(0).codec().equals(Codec.MESSAGE)
        ? List.of(reply.message(0))
        : reply.take(settings.size());
  }

  List<String> parse(Words reply) {
    int space = query.indexOf(' ');
    Words.require(space < 0 || reply.next().equals(query.substring(space + 1)));
    List<String> words = wordForEach(reply);
    Words.require(words.size() == settings.size());
    for (int i = 0; i < words.size(); i++) {
      settings.get(i).decode(words.get(i));
    }
    return words;
  }
}
