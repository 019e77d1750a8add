package io.instrua.instrument.uio;

import io.instrua.link.LinkException;
import io.instrua.link.Request;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.Common;
import io.instrua.runtime.DeviceHealth;
import io.instrua.runtime.DriverContext;

/**
 * The conversation with one unit: what it is, and whether it took a setting.
 *
 * <p>Settings have no reply. Their errors show in the standard event register, which all hosts
 * share and any of them can clear. So the register is read before an operation, to be rid of old
 * errors, and after each setting; and wherever a setting can be read back, that decides.
 */
final class Session {
  private static final int DEVICE_ERROR = 8;
  private static final int EXECUTION_ERROR = 16;
  private static final int COMMAND_ERROR = 32;
  private static final int POWER_ON = 128;

  /** Asks the unit whether it is as a setting should have left it. */
  interface ReadBack {
    boolean agrees() throws LinkException;
  }

  private final DriverContext context;
  private final Queries queries;
  private Runnable onRestart = () -> {};
  private Layout layout = new Layout(false, 0);
  private boolean identified;
  private boolean everIdentified;
  private int latchedEvents;

  Session(DriverContext context, Queries queries) {
    this.queries = queries;
    this.context = context;
  }

  void onRestart(Runnable action) {
    onRestart = action;
  }

  Layout layout() {
    return layout;
  }

  /** False from a restart until {@link #identify}: the switches may be set otherwise now. */
  boolean isIdentified() {
    return identified;
  }

  void identify() throws LinkException {
    identified = false;
    Replies.Identity identity = queries.identity();
    readEvents();
    layout = new Layout(identity.handshake(), ask(Requests.IO_MODE));
    identified = true;
    everIdentified = true;
    context.publish(UioModel.IDENTITY, identity.text());
    context.publish(Common.MODEL, identity.model());
    context.publish(Common.SOFTWARE_REVISION, identity.revision());
    context.publish(UioModel.HANDSHAKE_ACTIVE, layout.handshake());
  }

  <T> T ask(Request<T> request) throws LinkException {
    return queries.ask(request);
  }

  /** Reads and so clears the standard events. A read-only server leaves them to other hosts. */
  int readEvents() throws LinkException {
    if (context.isReadOnly()) {
      StatusModel.STANDARD_EVENT.withhold(context);
      return 0;
    }
    int events = ask(Requests.STANDARD_EVENTS);
    latchedEvents |= events;
    StatusModel.STANDARD_EVENT.publish(context, latchedEvents);
    if ((events & POWER_ON) != 0) {
      poweredOn();
    }
    if ((events & DEVICE_ERROR) != 0) {
      context.health(DeviceHealth.FAILURE);
      context.report(
          "The unit's ROM or RAM check failed (DDE). If a power cycle does not help, it needs repair.");
    }
    return events;
  }

  void clearEvents() {
    latchedEvents = 0;
    StatusModel.STANDARD_EVENT.publish(context, 0);
  }

  /** For a setting that cannot be read back: any error counts as its own. */
  void set(Request<?> setting) throws LinkException, Refusal {
    send(setting);
    confirm(setting);
  }

  /** An error beside a setting that reads back is another host's. */
  void set(Request<?> setting, ReadBack readBack) throws LinkException, Refusal {
    send(setting);
    int events = eventsAfter(setting);
    if (!readBack.agrees()) {
      refuseOnError(setting, events);
      // With no checksum, one reading is too little to deny what the unit did not refuse.
      if (readBack.agrees()) {
        return;
      }
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "The unit does not show the effect of " + quote(setting) + ". Is another host using it?");
    }
  }

  <T> void set(Request<?> setting, Request<T> query, T expected) throws LinkException, Refusal {
    set(setting, () -> ask(query).equals(expected));
  }

  void send(Request<?> setting) throws LinkException, Refusal {
    if (!identified) {
      throw new Refusal(
          Status.BAD_INVALID_STATE, "The unit restarted, so " + quote(setting) + " was not sent");
    }
    context.port().send(setting);
  }

  void confirm(Request<?> setting) throws LinkException, Refusal {
    refuseOnError(setting, eventsAfter(setting));
  }

  private int eventsAfter(Request<?> setting) throws LinkException, Refusal {
    int events = readEvents();
    if ((events & POWER_ON) != 0) {
      throw new Refusal(
          Status.BAD_TIMEOUT, "Sent, outcome unknown: the unit restarted during " + quote(setting));
    }
    return events;
  }

  private void refuseOnError(Request<?> setting, int events) throws Refusal {
    if ((events & EXECUTION_ERROR) != 0) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "The unit refused " + quote(setting) + " in its present state (EXE)");
    }
    if ((events & COMMAND_ERROR) != 0) {
      throw new Refusal(
          Status.BAD_NOT_SUPPORTED, "The unit did not understand " + quote(setting) + " (CME)");
    }
  }

  private void poweredOn() {
    identified = false;
    context.health(DeviceHealth.NORMAL);
    // At first contact the bit may be weeks old.
    if (everIdentified) {
      context.raise(
          Common.RESTARTED,
          "The unit was switched off and on: its outputs and patterns are reset",
          Values.NONE);
      onRestart.run();
    }
  }

  private String quote(Request<?> request) {
    return context.port().line().dialect().quote(request.text());
  }
}
