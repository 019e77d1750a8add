package io.instrua.instrument.interlock;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shapes;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/**
 * What the manual leaves open, as the configuration settles it.
 *
 * @param closedBit the value of a closed contact's bit
 * @param frequencyRequest empty if the frequency is never asked for
 */
record InterlockSettings(
    FirstContact firstContact,
    int closedBit,
    Optional<String> frequencyRequest,
    Optional<Scale> scale) {

  /** Where contact 1 is among its connector's twelve bits. */
  enum FirstContact {
    LOWEST_BIT,
    HIGHEST_BIT
  }

  /** How the exponent counts: the repeater drops its sign. */
  enum Exponent {
    POSITIVE,
    NEGATIVE,
    IGNORED
  }

  /** Turns the counter's digits into hertz. */
  record Scale(double factor, Exponent sign) {
    double hertz(long digits, int exponent) {
      int power =
          switch (sign) {
            case POSITIVE -> exponent;
            case NEGATIVE -> -exponent;
            case IGNORED -> 0;
          };
      return BigDecimal.valueOf(digits, -power).multiply(BigDecimal.valueOf(factor)).doubleValue();
    }
  }

  private static final String NO_REQUEST = "none";

  private static final Key<FirstContact> FIRST_CONTACT =
      Key.withDefault(
          "first-contact",
          Shapes.choice(FirstContact.class),
          FirstContact.LOWEST_BIT,
          "Which of a connector's twelve bits is contact 1.");
  private static final Key<Integer> CLOSED_BIT =
      Key.withDefault(
          "closed-bit", Shapes.integer(0, 1), 1, "The value of a closed contact's bit.");
  private static final Key<String> FREQUENCY_REQUEST =
      Key.withDefault(
          "frequency-request",
          Shapes.choice(List.of("F", "RF", NO_REQUEST), word -> word),
          "F",
          "The command that asks for the frequency.");
  private static final Key<Double> FACTOR =
      Key.required("factor", Shapes.number(), "Hertz for each count, when the exponent is 0.");
  private static final Key<Exponent> EXPONENT =
      Key.withDefault(
          "exponent",
          Shapes.choice(Exponent.class),
          Exponent.POSITIVE,
          "Whether the exponent multiplies by its power of ten, divides by it, or is ignored.");
  private static final Key<Optional<Section>> FREQUENCY_SCALE =
      Key.optional(
          "frequency-scale",
          Shapes.section(List.of(FACTOR, EXPONENT)),
          "How the counter's digits become Frequency.Hertz.");

  static final List<Key<?>> KEYS =
      List.of(FIRST_CONTACT, CLOSED_BIT, FREQUENCY_REQUEST, FREQUENCY_SCALE);

  static InterlockSettings read(Section section) {
    return new InterlockSettings(
        section.get(FIRST_CONTACT),
        section.get(CLOSED_BIT),
        Optional.of(section.get(FREQUENCY_REQUEST)).filter(word -> !word.equals(NO_REQUEST)),
        section.get(FREQUENCY_SCALE).map(InterlockSettings::readScale));
  }

  private static Scale readScale(Section scale) {
    if (scale.get(FACTOR) <= 0) {
      throw scale.error(FACTOR, "factor must be above 0, such as 1 or 0.001.");
    }
    return new Scale(scale.get(FACTOR), scale.get(EXPONENT));
  }

  /** A contact's bit in the words of a contact frame or a mask. */
  int bit(Contact contact, List<Integer> connectors) {
    int place =
        firstContact == FirstContact.LOWEST_BIT
            ? contact.number() - 1
            : Contact.PER_CONNECTOR - contact.number();
    return (connectors.get(contact.connector() - 1) >> place) & 1;
  }

  boolean isClosed(Contact contact, List<Integer> connectors) {
    return bit(contact, connectors) == closedBit;
  }
}
