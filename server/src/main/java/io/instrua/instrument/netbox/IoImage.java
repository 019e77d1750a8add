package io.instrua.instrument.netbox;

import io.instrua.model.Point;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** Publishes the I/O from polls and events, so that older news never replaces newer. */
final class IoImage {
  /** How long after a streamed sample the polls still leave its channel to the stream. */
  private static final long STREAM_HOLD_MILLIS = 250;

  private static final long OLDEST_REPLY_MILLIS = 3000;

  /** The CPU time of what some variables show. */
  private final class Stamp {
    private long cpuMillis = -1;
    private boolean setDuringPoll;
    private boolean setByEvent;

    /** A poll is newer than all that came before it was sent, whatever time that claimed. */
    boolean advance(long time, boolean fromPoll) {
      if (time < cpuMillis && (!fromPoll || setDuringPoll)) {
        return false;
      }
      // RS-232C has no frame ids: after a repeated reply, a poll can get an earlier one's.
      if (settings.isSerial()
          && setByEvent
          && time < cpuMillis
          && cpuMillis - time < OLDEST_REPLY_MILLIS) {
        return false;
      }
      // Within one millisecond the order is unknown, and an event tells of a change.
      if (time == cpuMillis && fromPoll && setDuringPoll && setByEvent) {
        return false;
      }
      setByEvent = !fromPoll;
      cpuMillis = time;
      setDuringPoll |= !fromPoll;
      return true;
    }
  }

  private final DriverContext context;
  private final NetboxSettings settings;
  private final Attribution attribution;
  private final List<Stamp> inputs = Stream.generate(Stamp::new).limit(Snapshot.INPUTS).toList();
  private final List<Stamp> analog =
      Stream.generate(Stamp::new).limit(Snapshot.ANALOG_INPUTS).toList();
  private final Stamp details = new Stamp();
  private final int[] counts = new int[Snapshot.INPUTS];
  private final long[] rollovers = new long[Snapshot.INPUTS];
  private final BitSet countsInDoubt = new BitSet();
  private int streamedChannels;
  private long streamedAt;
  private long streamedCpuMillis;

  IoImage(DriverContext context, NetboxSettings settings) {
    this.context = context;
    this.settings = settings;
    this.attribution = new Attribution(context, settings.events().isPresent());
  }

  /** What a poll keeps fresh. */
  List<Point<?>> points() {
    List<Point<?>> points = new ArrayList<>(settings.analog().points());
    IoPoints.INPUTS.forEach(in -> points.addAll(List.of(in.state(), in.held(), in.count())));
    IoPoints.OUTPUTS.forEach(
        out -> points.addAll(List.of(out.state(), out.active(), out.changedBy())));
    IoPoints.ANALOG_INPUTS.forEach(in -> points.addAll(List.of(in.raw(), in.volts())));
    IoPoints.ANALOG_OUTPUTS.forEach(out -> points.addAll(List.of(out.raw(), out.changedBy())));
    return points;
  }

  void pollBegins() {
    inputs.forEach(stamp -> stamp.setDuringPoll = false);
    analog.forEach(stamp -> stamp.setDuringPoll = false);
    details.setDuringPoll = false;
  }

  void polled(Snapshot snapshot) {
    // A poll that overtook a streamed sample would make it late, and so lose it.
    boolean streaming =
        Duration.ofNanos(context.ticker().nanos() - streamedAt).toMillis() < STREAM_HOLD_MILLIS
            || Math.abs(snapshot.cpuMillis() - streamedCpuMillis) < STREAM_HOLD_MILLIS;
    streamedChannels = streaming ? streamedChannels : 0;
    show(snapshot, true, streamedChannels);
    countsInDoubt.clear();
  }

  /** Returns whether any of the event was new enough to show. */
  boolean signalled(Snapshot snapshot, boolean partOfStream) {
    boolean shown = show(snapshot, false, 0);
    if (partOfStream && shown) {
      streamedChannels = snapshot.analogInputs().size();
      streamedAt = context.ticker().nanos();
      streamedCpuMillis = snapshot.cpuMillis();
    }
    return shown;
  }

  /** Until the next poll is in, a fall of this counter is no roll-over. */
  void presetting(int index) {
    countsInDoubt.set(index);
  }

  void restarted() {
    Stream.of(inputs, analog, List.of(details))
        .flatMap(List::stream)
        .forEach(stamp -> stamp.setByEvent = false);
    countsInDoubt.set(0, Snapshot.INPUTS);
    pollBegins();
    interrupted();
  }

  void interrupted() {
    streamedChannels = 0;
    attribution.forget();
  }

  private boolean show(Snapshot snapshot, boolean fromPoll, int firstAnalog) {
    long time = snapshot.cpuMillis();
    boolean shown = false;
    for (int i = 0; i < snapshot.inputs().length(); i++) {
      if (inputs.get(i).advance(time, fromPoll)) {
        context.publish(IoPoints.INPUTS.get(i).state(), snapshot.inputs().charAt(i) == '1');
        shown = true;
      }
    }
    for (int i = firstAnalog; i < snapshot.analogInputs().size(); i++) {
      if (analog.get(i).advance(time, fromPoll)) {
        showAnalogInput(i, snapshot.analogInputs().get(i));
        shown = true;
      }
    }
    Snapshot.Detail detail = snapshot.detail();
    if (detail != null) {
      boolean newest = details.advance(time, fromPoll);
      if (newest) {
        showCounters(detail);
        showOutputs(detail);
      }
      attribution.update(detail, newest);
    }
    return shown;
  }

  private void showCounters(Snapshot.Detail detail) {
    for (int i = 0; i < Snapshot.INPUTS; i++) {
      IoPoints.Input input = IoPoints.INPUTS.get(i);
      int count = detail.counts().get(i);
      if (count < counts[i] && !countsInDoubt.get(i)) {
        context.publish(input.rollovers(), ++rollovers[i]);
      }
      counts[i] = count;
      context.publish(input.held(), detail.held().charAt(i) == '1');
      context.publish(input.count(), (long) count);
    }
  }

  private void showOutputs(Snapshot.Detail detail) {
    for (int i = 0; i < Snapshot.OUTPUTS; i++) {
      IoPoints.Output output = IoPoints.OUTPUTS.get(i);
      context.publish(output.state(), detail.outputs().charAt(i) == '1');
      if (settings.isSerial()) {
        context.withhold(output.active(), Status.BAD_NOT_SUPPORTED);
      } else {
        context.publish(output.active(), detail.outputs().charAt(i) != '0');
      }
    }
    for (int i = 0; i < Snapshot.ANALOG_OUTPUTS; i++) {
      IoPoints.AnalogOutput output = IoPoints.ANALOG_OUTPUTS.get(i);
      int raw = detail.analogOutputs().get(i);
      context.publish(output.raw(), raw);
      AnalogSettings.Scale scale = settings.analog().scales().get(output.name());
      if (scale != null) {
        context.publish(scale.point(), scale.toScaled(raw));
      }
    }
  }

  private void showAnalogInput(int index, int raw) {
    IoPoints.AnalogInput input = IoPoints.ANALOG_INPUTS.get(index);
    context.publish(input.raw(), raw);
    Sample<InputRange> reported = context.sample(SettingsTable.RANGES.get(index).point());
    // The configured range is no stand-in for one that the unit reports, and that is in doubt.
    InputRange configured =
        reported.status() == Status.BAD_NOT_SUPPORTED
            ? settings.analog().ranges().get(input.name())
            : null;
    InputRange range = reported.status().isGood() ? reported.value() : configured;
    Status unknown =
        reported.status().isBad() ? reported.status() : Status.BAD_WAITING_FOR_INITIAL_DATA;
    if (range == null) {
      context.withhold(input.volts(), unknown);
    } else {
      context.publish(input.volts(), range.volts(raw));
    }
    AnalogSettings.Scale scale = settings.analog().scales().get(input.name());
    if (scale == null) {
      return;
    }
    if (!scale.fromVolts()) {
      context.publish(scale.point(), scale.toScaled(raw));
    } else if (range == null) {
      context.withhold(scale.point(), unknown);
    } else {
      context.publish(scale.point(), scale.toScaled(range.volts(raw)));
    }
  }
}
