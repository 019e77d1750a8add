package io.instrua.instrument.interlock;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.DriverContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Publishes each contact frame, and says of each change whether its order can be trusted. */
final class Contacts {
  static final List<Point<?>> POINTS =
      Stream.<Point<?>>concat(
              InterlockModel.CONNECTORS.stream().map(InterlockModel.Connector::value),
              InterlockModel.CONTACTS.stream().map(Contact::point))
          .toList();

  private final DriverContext context;
  private final Repeater repeater;
  private final InterlockSettings settings;
  private final Masks masks;
  private final FirstOut firstOut;

  private @Nullable List<Integer> previous;
  private long frames;
  private long previousArrival;

  /** Whether every frame since the last reply to R is known to have come. */
  private boolean onTrack;

  private long lostFramesAtReply;

  Contacts(
      DriverContext context,
      Repeater repeater,
      InterlockSettings settings,
      Masks masks,
      FirstOut firstOut) {
    this.context = context;
    this.repeater = repeater;
    this.settings = settings;
    this.masks = masks;
    this.firstOut = firstOut;
  }

  void poll() throws LinkException {
    long before = frames;
    try {
      repeater.ask(Protocol.READ_CONTACTS).ifPresent(this::take);
    } catch (LinkException e) {
      firstOut.loseSight();
      throw e;
    }
    if (frames == before) {
      // QF frames alone keep the link up, but say nothing of the contacts.
      POINTS.forEach(point -> context.withhold(point, Status.BAD_COMMUNICATION_ERROR));
      firstOut.loseSight();
      context.report("The repeater sends frequencies, but does not answer 'R'. Check its cable.");
    }
  }

  void loseTrack() {
    onTrack = false;
  }

  void take(Frame.Contacts frame) {
    List<Integer> state = frame.connectors();
    boolean inOrder = track(frame);
    List<Contact.Change> changes = new ArrayList<>();
    for (InterlockModel.Connector connector : InterlockModel.CONNECTORS) {
      context.publish(connector.value(), state.get(connector.number() - 1));
      for (Contact contact : connector.contacts()) {
        boolean closed = settings.isClosed(contact, state);
        context.publish(contact.point(), closed);
        if (previous == null || closed != settings.isClosed(contact, previous)) {
          boolean masked = settings.bit(contact, masks.contactBits()) == 1;
          changes.add(new Contact.Change(contact, closed, masked || !inOrder));
        }
      }
    }
    if (previous != null) {
      changes.forEach(change -> raise(change, changes.size() > 1));
    }
    previous = state;
    frames++;
    firstOut.take(changes);
  }

  /** Returns whether the frame came as its changes happened. */
  private boolean track(Frame.Contacts frame) {
    long arrival = context.port().lastArrival().nanos();
    // A poll that went unanswered shows an outage, even one too short to count as a lost link.
    Duration longestGap = context.pollPeriod().plus(context.port().timeout());
    onTrack &= arrival - previousArrival < longestGap.toNanos();
    previousArrival = arrival;
    if (frame.announced()) {
      repeater.announced();
      return onTrack && repeater.lostFrames() == lostFramesAtReply;
    }
    onTrack = true;
    lostFramesAtReply = repeater.lostFrames();
    return false;
  }

  private void raise(Contact.Change change, boolean tie) {
    String label = context.label(change.contact().point());
    context.raise(
        InterlockModel.CHANGE_EVENT,
        label
            + (change.closed() ? " closed" : " opened")
            + (change.uncertain() ? " (order uncertain)" : ""),
        Values.of(InterlockModel.CONTACT, change.contact().path())
            .and(InterlockModel.LABEL, label)
            .and(InterlockModel.CLOSED, change.closed())
            .and(InterlockModel.TIE, tie)
            .and(InterlockModel.UNCERTAIN, change.uncertain()));
  }
}
