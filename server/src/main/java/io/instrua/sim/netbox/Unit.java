package io.instrua.sim.netbox;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The state that all three faces share, and what a start or a new setting does to it. */
final class Unit {
  static final String MODEL = "GK0580A";
  static final String VERSION = "1.00";
  static final int MESSAGES = 2;

  private static final int IO_NAMES = 32;
  private static final int MAX_REFUSED_CHARACTERS = 200;

  final NetboxOptions options;
  final Clock clock = new Clock();
  final Settings settings = new Settings();
  final AnalogInputs analogInputs = new AnalogInputs(clock, settings);
  final EventSender events;
  final EventTriggers triggers;
  final Inputs inputs;
  final Outputs outputs;
  final Watchdog watchdog;
  final DataLog log;
  final List<String> ioNames = new ArrayList<>(Collections.nCopies(IO_NAMES, "NULL"));
  final Journal<String> refused = new Journal<>();

  private final List<Runnable> restartListeners = new ArrayList<>();
  private final String[] messages = new String[MESSAGES];
  private boolean startedBySoftware;

  Unit(NetboxOptions options) {
    this.options = options;
    events = new EventSender(clock, settings, (id, kind) -> EventFrames.write(this, id, kind));
    triggers = new EventTriggers(clock, settings, analogInputs, events, options.countingChannel());
    inputs = new Inputs(clock, settings, triggers);
    outputs = new Outputs(clock, settings, triggers);
    watchdog = new Watchdog(clock, settings, outputs);
    log = new DataLog(clock, settings, inputs, analogInputs);
    InetSocketAddress recipient = options.eventRecipient();
    if (recipient != null) {
      events.setRecipient(recipient);
    }
    options
        .settings()
        .forEach(
            (name, value) -> {
              Setting setting = Setting.named(name);
              settings.store(setting, setting.read(Arguments.of(value), setting.factoryValue));
            });
    boot(options.firstEventId());
  }

  char startLetter() {
    return startedBySoftware ? 'S' : 'H';
  }

  String message(int index) {
    return messages[index];
  }

  void writeMessage(int index, String word) {
    messages[index] = Arguments.overwrite(messages[index], word);
  }

  void presetCounter(Arguments arguments) {
    inputs
        .get(arguments.expect(2).number(0, 1, Inputs.CHANNELS) - 1)
        .preset(arguments.number(1, 0, Inputs.MAX_COUNT));
  }

  String analogFields() {
    return Fields.join(analogInputs.readings(AnalogInputs.CHANNELS), outputs.analogValues());
  }

  void noteRefusal(String command, Refusal refusal) {
    int shown = Math.min(command.length(), MAX_REFUSED_CHARACTERS);
    refused.add(command.substring(0, shown) + ": " + refusal.getMessage());
  }

  void store(Setting setting, Arguments arguments) {
    String before = settings.text(setting);
    settings.store(setting, setting.read(arguments, settings.stored(setting)));
    if (settings.text(setting).equals(before)) {
      return;
    }
    switch (setting) {
      case AI_FILTER -> analogInputs.restartFilter();
      case LOG_CONFIG2 -> log.reschedule();
      case LOG_START -> {
        if (settings.isOn(setting)) {
          log.boot();
        } else {
          log.reschedule();
        }
      }
      case EVENT_ALIVE_TM -> events.restartKeepAlive();
      case EVENT_DETEC_TM -> triggers.restartScan();
      case EVENT_MODE, EVENT_ADDR_TYPE, EVENT_IP, EVENT_HOST, EVENT_PORT -> recipientChanged();
      default -> {
        // The others are read where they are used.
      }
    }
  }

  void sendEventsTo(InetSocketAddress recipient) {
    events.setRecipient(recipient);
    recipientChanged();
  }

  void onRestart(Runnable listener) {
    restartListeners.add(listener);
  }

  void restart(boolean bySoftware) {
    startedBySoftware = bySoftware;
    restartListeners.forEach(Runnable::run);
    boot(0);
  }

  private void recipientChanged() {
    events.restartKeepAlive();
    triggers.restartScan();
  }

  private void boot(int firstEventId) {
    clock.boot();
    settings.boot();
    Arrays.fill(messages, "NULL");
    inputs.boot();
    analogInputs.restartFilter();
    outputs.boot();
    watchdog.boot();
    log.boot();
    triggers.boot();
    events.boot(firstEventId);
  }
}
