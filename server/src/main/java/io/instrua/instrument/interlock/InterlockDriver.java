package io.instrua.instrument.interlock;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.runtime.Common;
import io.instrua.runtime.Driver;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Handlers;
import io.instrua.runtime.Poll;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Polls a repeater, and hands each of its frames to the part that it concerns. */
final class InterlockDriver implements Driver {
  private static final Duration FREQUENCY_PERIOD = Duration.ofSeconds(1);
  private static final Duration MASK_PERIOD = Duration.ofSeconds(5);

  private final DriverContext context;
  private final Repeater repeater;
  private final Masks masks;
  private final FirstOut firstOut;
  private final Contacts contacts;
  private final Frequency frequency;
  private final Poll contactPoll;

  InterlockDriver(DriverContext context, InterlockSettings settings) {
    this.context = context;
    this.repeater = new Repeater(context.port());
    this.masks = new Masks(context, repeater, this::pollContacts);
    this.firstOut = new FirstOut(context);
    this.contacts = new Contacts(context, repeater, settings, masks, firstOut);
    this.frequency = new Frequency(context, repeater, settings, masks);
    this.contactPoll = new Poll(context.pollPeriod(), Contacts.POINTS, contacts::poll);
  }

  private void pollContacts() throws LinkException {
    contacts.poll();
  }

  @Override
  public void bind(Handlers handlers) {
    for (InterlockModel.Connector connector : InterlockModel.CONNECTORS) {
      handlers.onWrite(
          connector.mask(),
          bits -> {
            // What the old mask has hidden must not pass for new under the new one.
            contacts.loseTrack();
            contactPoll.soon();
            masks.write(connector, bits);
          });
    }
    handlers.onWrite(
        InterlockModel.FREQUENCY_MASK,
        bits -> {
          frequency.loseTrack();
          masks.writeFrequency(bits);
        });
    handlers.onCall(InterlockModel.FIRST_OUT_RESET, arguments -> firstOut.reset());
  }

  @Override
  public List<Poll> polls() {
    return List.of(
        contactPoll,
        slowPoll(MASK_PERIOD, Masks.CONTACT_POINTS, masks::pollContacts),
        slowPoll(MASK_PERIOD, List.of(InterlockModel.FREQUENCY_MASK), masks::pollFrequency),
        slowPoll(FREQUENCY_PERIOD, Frequency.POINTS, frequency::poll));
  }

  private Poll slowPoll(Duration period, List<? extends Point<?>> points, Poll.Reading reading) {
    return new Poll(Collections.max(List.of(period, context.pollPeriod())), points, reading);
  }

  @Override
  public void start() {
    firstOut.restore();
    frequency.start();
  }

  @Override
  public void connect() throws LinkException {
    contacts.poll();
    context.publish(Common.MODEL, "Interlock repeater");
    context.publish(Common.SOFTWARE_REVISION, "");
  }

  @Override
  public boolean unsolicited(String text) {
    Optional<Frame> parsed = Protocol.parse(text);
    if (parsed.isEmpty()) {
      // It may have been a change.
      contactPoll.soon();
      return false;
    }
    Frame frame = parsed.get();
    if (!text.startsWith("Q")) {
      repeater.strayed();
    }
    if (frame instanceof Frame.Contacts state) {
      contacts.take(state);
    } else if (frame instanceof Frame.Frequency reading) {
      frequency.take(reading);
    } else if (frame instanceof Frame.ContactMask mask) {
      masks.take(mask);
    } else if (frame instanceof Frame.FrequencyMask mask) {
      masks.take(mask);
    }
    return true;
  }

  @Override
  public void disconnected() {
    contacts.loseTrack();
    firstOut.loseSight();
    frequency.loseTrack();
  }
}
