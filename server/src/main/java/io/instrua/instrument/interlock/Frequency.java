package io.instrua.instrument.interlock;

import static io.instrua.instrument.interlock.InterlockModel.DIGITS;
import static io.instrua.instrument.interlock.InterlockModel.EXPONENT;
import static io.instrua.instrument.interlock.InterlockModel.HERTZ;

import io.instrua.link.LinkException;
import io.instrua.link.Request;
import io.instrua.model.Point;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.util.List;
import java.util.Optional;

/** The frequency counter, whose request a unit may not know. */
final class Frequency {
  static final List<Point<?>> POINTS = List.of(DIGITS, EXPONENT, HERTZ);

  /** A unit that does not answer is asked at every tenth poll. */
  private static final int POLLS_PER_REMINDER = 10;

  private final DriverContext context;
  private final Repeater repeater;
  private final Masks masks;
  private final Optional<Request<Frame.Frequency>> request;
  private final Optional<InterlockSettings.Scale> scale;
  private final List<Point<?>> shown;

  private boolean answers = true;
  private boolean everSeen;
  private long silentPolls;

  /** Whether the last frame was QF, and the link has been up since. */
  private boolean following;

  private long mishapsAtFrame;

  Frequency(DriverContext context, Repeater repeater, InterlockSettings settings, Masks masks) {
    this.context = context;
    this.repeater = repeater;
    this.masks = masks;
    this.request = settings.frequencyRequest().map(Protocol::readFrequency);
    this.scale = settings.scale();
    this.shown = scale.isPresent() ? POINTS : List.of(DIGITS, EXPONENT);
  }

  void start() {
    if (scale.isEmpty()) {
      context.withhold(HERTZ, Status.BAD_NOT_SUPPORTED);
    }
  }

  void loseTrack() {
    following = false;
  }

  void poll() throws LinkException {
    if (request.isPresent() && answers) {
      Optional<Frame.Frequency> reply = repeater.tryAsking(request.get());
      if (reply.isPresent()) {
        take(reply.get());
        return;
      }
      answers = false;
      silentPolls = 0;
    } else if (request.isPresent() && silentPolls++ % POLLS_PER_REMINDER == 0) {
      // Nothing waits for this one. A reply is taken when it comes, and polling then resumes.
      repeater.send(request.get());
    }
    doWithoutReply();
  }

  /** A value from QF stays current for as long as every change is sure to send another. */
  private void doWithoutReply() {
    if (!everSeen) {
      shown.forEach(point -> context.withhold(point, Status.BAD_NOT_SUPPORTED));
    } else if (!following
        || !masks.announcesEveryFrequency()
        || repeater.mishaps() != mishapsAtFrame) {
      shown.forEach(context::keepLastKnown);
    }
  }

  void take(Frame.Frequency frame) {
    if (frame.announced()) {
      repeater.announced();
    } else {
      answers = true;
    }
    everSeen = true;
    following = frame.announced();
    mishapsAtFrame = repeater.mishaps();
    if (!frame.isNumber()) {
      shown.forEach(point -> context.withhold(point, Status.BAD_DEVICE_FAILURE));
      return;
    }
    context.publish(DIGITS, frame.count());
    context.publish(EXPONENT, frame.exponent());
    scale.ifPresent(to -> context.publish(HERTZ, to.hertz(frame.count(), frame.exponent())));
  }
}
