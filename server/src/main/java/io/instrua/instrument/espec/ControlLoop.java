package io.instrua.instrument.espec;

import io.instrua.link.Line;
import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.Handlers;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The setpoints and limits of temperature or humidity. Settings go to constant operation No. 1, but
 * {@code TEMP?} and {@code HUMI?} report what is in force, which is No. 1's only in some modes.
 */
final class ControlLoop {
  /** How long {@code CONSTANT SET?} may be spared, to leave the line to what is in force. */
  private static final Duration LONGEST_SPARING = Duration.ofMinutes(1);

  private final Chamber chamber;
  private final Tags tags;
  private final Line line;
  private final Monitoring monitoring;
  private final Quantity quantity;
  private final Query inForce;
  private final Query constant;
  private final Deadline written;

  /** The loops whose setpoint in force shows that constant operation No. 2 or 3 runs. */
  private final Set<Quantity> unlikeConstantOne;

  private Replies.@Nullable Constant constantOne;
  private boolean differedBefore;
  private boolean mirrored;

  /** The last reading, while it is not known to which mode it belongs. */
  private Replies.@Nullable InForce unattributed;

  private boolean caughtUp;

  /** No. 1's setpoint as last reported or accepted, which switches humidity control on again. */
  private Optional<Double> lastSetpoint = Optional.empty();

  ControlLoop(
      Schedule schedule,
      Monitoring monitoring,
      Quantity quantity,
      Set<Quantity> unlikeConstantOne) {
    this.chamber = schedule.chamber();
    this.tags = schedule.tags();
    this.line = schedule.context().port().line();
    this.monitoring = monitoring;
    this.quantity = quantity;
    this.unlikeConstantOne = unlikeConstantOne;
    this.written = schedule.deadline();
    Predicate<Capabilities> fitted = unit -> !quantity.isHumidity() || unit.hasHumidity();
    this.constant =
        schedule
            .every(Schedule.Pace.SETPOINTS, quantity.constantPoints(), this::readConstant)
            .needs(fitted)
            .onlyWhile(this::needsConstant)
            .essential();
    this.inForce =
        schedule
            .every(Schedule.Pace.SETPOINTS, quantity.settingPoints(), this::readInForce)
            .needs(fitted)
            .essential();
  }

  void bind(Handlers handlers) {
    handlers.onWrite(quantity.setpoint(), this::writeSetpoint);
    handlers.onWrite(quantity.high(), this::writeHigh);
    handlers.onWrite(quantity.low(), this::writeLow);
    handlers.onCall(quantity.setWithLimits(), this::setWithLimits);
    if (quantity.isHumidity()) {
      handlers.onWrite(Quantity.HUMIDITY_ENABLED, this::enable);
    }
  }

  void modeChanged(ModeDetail mode) {
    doubtWhatDiffers();
    differedBefore = false;
    mirrored = false;
    unlikeConstantOne.remove(quantity);
    inForce.soon();
    if (!isNewSeries() && mode.isStopped()) {
      showActive(Optional.empty());
    }
  }

  void stepChanged() {
    inForce.soon();
  }

  void commanded() {
    doubtWhatDiffers();
    inForce.follow();
  }

  private boolean isNewSeries() {
    return chamber.capabilities().isNewSeries();
  }

  private boolean needsConstant() {
    boolean spared = mirrored || (caughtUp && monitoring.is(Mode.RUN) && line.isShared());
    return isNewSeries() && (!spared || !constant.ranWithin(LONGEST_SPARING));
  }

  private void readConstant() throws LinkException, Refusal {
    boolean settled = !written.isPending();
    Replies.Constant now =
        chamber.monitor(
            "CONSTANT SET?," + quantity.word(),
            quantity.isHumidity() ? Replies::constantHumidity : Replies::constantTemperature);
    constantOne = now;
    caughtUp = settled;
    showConstant(now);
  }

  private void readInForce() throws LinkException, Refusal {
    Replies.InForce now =
        chamber.monitor(
            quantity.word() + "?",
            quantity.isHumidity() ? Replies::humidity : Replies::temperature);
    tags.show(quantity.activeHigh(), now.high());
    tags.show(quantity.activeLow(), now.low());
    // A ramp changes the setpoint with every reply, and that alone needs no confirming.
    boolean ramps = monitoring.is(Mode.RUN) && now.setpoint().orElse(0.0) != 0;
    Object reading = ramps ? List.of(now.high(), now.low()) : now;
    unattributed = now;
    if (monitoring.mayLag()) {
      doubtWhatDiffers();
    }
    if (isNewSeries()) {
      showActive(now.setpoint());
      monitoring.onceConfirmed(inForce, reading, mode -> attributeLimits(now, mode));
    } else {
      showLimits(now);
      if (now.setpoint().orElse(0.0) != 0
          && (monitoring.is(Mode.CONSTANT) || monitoring.is(Mode.RUN))) {
        showActive(now.setpoint());
      }
      monitoring.onceConfirmed(inForce, reading, mode -> attributeSetpoint(now, mode));
    }
  }

  /** Commands can follow each other for long, and until they end no reading is attributed. */
  private void doubtWhatDiffers() {
    Replies.InForce now = unattributed;
    if (now != null && isNewSeries()) {
      doubtUnless(quantity.high(), now.high());
      doubtUnless(quantity.low(), now.low());
    } else if (now != null) {
      doubtUnless(quantity.setpoint(), now.setpoint().orElse(Double.NaN));
    }
  }

  private void doubtUnless(Point<Double> setting, Double inForceNow) {
    Sample<Double> shown = tags.sample(setting);
    if (shown.status().isGood() && !inForceNow.equals(shown.value())) {
      tags.keepLastKnown(List.of(setting));
    }
  }

  /** The old series has one pair of limits, and reports 0.0 or OFF as its setpoint when stopped. */
  private void attributeSetpoint(Replies.InForce now, ModeDetail mode) {
    unattributed = null;
    showActive(mode.isStopped() ? Optional.empty() : now.setpoint());
    if (mode == ModeDetail.CONSTANT) {
      showConstant(new Replies.Constant(now.setpoint(), now.setpoint().isPresent()));
    } else {
      tags.keepLastKnown(quantity.constantPoints());
    }
  }

  /** On the new series a stored program and each constant operation have limits of their own. */
  private void attributeLimits(Replies.InForce now, ModeDetail mode) {
    unattributed = null;
    var asConstant = new Replies.Constant(now.setpoint(), true);
    mirrored = mode.mode() != Mode.RUN && asConstant.equals(constantOne);
    if (mirrored) {
      showConstant(asConstant);
    }
    if (mode == ModeDetail.CONSTANT) {
      boolean differs =
          constantOne == null
              || !now.setpoint()
                  .equals(constantOne.enabled() ? constantOne.setpoint() : Optional.empty());
      boolean doubtful = differs && (!differedBefore || written.isPending());
      differedBefore = differs && !written.isPending();
      if (doubtful) {
        // No. 1's setpoint may just have changed.
        constant.soon();
        inForce.afterLagOf(constant);
        return;
      }
      if (differs) {
        unlikeConstantOne.add(quantity);
      } else {
        unlikeConstantOne.remove(quantity);
      }
    }
    if (mode.isStopped()
        || mode.isRemote()
        || (mode == ModeDetail.CONSTANT && unlikeConstantOne.isEmpty())) {
      showLimits(now);
    } else {
      tags.keepLastKnown(List.of(quantity.high(), quantity.low()));
    }
  }

  private void showActive(Optional<Double> setpoint) {
    tags.showIfAny(quantity.activeSetpoint(), setpoint);
    if (quantity.isHumidity()) {
      tags.show(Quantity.HUMIDITY_ACTIVE_ENABLED, setpoint.isPresent());
    }
  }

  private void showLimits(Replies.InForce now) {
    tags.show(quantity.high(), now.high());
    tags.show(quantity.low(), now.low());
  }

  private void showConstant(Replies.Constant now) {
    if (now.setpoint().isPresent()) {
      tags.show(quantity.setpoint(), now.setpoint().get());
      lastSetpoint = written.isPending() ? lastSetpoint : now.setpoint();
    } else {
      tags.keepLastKnown(List.of(quantity.setpoint()));
    }
    if (quantity.isHumidity()) {
      tags.show(Quantity.HUMIDITY_ENABLED, now.enabled());
    }
  }

  private void writeSetpoint(double wanted) throws LinkException, Refusal {
    double value = setpointOf(wanted);
    if (value > known(quantity.high()).orElse(value)
        || value < known(quantity.low()).orElse(value)) {
      throw outOfRange(quantity.setpoint().path() + " cannot be " + text(value) + ".");
    }
    send("S" + text(value));
    lastSetpoint = Optional.of(value);
  }

  private void writeHigh(double wanted) throws LinkException, Refusal {
    double value = highOf(wanted);
    if (value < controlledSetpoint().orElse(value)) {
      throw outOfRange(quantity.high().path() + " cannot be below the setpoint.");
    }
    send("H" + text(value));
  }

  private void writeLow(double wanted) throws LinkException, Refusal {
    double value = accept(wanted);
    if (value > controlledSetpoint().orElse(value)) {
      throw outOfRange(quantity.low().path() + " cannot be above the setpoint.");
    }
    send("L" + text(value));
  }

  private void setWithLimits(Values arguments) throws LinkException, Refusal {
    double value = setpointOf(arguments.get(quantity.setpointArgument()));
    double high = highOf(arguments.get(quantity.highArgument()));
    double low = accept(arguments.get(quantity.lowArgument()));
    if (value < low || value > high) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          "Setpoint must be from LowLimit to HighLimit, "
              + text(low)
              + " to "
              + text(high)
              + ", not "
              + text(value));
    }
    send("S" + text(value) + " H" + text(high) + " L" + text(low));
    lastSetpoint = Optional.of(value);
  }

  private void enable(boolean on) throws LinkException, Refusal {
    tags.require(quantity.setpoint());
    if (!on) {
      send("SOFF");
      return;
    }
    if (isNewSeries()) {
      // The panel may have changed the setpoint since the last poll.
      readConstant();
    }
    if (lastSetpoint.isEmpty()) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "The humidity setpoint is not known. Write Humidity.Setpoint, which also switches control on.");
    }
    send("S" + text(lastSetpoint.get()));
  }

  private double accept(double wanted) throws Refusal {
    tags.require(quantity.setpoint());
    return Words.rounded(wanted, quantity.decimals());
  }

  private double setpointOf(double wanted) throws Refusal {
    double value = accept(wanted);
    if (!quantity.isHumidity()) {
      chamber.capabilities().checkTemperature(quantity.setpoint().path(), value);
    }
    return value;
  }

  private double highOf(double wanted) throws Refusal {
    double value = accept(wanted);
    if (!quantity.isHumidity()) {
      chamber.capabilities().checkHighLimit(quantity.high().path(), value);
    }
    return value;
  }

  private void send(String values) throws LinkException, Refusal {
    try {
      chamber.setTemperatures(quantity.word() + "," + values);
    } catch (Refusal refusal) {
      throw refusal.status() == Status.BAD_OUT_OF_RANGE
          ? outOfRange(refusal.getMessage() + ".")
          : refusal;
    } catch (LinkException e) {
      // It may have been carried out.
      follow();
      throw e;
    }
    follow();
  }

  private void follow() {
    monitoring.discard(inForce);
    doubtWhatDiffers();
    written.start();
    caughtUp = false;
    mirrored = false;
    constant.follow();
    inForce.follow();
  }

  /** A value that is sure enough to refuse a write by. Otherwise the chamber decides. */
  private Optional<Double> known(Point<Double> point) {
    Sample<Double> sample = tags.sample(point);
    return sample.status().isGood() && !written.isPending()
        ? Optional.ofNullable(sample.value())
        : Optional.empty();
  }

  private Optional<Double> controlledSetpoint() {
    boolean off =
        quantity.isHumidity()
            && !Objects.equals(tags.sample(Quantity.HUMIDITY_ENABLED).value(), true);
    return off ? Optional.empty() : known(quantity.setpoint());
  }

  private Refusal outOfRange(String problem) {
    inForce.soon();
    var message = new StringBuilder(problem);
    Double low = tags.sample(quantity.low()).value();
    Double high = tags.sample(quantity.high()).value();
    String unit = " " + quantity.unit().symbol();
    if (low != null && high != null) {
      message.append(
          known(quantity.low()).isPresent()
              ? " The alarm limits are "
              : " The alarm limits were last reported as ");
      message.append(text(low)).append(" to ").append(text(high)).append(unit).append('.');
    }
    known(quantity.setpoint())
        .ifPresent(
            value ->
                message.append(" The setpoint is ").append(text(value)).append(unit).append('.'));
    message.append(' ').append(quantity.name()).append(".SetWithLimits moves all three at once.");
    return new Refusal(Status.BAD_OUT_OF_RANGE, message.toString());
  }

  private String text(double value) {
    return Words.decimal(value, quantity.decimals());
  }
}
