package io.instrua.instrument.interlock;

import static io.instrua.instrument.interlock.InterlockModel.FREQUENCY_MASK;

import io.instrua.link.LinkException;
import io.instrua.link.Request;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Poll;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The masks that keep changes from sending frames. Setting one has no reply but its read-back. */
final class Masks {
  static final List<Point<Integer>> CONTACT_POINTS =
      InterlockModel.CONNECTORS.stream().map(InterlockModel.Connector::mask).toList();

  private static final int MOST_READINGS = 3;

  private final DriverContext context;
  private final Repeater repeater;
  private final Poll.Reading flush;

  // Until they are read, any bit may be masked.
  private List<Integer> contactBits = Collections.nCopies(Contact.CONNECTORS, Contact.ALL_BITS);
  private boolean frequencyMasked = true;

  Masks(DriverContext context, Repeater repeater, Poll.Reading flush) {
    this.flush = flush;
    this.context = context;
    this.repeater = repeater;
  }

  List<Integer> contactBits() {
    return contactBits;
  }

  boolean announcesEveryFrequency() {
    return !frequencyMasked;
  }

  void pollContacts() throws LinkException {
    repeater
        .ask(Protocol.READ_CONTACT_MASK)
        .ifPresentOrElse(this::take, () -> CONTACT_POINTS.forEach(context::keepLastKnown));
  }

  void pollFrequency() throws LinkException {
    repeater
        .ask(Protocol.READ_FREQUENCY_MASK)
        .ifPresentOrElse(this::take, () -> context.keepLastKnown(FREQUENCY_MASK));
  }

  void take(Frame.ContactMask mask) {
    contactBits = mask.connectors();
    for (InterlockModel.Connector connector : InterlockModel.CONNECTORS) {
      context.publish(connector.mask(), mask.of(connector.number()));
    }
  }

  void take(Frame.FrequencyMask mask) {
    frequencyMasked = mask.bits() != 0;
    context.publish(FREQUENCY_MASK, mask.bits());
  }

  /** One command sets all five connectors, so the others go back as they are read just now. */
  void write(InterlockModel.Connector connector, int bits) throws LinkException, Refusal {
    Frame.ContactMask wanted = readTrustedContactMask().with(connector.number(), bits);
    Frame.ContactMask found =
        setAndReadBack(Protocol.set(wanted), Protocol.READ_CONTACT_MASK, wanted);
    take(found);
    requireTaken(wanted.connectors(), found.connectors());
  }

  void writeFrequency(long bits) throws LinkException, Refusal {
    var wanted = new Frame.FrequencyMask(bits, readFirst(Protocol.READ_FREQUENCY_MASK).separated());
    Frame.FrequencyMask found =
        setAndReadBack(Protocol.set(wanted), Protocol.READ_FREQUENCY_MASK, wanted);
    take(found);
    requireTaken(bits, found.bits());
  }

  /** With no checksum, only two readings that agree may be written back to the other connectors. */
  private Frame.ContactMask readTrustedContactMask() throws LinkException, Refusal {
    for (int reading = 0; reading < MOST_READINGS; reading++) {
      Frame.ContactMask present = readFirst(Protocol.READ_CONTACT_MASK);
      if (present.connectors().equals(contactBits)) {
        return present;
      }
      take(present);
    }
    throw new Refusal(
        Status.BAD_COMMUNICATION_ERROR, "Not sent: the masks read differently each time");
  }

  private <T> T readFirst(Request<T> query) throws LinkException, Refusal {
    Optional<T> present = repeater.ask(query);
    if (present.isEmpty()) {
      throw new Refusal(
          Status.BAD_RESOURCE_UNAVAILABLE, "Not sent: the repeater is busy sending changes");
    }
    return present.get();
  }

  private <T> T setAndReadBack(Request<?> setting, Request<T> query, T wanted)
      throws LinkException, Refusal {
    long confusions = repeater.confusions();
    repeater.send(setting);
    Optional<T> found = repeater.ask(query);
    if (found.isPresent() && !found.get().equals(wanted)) {
      // That may have been a late or repeated reply from before the setting. Any more of
      // those come meanwhile, or ahead of the reply to another query.
      context.waitFor(context.port().timeout());
      flush.read();
      Optional<T> first = found;
      found = repeater.ask(query);
      boolean certain = found.equals(first) && repeater.confusions() == confusions;
      if (found.isPresent() && !certain && !found.get().equals(wanted)) {
        throw new Refusal(
            Status.BAD_TIMEOUT, "Sent, outcome unknown: the mask cannot be read reliably");
      }
    }
    if (found.isEmpty()) {
      throw new Refusal(
          Status.BAD_TIMEOUT, "Sent, outcome unknown: the repeater is busy sending changes");
    }
    return found.get();
  }

  private static <T> void requireTaken(T wanted, T found) throws Refusal {
    if (!wanted.equals(found)) {
      throw new Refusal(
          Status.BAD_DEVICE_FAILURE, "The mask reads back as " + found + ", not " + wanted);
    }
  }
}
