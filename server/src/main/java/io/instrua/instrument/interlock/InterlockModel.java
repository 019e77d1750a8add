package io.instrua.instrument.interlock;

import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.BYTE;
import static io.instrua.model.ValueType.DATE_TIME;
import static io.instrua.model.ValueType.DOUBLE;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT16;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.model.Command;
import io.instrua.model.EventType;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Role;
import io.instrua.model.Unit;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The nodes and events of an interlock repeater. */
final class InterlockModel {
  /** One D-Sub input. */
  record Connector(int number, Point<Integer> value, Point<Integer> mask, List<Contact> contacts) {}

  static final List<Connector> CONNECTORS =
      IntStream.rangeClosed(1, Contact.CONNECTORS).mapToObj(InterlockModel::connector).toList();
  static final List<Contact> CONTACTS =
      CONNECTORS.stream().flatMap(connector -> connector.contacts().stream()).toList();

  static final Point<Long> DIGITS =
      Point.of("Frequency.Digits", UINT32, "The counter's seven digits, from F and QF.")
          .measuredIn(Unit.ONE, 0, 9_999_999)
          .recorded();
  static final Point<Integer> EXPONENT =
      Point.of("Frequency.Exponent", BYTE, "The counter's exponent with no sign, from F and QF.")
          .recorded();
  static final Point<Double> HERTZ =
      Point.of(
              "Frequency.Hertz",
              DOUBLE,
              "The frequency from F and QF. Not supported until frequency-scale is configured.")
          .measuredIn(Unit.HERTZ, 0, 1e9)
          .recorded();
  static final Point<Long> FREQUENCY_MASK =
      Point.of(
              "Frequency.Mask",
              UINT32,
              "The bits whose changes send no QF: four for each digit, and the lowest four for the"
                  + " exponent. Read and set with FM.")
          .writableBy(Role.ENGINEER)
          .recorded();

  static final Field<String> CONTACT =
      Field.of("Contact", STRING, "The contact's path. Those of a tie are joined by commas.");
  static final Field<String> LABEL =
      Field.of("Label", STRING, "The contact's label. Those of a tie are joined by commas.");
  static final Field<Boolean> CLOSED = Field.of("Closed", BOOLEAN, "The contact's new state.");
  static final Field<Boolean> TIE =
      Field.of("Tie", BOOLEAN, "Whether one Q or R frame showed several such contacts at once.");
  static final Field<Boolean> UNCERTAIN =
      Field.of(
          "OrderUncertain",
          BOOLEAN,
          "Whether it may have happened earlier: it was found by R, under a mask, or after frames"
              + " were lost.");

  static final EventType CHANGE_EVENT =
      EventType.of(
          "InterlockChangeEventType",
          300,
          "A contact of an interlock repeater opened or closed.",
          CONTACT,
          LABEL,
          CLOSED,
          TIE,
          UNCERTAIN);
  static final EventType FIRST_OUT_EVENT =
      EventType.of(
          "FirstOutEventType",
          700,
          "A contact with an alarm was the first to trip since the last reset.",
          CONTACT,
          LABEL,
          TIE,
          UNCERTAIN);

  static final Point<Boolean> FIRST_OUT_TRIPPED =
      Point.of(
              "FirstOut.Tripped",
              BOOLEAN,
              "Whether Q or R has shown a contact with an alarm tripping since the last reset.")
          .local(null)
          .recorded();
  static final Point<String> FIRST_OUT_CONTACT = latched(CONTACT);
  static final Point<String> FIRST_OUT_LABEL = latched(LABEL);
  static final Point<Instant> FIRST_OUT_TIME =
      Point.of("FirstOut.Time", DATE_TIME, "When the Q or R frame that showed the trip arrived.")
          .local(null);
  static final Point<Boolean> FIRST_OUT_TIE = latched(TIE);
  static final Point<Boolean> FIRST_OUT_UNCERTAIN = latched(UNCERTAIN);
  static final List<Point<?>> FIRST_OUT_DETAILS =
      List.of(
          FIRST_OUT_CONTACT, FIRST_OUT_LABEL, FIRST_OUT_TIME, FIRST_OUT_TIE, FIRST_OUT_UNCERTAIN);

  /** It changes nothing in the instrument, so a read-only one allows it. */
  static final Command FIRST_OUT_RESET =
      Command.of(
          "FirstOut.Reset",
          Role.OPERATOR,
          Command.Effect.READS,
          "Clears the latch, so that the next trip is the first. Sends nothing.");

  static final Model ALL = build();

  private InterlockModel() {}

  private static <T> Point<T> latched(Field<T> field) {
    return Point.of("FirstOut." + field.name(), field.type(), field.description()).local(null);
  }

  private static Connector connector(int number) {
    String group = "Connector" + number;
    return new Connector(
        number,
        Point.of(group + ".Value", UINT16, "The twelve contacts' bits, as R and Q give them.")
            .badWhenLost()
            .recorded(),
        Point.of(group + ".Mask", UINT16, "The bits whose changes send no Q. Read and set with M.")
            .within(0, Contact.ALL_BITS)
            .writableBy(Role.ENGINEER)
            .recorded(),
        IntStream.rangeClosed(1, Contact.PER_CONNECTOR)
            .mapToObj(contact -> contact(number, contact))
            .toList());
  }

  private static Contact contact(int connector, int number) {
    String path = String.format(Locale.ROOT, "Connector%d.Contact%02d", connector, number);
    return new Contact(
        connector,
        number,
        Point.of(path, BOOLEAN, "True while the contact is closed, from R and Q.")
            .badWhenLost()
            .recorded());
  }

  private static Model build() {
    Model.Builder model = Model.builder();
    for (Connector connector : CONNECTORS) {
      model
          .group("Connector" + connector.number(), "A D-Sub input with twelve contacts.")
          .add(connector.value(), connector.mask())
          .add(connector.contacts().stream().map(Contact::point).toList());
    }
    return model
        .group("Frequency", "The frequency counter's input.")
        .add(DIGITS, EXPONENT, HERTZ, FREQUENCY_MASK)
        .group("FirstOut", "Which of the contacts that have an alarm tripped first.")
        .add(FIRST_OUT_TRIPPED)
        .add(FIRST_OUT_DETAILS)
        .add(FIRST_OUT_RESET)
        .event(CHANGE_EVENT)
        .event(FIRST_OUT_EVENT)
        .build();
  }
}
