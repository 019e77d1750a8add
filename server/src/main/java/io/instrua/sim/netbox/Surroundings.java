package io.instrua.sim.netbox;

import java.util.BitSet;
import java.util.Random;

/** What is wired to the inputs. When lively, it moves every input that nobody has set by hand. */
final class Surroundings {
  private static final long STEP = 2 * Clock.TENTH;
  private static final int TERMINAL_INPUTS = 8;
  private static final int STEPS_BETWEEN_SWITCHES = 3;

  private final Unit unit;
  private final Random random;
  private final Clock.Timer timer;
  private final BitSet contactsSetByHand = new BitSet();
  private final BitSet voltagesSetByHand = new BitSet();

  Surroundings(Unit unit) {
    this.unit = unit;
    random = new Random(unit.options.seed());
    timer = unit.clock.timer(this::move);
    setLively(unit.options.lively());
  }

  void setLively(boolean lively) {
    contactsSetByHand.clear();
    voltagesSetByHand.clear();
    voltagesSetByHand.set(0, unit.options.countingChannel());
    timer.stop();
    if (lively) {
      timer.start(STEP);
    }
  }

  void setContact(int channel, boolean closed) {
    contactsSetByHand.set(channel);
    unit.inputs.get(channel).setContact(closed);
  }

  void pulse(int channel, long nanos) {
    contactsSetByHand.set(channel);
    unit.inputs.get(channel).pulse(nanos);
  }

  void setRaw(int channel, int raw) {
    voltagesSetByHand.set(channel);
    unit.analogInputs.setRaw(channel, raw);
  }

  void setVolts(int channel, double volts) {
    voltagesSetByHand.set(channel);
    unit.analogInputs.setVolts(channel, volts);
  }

  private void move() {
    timer.start(STEP);
    double seconds = (double) unit.clock.now() / Clock.SECOND;
    for (int channel = 0; channel < AnalogInputs.CHANNELS; channel++) {
      double wave = StrictMath.sin(2 * Math.PI * seconds / (30 + 15 * channel) + channel);
      if (!voltagesSetByHand.get(channel)) {
        unit.analogInputs.setRaw(channel, (int) (32_000 + 20_000 * wave) + random.nextInt(64));
      }
    }
    int channel = random.nextInt(TERMINAL_INPUTS * STEPS_BETWEEN_SWITCHES);
    if (channel < TERMINAL_INPUTS && !contactsSetByHand.get(channel)) {
      Inputs.Input input = unit.inputs.get(channel);
      input.setContact(!input.isOn());
    }
  }
}
