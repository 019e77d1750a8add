package io.instrua.sim.netbox;

/** Decides which changes of the inputs and outputs raise an event. */
final class EventTriggers implements Changes {
  private static final int WHEN_ON = 1;
  private static final int WHEN_OFF = 2;

  private final Settings settings;
  private final AnalogInputs analogInputs;
  private final EventSender sender;
  private final boolean countsUp;
  private final Clock.Timer scan;
  private final int[] reported = new int[AnalogInputs.CHANNELS];
  private boolean due;
  private boolean anyDigitalChange;
  private boolean anyAnalogChange;
  private int count;

  /**
   * @param countsUp whether the first analogue input rises by one at each scan
   */
  EventTriggers(
      Clock clock,
      Settings settings,
      AnalogInputs analogInputs,
      EventSender sender,
      boolean countsUp) {
    this.settings = settings;
    this.analogInputs = analogInputs;
    this.sender = sender;
    this.countsUp = countsUp;
    scan = clock.timer(this::scanAnalogInputs);
  }

  @Override
  public void input(int channel, boolean on) {
    digitalChange(Setting.EVENT_DI_TRIG, channel, on);
    settled();
  }

  @Override
  public void holdEnded(int channel) {
    due |= (settings.digit(Setting.EVENT_DI_TRIG, channel) & WHEN_OFF) != 0;
    settled();
  }

  @Override
  public void output(int channel, boolean on) {
    if (EventFormat.of(settings) == EventFormat.FULL) {
      digitalChange(Setting.EVENT_DO_TRIG, channel, on);
    }
  }

  @Override
  public void analogOutput(int channel) {
    due |=
        EventFormat.of(settings) == EventFormat.FULL
            && settings.digit(Setting.EVENT_AO_TRIG, channel) == 1;
  }

  @Override
  public void settled() {
    if (due) {
      due = false;
      rememberReadings();
      sender.raise(SentEvent.Kind.EVT);
    }
  }

  /** After its conditions change over LAN, the unit reports the next change whatever they say. */
  void reportNextDigitalChange() {
    anyDigitalChange = true;
  }

  void reportNextAnalogChange() {
    anyAnalogChange = true;
    restartScan();
  }

  void restartScan() {
    rememberReadings();
    scheduleScan();
  }

  void boot() {
    anyDigitalChange = false;
    anyAnalogChange = false;
    restartScan();
  }

  private void digitalChange(Setting conditions, int channel, boolean on) {
    int edge = on ? WHEN_ON : WHEN_OFF;
    due |= anyDigitalChange || (settings.digit(conditions, channel) & edge) != 0;
    anyDigitalChange = false;
  }

  private void scanAnalogInputs() {
    if (countsUp) {
      count = (count + 1) & AnalogInputs.MAX_RAW;
      analogInputs.setRaw(0, count);
    }
    int deadband = settings.number(Setting.EVENT_AITRIG_VAL);
    int channels = EventFormat.of(settings).channels(settings);
    for (int channel = 0; channel < channels; channel++) {
      int change = Math.abs(analogInputs.raw(channel) - reported[channel]);
      boolean watched = settings.digit(Setting.EVENT_AI_TRIG, channel) == 1;
      due |= watched && (deadband == 0 || change > deadband);
      due |= anyAnalogChange && change > 0;
    }
    anyAnalogChange &= !due;
    scheduleScan();
    settled();
  }

  private void scheduleScan() {
    scan.stop();
    if (sender.isOn()) {
      EventFormat format = EventFormat.of(settings);
      int fastest = format.fastestMillis(format.channels(settings));
      scan.start(Math.max(fastest, settings.number(Setting.EVENT_DETEC_TM)) * Clock.MILLISECOND);
    }
  }

  private void rememberReadings() {
    for (int channel = 0; channel < reported.length; channel++) {
      reported[channel] = analogInputs.raw(channel);
    }
  }
}
