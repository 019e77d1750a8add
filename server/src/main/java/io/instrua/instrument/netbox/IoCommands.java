package io.instrua.instrument.netbox;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Handlers;
import java.time.Duration;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Sets outputs and counters, and reads the hold and flicker times that mix leaves out. */
final class IoCommands {
  private final DriverContext context;
  private final Conversation unit;
  private final IoImage image;
  private final Runnable readBack;
  private final Runnable doubtIo;

  IoCommands(
      DriverContext context,
      Conversation unit,
      IoImage image,
      Runnable readBack,
      Runnable doubtIo) {
    this.context = context;
    this.unit = unit;
    this.image = image;
    this.readBack = readBack;
    this.doubtIo = doubtIo;
  }

  void bind(Handlers handlers, SlowPolls polls, AnalogSettings analog) {
    polls.add(
        Duration.ofMillis(unit.isSerial() ? 2000 : 500),
        IoPoints.INPUTS.stream().map(IoPoints.Input::holdRemaining).toList(),
        Status.BAD_NOT_SUPPORTED,
        this::readHoldTimes);
    for (int i = 0; i < Snapshot.OUTPUTS; i++) {
      int channel = i + 1;
      int bit = 1 << i;
      IoPoints.Output output = IoPoints.OUTPUTS.get(i);
      handlers.onWrite(output.state(), on -> setOutputs(bit, on ? bit : 0));
      if (unit.isSerial()) {
        polls.add(
            Duration.ofSeconds(5),
            output.flicker().points(),
            Status.BAD_STATE_NOT_ACTIVE,
            () -> readFlicker(channel));
      }
    }
    for (int i = 0; i < Snapshot.ANALOG_OUTPUTS; i++) {
      boolean first = i == 0;
      IoPoints.AnalogOutput output = IoPoints.ANALOG_OUTPUTS.get(i);
      Handlers.Writer<Integer> writer =
          raw -> set(first ? "aout " + raw + " -1" : "aout -1 " + raw);
      handlers.onWrite(output.raw(), writer);
      AnalogSettings.Scale scale = analog.scales().get(output.name());
      if (scale != null) {
        handlers.onWrite(scale.point(), value -> writer.write(scale.toRaw(value)));
      }
    }
    handlers.onCall(
        Actions.SET_OUTPUTS,
        given -> setOutputs(given.get(Actions.MASK), given.get(Actions.STATES)));
    handlers.onCall(
        Actions.PRESET_COUNTER,
        given -> preset(given.get(Actions.INPUT), given.get(Actions.COUNT)));
    handlers.onCall(Actions.CLEAR_COUNTERS, none -> clearCounters());
    handlers.onCall(
        Actions.SET_FLICKER,
        given ->
            polls.change(
                IoPoints.OUTPUTS.get(given.get(Actions.OUTPUT) - 1).flicker().points(),
                () -> setFlicker(given)));
  }

  void start() {
    if (!unit.isSerial()) {
      IoPoints.OUTPUTS.stream()
          .flatMap(output -> output.flicker().points().stream())
          .forEach(point -> context.withhold(point, Status.BAD_NOT_SUPPORTED));
    }
  }

  private void set(String... commands) throws LinkException, Refusal {
    try {
      for (String command : commands) {
        unit.set(command);
      }
    } catch (LinkException e) {
      // The unit may have done it all the same.
      doubtIo.run();
      throw e;
    }
    readBack.run();
  }

  private void setOutputs(int mask, int states) throws LinkException, Refusal {
    var pattern = new StringBuilder();
    for (int i = 0; i < Snapshot.OUTPUTS; i++) {
      pattern.append(((mask >> i) & 1) == 0 ? "-" : String.valueOf((states >> i) & 1));
    }
    set("dout " + pattern);
  }

  private void preset(int channel, long count) throws LinkException, Refusal {
    image.presetting(channel - 1);
    set((unit.isSerial() ? "dcset " : "di-cnt-set ") + channel + " " + count);
  }

  private void clearCounters() throws LinkException, Refusal {
    IntStream.range(0, Snapshot.INPUTS).forEach(image::presetting);
    if (unit.isSerial()) {
      set(
          IntStream.rangeClosed(1, Snapshot.INPUTS)
              .mapToObj(channel -> "dcset " + channel + " 0")
              .toArray(String[]::new));
    } else {
      set("di-cnt-all0-reset");
    }
  }

  private void setFlicker(Values given) throws LinkException, Refusal {
    Actions.requireSerial(unit);
    int channel = given.get(Actions.OUTPUT);
    unit.set(
        "docnf "
            + channel
            + " "
            + Codec.tenths(given.get(Actions.ON_TIME))
            + " "
            + Codec.tenths(given.get(Actions.OFF_TIME))
            + " "
            + given.get(Actions.CYCLES));
    readFlicker(channel);
  }

  private void readHoldTimes() throws LinkException, Refusal {
    List<Integer> tenths = unit.ask("dtin", words -> words.integers(Snapshot.INPUTS, 9990));
    for (int i = 0; i < Snapshot.INPUTS; i++) {
      context.publish(IoPoints.INPUTS.get(i).holdRemaining(), tenths.get(i) / 10.0);
    }
  }

  private void readFlicker(int channel) throws LinkException, Refusal {
    List<Integer> numbers =
        unit.ask(
            "docnf " + channel,
            words -> IntStream.range(0, 4).mapToObj(i -> words.integer(-1, 65_535)).toList());
    IoPoints.Flicker flicker = IoPoints.OUTPUTS.get(channel - 1).flicker();
    show(flicker.onTime(), numbers.get(0), tenths -> tenths / 10.0);
    show(flicker.offTime(), numbers.get(1), tenths -> tenths / 10.0);
    show(flicker.cycles(), numbers.get(2), count -> count);
    show(flicker.cyclesLeft(), numbers.get(3), count -> count);
  }

  /** The unit gives -1 for what the output's mode does not use. */
  private <T> void show(Point<T> point, int number, IntFunction<T> value) {
    if (number < 0) {
      context.withhold(point, Status.BAD_STATE_NOT_ACTIVE);
    } else {
      context.publish(point, value.apply(number));
    }
  }
}
