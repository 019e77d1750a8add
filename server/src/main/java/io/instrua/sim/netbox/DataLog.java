package io.instrua.sim.netbox;

/** The ring of 96 records in EEPROM, and the clock that times them. */
final class DataLog {
  private static final int RECORDS = 96;
  private static final int CHANNELS = 8;
  private static final int FIELDS = 1 + 2 * CHANNELS;
  private static final int KEEP = -1;

  private record Timing(int address, long writes, long time, long base) {}

  private final Clock clock;
  private final Settings settings;
  private final Inputs inputs;
  private final AnalogInputs analogInputs;
  private final Clock.Timer nextRecord;
  private final Clock.Timer delay;
  private final long[][] records = new long[RECORDS][FIELDS];
  private Timing delayed = new Timing(KEEP, KEEP, KEEP, KEEP);
  private int nextAddress;
  private int shownAddress;
  private long writes;
  private long timeWhenSet;
  private long setAt;
  private long base;

  DataLog(Clock clock, Settings settings, Inputs inputs, AnalogInputs analogInputs) {
    this.clock = clock;
    this.settings = settings;
    this.inputs = inputs;
    this.analogInputs = analogInputs;
    nextRecord = clock.timer(this::writeRecord);
    delay = clock.timer(() -> apply(delayed));
  }

  /** Address, number of writes, time and base time. */
  String timing() {
    return Fields.join(shownAddress, writes, time(), base);
  }

  long delaySeconds() {
    return delay.remaining(Clock.SECOND);
  }

  /** Takes the fields of {@link #timing}, where -1 keeps one. The log rests during the delay. */
  void setTiming(Arguments arguments, int delaySeconds) {
    var timing =
        new Timing(
            arguments.numberOr(KEEP, 0, 1, RECORDS),
            arguments.wide(1, KEEP, Arguments.MAX_UNSIGNED),
            arguments.wide(2, KEEP, Arguments.MAX_UNSIGNED),
            arguments.wide(3, KEEP, Arguments.MAX_UNSIGNED));
    Refusal.unless(settings.isOn(Setting.LOG_START), Refusal.MISMATCH + " (Log Function Stopped)");
    delay.stop();
    if (delaySeconds == 0) {
      apply(timing);
    } else {
      nextRecord.stop();
      delayed = timing;
      delay.start(delaySeconds * Clock.SECOND);
    }
  }

  String read(Arguments arguments) {
    long[] fields = records[arguments.expect(1).number(0, 1, RECORDS) - 1];
    return Fields.each(FIELDS, field -> fields[field]);
  }

  /** Takes an address, a field and a value. The unit ignores a negative value. */
  void write(Arguments arguments) {
    int address = arguments.expect(3).number(0, 1, RECORDS);
    int field = arguments.number(1, 0, FIELDS - 1);
    long value = arguments.wide(2, -Arguments.MAX_UNSIGNED, Arguments.MAX_UNSIGNED);
    if (value >= 0) {
      records[address - 1][field] = value;
    }
  }

  void boot() {
    delay.stop();
    nextAddress = settings.part(Setting.LOG_CONFIG, 0).equals("1") ? addressAfterNewest() : 1;
    shownAddress = 0;
    apply(
        new Timing(
            KEEP,
            0,
            Long.parseLong(settings.part(Setting.LOG_CONFIG, 1)),
            Long.parseLong(settings.part(Setting.LOG_CONFIG, 2))));
  }

  /** Waits for the next time after the present second that is a whole interval from the base. */
  void reschedule() {
    nextRecord.stop();
    if (settings.isOn(Setting.LOG_START) && !delay.isRunning()) {
      long seconds = time() < base ? base - time() : interval() - (time() - base) % interval();
      nextRecord.start(seconds * Clock.SECOND - (clock.now() - setAt) % Clock.SECOND);
    }
  }

  private void apply(Timing timing) {
    if (timing.address() != KEEP) {
      nextAddress = timing.address();
      shownAddress = -nextAddress;
    }
    writes = timing.writes() == KEEP ? writes : timing.writes();
    base = timing.base() == KEEP ? base : timing.base();
    if (timing.time() != KEEP) {
      timeWhenSet = timing.time();
      setAt = clock.now();
    }
    boolean dueNow = timing.time() >= base && (timing.time() - base) % interval() == 0;
    if (dueNow && settings.isOn(Setting.LOG_START)) {
      writeRecord();
    } else {
      reschedule();
    }
  }

  private void writeRecord() {
    long[] fields = records[nextAddress - 1];
    fields[0] = time();
    for (int channel = 0; channel < CHANNELS; channel++) {
      fields[1 + channel] = inputs.get(channel).count();
      fields[1 + CHANNELS + channel] = analogInputs.raw(channel);
    }
    shownAddress = nextAddress;
    nextAddress = nextAddress % RECORDS + 1;
    writes = (writes + 1) & Arguments.MAX_UNSIGNED;
    reschedule();
  }

  private int addressAfterNewest() {
    int newest = 0;
    long newestTime = 0;
    for (int address = 1; address <= RECORDS; address++) {
      if (records[address - 1][0] > newestTime) {
        newest = address;
        newestTime = records[address - 1][0];
      }
    }
    return newest % RECORDS + 1;
  }

  private long time() {
    return (timeWhenSet + (clock.now() - setAt) / Clock.SECOND) & Arguments.MAX_UNSIGNED;
  }

  private long interval() {
    return settings.number(Setting.LOG_CONFIG2) * 60L;
  }
}
