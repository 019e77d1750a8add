package io.instrua.instrument.interlock;

import static java.util.stream.Collectors.joining;

import io.instrua.link.Dialect;
import io.instrua.link.Framer;
import io.instrua.link.Request;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The repeater's commands and frames, as text. */
final class Protocol {
  static final Dialect DIALECT =
      Dialect.of("\r", new Framer.Delimited("\r\n"), 64, Dialect.Recovery.NONE);

  static final Request<Frame.Contacts> READ_CONTACTS =
      query("R", Frame.Contacts.class, frame -> !frame.announced());
  static final Request<Frame.ContactMask> READ_CONTACT_MASK =
      query("M", Frame.ContactMask.class, frame -> true);
  static final Request<Frame.FrequencyMask> READ_FREQUENCY_MASK =
      query("FM", Frame.FrequencyMask.class, frame -> true);

  private static final int SHORTEST_FRAME = "F1234567/3".length();

  // A contact frame can begin with QF too, but is longer and has no slash.
  private static final Pattern CONTACTS = Pattern.compile("[QR]" + connectors(3));
  private static final Pattern FREQUENCY = Pattern.compile("[QR]?F(\\p{XDigit}{7})/(\\p{XDigit})");
  private static final List<Pattern> CONTACT_MASKS =
      List.of(Pattern.compile("M" + connectors(3)), Pattern.compile("M" + connectors(4)));
  private static final Pattern FREQUENCY_MASK =
      Pattern.compile("FM(\\p{XDigit}{7})/?(\\p{XDigit})");

  private Protocol() {}

  static Request<Frame.Frequency> readFrequency(String command) {
    return query(command, Frame.Frequency.class, frame -> !frame.announced());
  }

  /**
   * The manual makes a mask's separators optional. They are sent only to a unit that answers
   * without them, so that an echo of the command can never pass for its read-back.
   */
  static Request<String> set(Frame.ContactMask mask) {
    String format = "%0" + mask.width() + "X" + (mask.separated() ? "" : ",");
    return Request.unanswered(
        Request.Kind.SETTING,
        mask.connectors().stream()
            .map(bits -> String.format(Locale.ROOT, format, bits))
            .collect(joining("", "M", "")));
  }

  static Request<String> set(Frame.FrequencyMask mask) {
    String slash = mask.separated() ? "" : "/";
    return Request.unanswered(
        Request.Kind.SETTING,
        String.format(Locale.ROOT, "FM%07X%s%X", mask.bits() >> 4, slash, mask.bits() & 0xF));
  }

  static Optional<Frame> parse(String received) {
    String text = received.replace(" ", "");
    if (text.length() < SHORTEST_FRAME) {
      // Noise can be a flood of tiny frames, which are not worth five patterns each.
      return Optional.empty();
    }
    Matcher contacts = CONTACTS.matcher(text);
    if (contacts.matches()) {
      return Optional.of(new Frame.Contacts(text.startsWith("Q"), words(contacts)));
    }
    Matcher frequency = FREQUENCY.matcher(text);
    if (frequency.matches()) {
      return Optional.of(
          new Frame.Frequency(text.startsWith("Q"), frequency.group(1) + frequency.group(2)));
    }
    Matcher frequencyMask = FREQUENCY_MASK.matcher(text);
    if (frequencyMask.matches()) {
      long bits = Long.parseLong(frequencyMask.group(1) + frequencyMask.group(2), 16);
      return Optional.of(new Frame.FrequencyMask(bits, text.contains("/")));
    }
    return CONTACT_MASKS.stream()
        .map(pattern -> pattern.matcher(text))
        .filter(Matcher::matches)
        .findFirst()
        .map(
            mask -> new Frame.ContactMask(words(mask), mask.group(1).length(), text.contains(",")));
  }

  private static <F extends Frame> Request<F> query(
      String command, Class<F> kind, Predicate<F> isReply) {
    return Request.query(
        command, text -> parse(text).filter(kind::isInstance).map(kind::cast).filter(isReply));
  }

  private static String connectors(int width) {
    return ("(\\p{XDigit}{" + width + "}),?").repeat(Contact.CONNECTORS);
  }

  private static List<Integer> words(Matcher matcher) {
    return IntStream.rangeClosed(1, Contact.CONNECTORS)
        .mapToObj(group -> Integer.parseInt(matcher.group(group), 16))
        .toList();
  }
}
