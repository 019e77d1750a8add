package io.instrua.sim.netbox;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The digital outputs in their three modes, and the analogue outputs. */
final class Outputs {
  static final int DIGITAL = 8;
  static final int ANALOG = 2;
  static final int MAX_ANALOG = 255;
  static final String LEAVE_DIGITAL = "--------";
  static final int LEAVE_ANALOG = -1;

  private static final int LATCH = 0;
  private static final int MOMENTARY = 1;
  private static final int FLICKER = 2;

  final Journal<OutputCommand> commands = new Journal<>();

  private final Clock clock;
  private final Settings settings;
  private final Changes changes;
  private final List<Output> digital;
  private final int[] analog = new int[ANALOG];
  private final Operator[] analogOperators = {Operator.NOBODY, Operator.NOBODY};
  private final Clock.Timer bootDelay;
  private String bootPattern = "";

  Outputs(Clock clock, Settings settings, Changes changes) {
    this.clock = clock;
    this.settings = settings;
    this.changes = changes;
    digital = IntStream.range(0, DIGITAL).mapToObj(Output::new).toList();
    bootDelay = clock.timer(() -> writeStoredPattern(Operator.BOOT, bootPattern));
  }

  Output get(int channel) {
    return digital.get(channel);
  }

  int analog(int channel) {
    return analog[channel];
  }

  Operator analogOperator(int channel) {
    return analogOperators[channel];
  }

  /** As on LAN, where 2 is a flickering output in its off phase. */
  String states() {
    return Fields.symbols(DIGITAL, channel -> get(channel).state());
  }

  /** As on RS-232C, which knows only on and off. */
  String levels() {
    return Fields.bits(DIGITAL, channel -> get(channel).isOn());
  }

  String analogValues() {
    return Fields.each(ANALOG, this::analog);
  }

  void writeDigital(Operator operator, Arguments pattern) {
    write(operator, pattern.expect(1).mask(0, DIGITAL, "01-"), LEAVE_ANALOG, LEAVE_ANALOG);
  }

  void writeAnalog(Operator operator, Arguments values) {
    write(
        operator,
        LEAVE_DIGITAL,
        values.expect(ANALOG).number(0, LEAVE_ANALOG, MAX_ANALOG),
        values.number(1, LEAVE_ANALOG, MAX_ANALOG));
  }

  /** Writes a pattern from the settings, where 2 leaves a channel alone. */
  void writeStoredPattern(Operator operator, String pattern) {
    write(operator, pattern.replace('2', '-'), LEAVE_ANALOG, LEAVE_ANALOG);
  }

  void write(Operator operator, String pattern, int analog1, int analog2) {
    if (pattern.equals(LEAVE_DIGITAL) && analog1 == LEAVE_ANALOG && analog2 == LEAVE_ANALOG) {
      return;
    }
    commands.add(new OutputCommand(clock.cpuTime(), operator, pattern, analog1, analog2));
    for (int channel = 0; channel < DIGITAL; channel++) {
      if (pattern.charAt(channel) != '-') {
        get(channel).operate(operator, pattern.charAt(channel) == '1');
      }
    }
    setAnalog(operator, 0, analog1);
    setAnalog(operator, 1, analog2);
    changes.settled();
  }

  void boot() {
    digital.forEach(Output::boot);
    Arrays.fill(analogOperators, Operator.NOBODY);
    if (!settings.isOn(Setting.AO_MEMORY)) {
      Arrays.fill(analog, 0);
    }
    bootDelay.stop();
    if (settings.part(Setting.BOOT_DO_CONFIG, 0).equals("1")) {
      bootPattern = settings.part(Setting.BOOT_DO_CONFIG, 2);
      bootDelay.start(Long.parseLong(settings.part(Setting.BOOT_DO_CONFIG, 1)) * Clock.SECOND);
    }
  }

  private void setAnalog(Operator operator, int channel, int value) {
    if (value == LEAVE_ANALOG) {
      return;
    }
    analogOperators[channel] = operator;
    if (analog[channel] != value) {
      analog[channel] = value;
      changes.analogOutput(channel);
    }
  }

  /** Times are in tenths of a second; 0 stands for do-moment-tm, and for cycles without end. */
  private record Flicker(int onTenths, int offTenths, int cycles) {
    static final Flicker DEFAULT = new Flicker(0, 0, 0);
  }

  /** One relay or transistor. */
  final class Output {
    private final int channel;
    private final Clock.Timer phaseEnd = clock.timer(this::endPhase);
    private Operator operator = Operator.NOBODY;
    private boolean on;
    private Flicker configured = Flicker.DEFAULT;
    private Flicker running = Flicker.DEFAULT;
    private int cyclesLeft;

    private Output(int channel) {
      this.channel = channel;
    }

    boolean isOn() {
      return on;
    }

    Operator operator() {
      return operator;
    }

    /** The fields of a DOCNF reply. */
    String timing() {
      return switch (settings.digit(Setting.DO_ACT_MODE, channel)) {
        case FLICKER ->
            Fields.join(
                configured.onTenths(), configured.offTenths(), configured.cycles(), cyclesLeft);
        case MOMENTARY -> Fields.join(configured.onTenths(), -1, -1, -1);
        default -> Fields.join(-1, -1, -1, -1);
      };
    }

    /** Takes effect when the output is next switched on. */
    void configureFlicker(int onTenths, int offTenths, int cycles) {
      Refusal.unless(settings.digit(Setting.DO_ACT_MODE, channel) == FLICKER, Refusal.MISMATCH);
      configured = new Flicker(onTenths, offTenths, cycles);
    }

    private int state() {
      if (on) {
        return 1;
      }
      return phaseEnd.isRunning() ? 2 : 0;
    }

    private void operate(Operator by, boolean switchOn) {
      operator = by;
      phaseEnd.stop();
      running = switchOn && mode() == FLICKER ? configured : Flicker.DEFAULT;
      cyclesLeft = running.cycles();
      if (switchOn && mode() != LATCH) {
        startPhase(running.onTenths());
      }
      set(switchOn);
    }

    private void endPhase() {
      boolean lastCycleEnds = on && cyclesLeft == 1;
      if (on && cyclesLeft > 0) {
        cyclesLeft--;
      }
      if (mode() == FLICKER && !lastCycleEnds) {
        startPhase(on ? running.offTenths() : running.onTenths());
        set(!on);
      } else {
        set(false);
      }
      changes.settled();
    }

    private void startPhase(int tenths) {
      phaseEnd.start((tenths == 0 ? momentTenths() : tenths) * Clock.TENTH);
    }

    private void set(boolean level) {
      if (on != level) {
        on = level;
        changes.output(channel, on);
      }
    }

    private int mode() {
      return momentTenths() == 0 ? LATCH : settings.digit(Setting.DO_ACT_MODE, channel);
    }

    private long momentTenths() {
      return Math.round(Double.parseDouble(settings.text(Setting.DO_MOMENT_TM)) * 10);
    }

    private void boot() {
      phaseEnd.stop();
      on = on && mode() == LATCH && settings.isOn(Setting.DO_MEMORY);
      operator = Operator.NOBODY;
      configured = Flicker.DEFAULT;
      cyclesLeft = 0;
    }
  }
}
