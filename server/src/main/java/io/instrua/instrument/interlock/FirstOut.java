package io.instrua.instrument.interlock;

import static io.instrua.instrument.interlock.InterlockModel.FIRST_OUT_DETAILS;
import static io.instrua.instrument.interlock.InterlockModel.FIRST_OUT_TRIPPED;
import static java.util.stream.Collectors.joining;

import io.instrua.instrument.interlock.FirstOutFile.Trip;
import io.instrua.model.AlarmRule;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.DriverContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Latches which of the contacts with an alarm tripped first, until an operator resets it. */
final class FirstOut {
  private final DriverContext context;
  private final FirstOutFile file;
  private final Map<Contact, AlarmRule.Trigger> watched = new HashMap<>();

  /** Those that are tripped now. After a reset, they count again only once they have cleared. */
  private final Set<Contact> standing = new LinkedHashSet<>();

  private Optional<Trip> latch = Optional.empty();

  /** "Not tripped" is Good only while the contacts are seen. A latched trip stays true anyway. */
  private Status sight = Status.BAD_WAITING_FOR_INITIAL_DATA;

  FirstOut(DriverContext context) {
    this.context = context;
    this.file = new FirstOutFile(context.stateDirectory());
    for (AlarmRule alarm : context.model().alarms()) {
      InterlockModel.CONTACTS.stream()
          .filter(contact -> contact.path().equals(alarm.source().path()))
          .forEach(contact -> watched.put(contact, alarm.trigger()));
    }
  }

  void restore() {
    if (watched.isEmpty()) {
      context.withhold(FIRST_OUT_TRIPPED, Status.BAD_NOT_SUPPORTED);
      FIRST_OUT_DETAILS.forEach(point -> context.withhold(point, Status.BAD_NOT_SUPPORTED));
      return;
    }
    try {
      FirstOutFile.State saved = file.read();
      latch = saved.latch();
      saved.standing().stream().filter(watched::containsKey).forEach(standing::add);
    } catch (IOException e) {
      context.report("The first-out latch from before the restart is lost: " + e.getMessage());
    }
    show();
  }

  /** Takes the changes that one frame shows. The first frame shows every contact as one. */
  void take(List<Contact.Change> changes) {
    List<Contact> tripped = new ArrayList<>();
    boolean uncertain = false;
    boolean cleared = false;
    for (Contact.Change change : changes) {
      AlarmRule.Trigger trigger = watched.get(change.contact());
      if (trigger == null || !trigger.holds(change.closed(), false)) {
        cleared |= standing.remove(change.contact());
      } else if (standing.add(change.contact())) {
        tripped.add(change.contact());
        uncertain |= change.uncertain();
      }
    }
    boolean regained = sight != Status.GOOD;
    sight = Status.GOOD;
    if (regained && tripped.isEmpty()) {
      showNoTrip();
    }
    if (latch.isPresent() || (tripped.isEmpty() && !cleared)) {
      return;
    }
    if (!tripped.isEmpty()) {
      var trip = new Trip(tripped, context.port().lastArrival().time(), uncertain);
      latch = Optional.of(trip);
      show();
      raise(trip);
    }
    save();
  }

  void loseSight() {
    Status before = sight;
    sight =
        sight.isBad()
            ? Status.BAD_NO_COMMUNICATION
            : Status.UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE;
    if (sight != before) {
      showNoTrip();
    }
  }

  void reset() throws Refusal {
    if (watched.isEmpty()) {
      throw new Refusal(
          Status.BAD_NOT_SUPPORTED, "No contact has an alarm. Add one under 'alarms'.");
    }
    if (latch.isPresent()) {
      latch = Optional.empty();
      show();
      save();
    }
  }

  private void save() {
    try {
      file.write(new FirstOutFile.State(latch, List.copyOf(standing)));
    } catch (IOException e) {
      context.report("The first-out latch will not survive a restart: " + e.getMessage());
    }
  }

  /** Tripped is true only while the details are there, for clients that read them on its edge. */
  private void show() {
    if (latch.isEmpty()) {
      showNoTrip();
      FIRST_OUT_DETAILS.forEach(point -> context.withhold(point, Status.BAD_STATE_NOT_ACTIVE));
      return;
    }
    Trip trip = latch.get();
    context.publish(InterlockModel.FIRST_OUT_CONTACT, paths(trip));
    context.publish(InterlockModel.FIRST_OUT_LABEL, labels(trip));
    context.publish(InterlockModel.FIRST_OUT_TIME, trip.time());
    context.publish(InterlockModel.FIRST_OUT_TIE, trip.isTie());
    context.publish(InterlockModel.FIRST_OUT_UNCERTAIN, trip.uncertain());
    context.publish(FIRST_OUT_TRIPPED, true);
  }

  private void showNoTrip() {
    if (watched.isEmpty() || latch.isPresent()) {
      return;
    }
    if (sight.isBad()) {
      context.withhold(FIRST_OUT_TRIPPED, sight);
    } else {
      context.publish(FIRST_OUT_TRIPPED, false, sight);
    }
  }

  private void raise(Trip trip) {
    context.raise(
        InterlockModel.FIRST_OUT_EVENT,
        "First out: "
            + labels(trip)
            + (trip.isTie() ? " (a tie)" : "")
            + (trip.uncertain() ? " (order uncertain)" : ""),
        Values.of(InterlockModel.CONTACT, paths(trip))
            .and(InterlockModel.LABEL, labels(trip))
            .and(InterlockModel.TIE, trip.isTie())
            .and(InterlockModel.UNCERTAIN, trip.uncertain()));
  }

  private static String paths(Trip trip) {
    return trip.contacts().stream().map(Contact::path).collect(joining(", "));
  }

  private String labels(Trip trip) {
    return trip.contacts().stream().map(each -> context.label(each.point())).collect(joining(", "));
  }
}
