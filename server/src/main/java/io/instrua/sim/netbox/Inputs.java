package io.instrua.sim.netbox;

import java.util.List;
import java.util.stream.IntStream;

/** The contact inputs, each with its noise filter, hold timer and counter. */
final class Inputs {
  static final int CHANNELS = 14;
  static final int MAX_COUNT = 999_999_999;

  private static final int COUNT_AND_STORE = 2;

  private final Clock clock;
  private final Settings settings;
  private final Changes changes;
  private final List<Input> inputs;

  Inputs(Clock clock, Settings settings, Changes changes) {
    this.clock = clock;
    this.settings = settings;
    this.changes = changes;
    inputs = IntStream.range(0, CHANNELS).mapToObj(Input::new).toList();
  }

  Input get(int channel) {
    return inputs.get(channel);
  }

  String states() {
    return Fields.bits(CHANNELS, channel -> get(channel).isOn());
  }

  String heldStates() {
    return Fields.bits(CHANNELS, channel -> get(channel).isHeld());
  }

  String holdTimes() {
    return Fields.each(CHANNELS, channel -> get(channel).holdTenths());
  }

  String counts() {
    return Fields.each(CHANNELS, channel -> get(channel).count());
  }

  void clearCounts() {
    inputs.forEach(input -> input.preset(0));
  }

  void boot() {
    inputs.forEach(Input::boot);
    if (settings.number(Setting.DI_CNT_MODE) != COUNT_AND_STORE) {
      clearCounts();
    }
  }

  /** One contact, and what the unit makes of it. */
  final class Input {
    private final int channel;
    private final Clock.Timer filter = clock.timer(this::accept);
    private final Clock.Timer pulseEnd = clock.timer(() -> setContact(false));
    private final Clock.Timer hold;
    private boolean contact;
    private boolean on;
    private int count;

    private Input(int channel) {
      this.channel = channel;
      hold = clock.timer(() -> changes.holdEnded(channel));
    }

    boolean isOn() {
      return on;
    }

    boolean isHeld() {
      return on || hold.isRunning();
    }

    int count() {
      return count;
    }

    void preset(int value) {
      count = value;
    }

    void setContact(boolean closed) {
      pulseEnd.stop();
      if (closed == contact) {
        return;
      }
      contact = closed;
      int filterMillis = settings.number(Setting.DI_FILTER);
      if (contact == on) {
        filter.stop();
      } else if (filterMillis < 2) {
        accept();
      } else {
        filter.start(filterMillis * Clock.MILLISECOND);
      }
    }

    void pulse(long nanos) {
      setContact(true);
      pulseEnd.start(nanos);
    }

    private long holdTenths() {
      return on ? settings.number(Setting.DI_ONHOLD_TM) * 10L : hold.remaining(Clock.TENTH);
    }

    private void accept() {
      on = contact;
      hold.stop();
      if (on && settings.isOn(Setting.DI_CNT_MODE)) {
        count = count >= settings.number(Setting.DI_CNT_MAX) ? 0 : count + 1;
      }
      if (!on && settings.isOn(Setting.DI_ONHOLD_TM)) {
        hold.start(settings.number(Setting.DI_ONHOLD_TM) * Clock.SECOND);
      }
      changes.input(channel, on);
    }

    private void boot() {
      filter.stop();
      hold.stop();
      on = contact;
    }
  }
}
