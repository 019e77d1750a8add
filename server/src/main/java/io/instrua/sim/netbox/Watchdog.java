package io.instrua.sim.netbox;

/** Sets the outputs when the hosts fall silent. After a trip in mode 1, polls do not restart it. */
final class Watchdog {
  static final int MAX_SECONDS = 32_400;

  private static final int REPEATING = 2;

  private final Settings settings;
  private final Outputs outputs;
  private final Clock.Timer timer;
  private int mode;
  private int limitSeconds;
  private long trips;

  Watchdog(Clock clock, Settings settings, Outputs outputs) {
    this.settings = settings;
    this.outputs = outputs;
    timer = clock.timer(this::trip);
  }

  WatchdogState state() {
    return new WatchdogState(
        mode, limitSeconds, (int) timer.remaining(Clock.SECOND), pattern(), trips);
  }

  /** Mode, limit and remaining time. */
  String fields() {
    return Fields.join(mode, limitSeconds, timer.remaining(Clock.SECOND));
  }

  String pattern() {
    return settings.part(Setting.WDOG_DO_CONFIG, 2);
  }

  /** Takes a mode and a limit, where -1 keeps the present one. */
  void set(Arguments arguments) {
    int newMode = arguments.numberOr(mode, 0, 0, REPEATING);
    limitSeconds = arguments.numberOr(limitSeconds, 1, 1, MAX_SECONDS);
    mode = newMode;
    timer.stop();
    if (mode != 0) {
      start();
    }
  }

  void feed() {
    if (timer.isRunning()) {
      start();
    }
  }

  void boot() {
    set(Arguments.of(settings.text(Setting.WDOG_DO_CONFIG)));
  }

  private void start() {
    timer.start(limitSeconds * Clock.SECOND);
  }

  private void trip() {
    trips++;
    if (mode == REPEATING) {
      start();
    }
    outputs.writeStoredPattern(Operator.WATCHDOG, pattern());
  }
}
