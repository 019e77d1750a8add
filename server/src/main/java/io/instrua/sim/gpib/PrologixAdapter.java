package io.instrua.sim.gpib;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.StreamDevice;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * A Prologix-style GPIB adapter, on a serial port or TCP. Host it in place of its bus. It starts as
 * a controller with {@code ++auto 1} and {@code ++savecfg 1}, so a host must set what it needs.
 */
public final class PrologixAdapter implements Simulation, StreamDevice {
  /** Input beyond this, in one line or behind a read that waits, is lost. */
  static final int MAX_INPUT = 4096;

  private static final byte ESCAPE = 27;
  private static final int UNTIL_EOI = -1;
  private static final int UNTIL_TIMEOUT = -2;
  private static final List<String> TERMINATORS = List.of("\r\n", "\r", "\n", "");
  private static final String UNRECOGNIZED = "Unrecognized command";

  private enum Setting {
    ADDR(0, 30, 0),
    AUTO(0, 1, 1),
    EOI(0, 1, 1),
    EOS(0, 3, 0),
    EOT_ENABLE(0, 1, 0),
    EOT_CHAR(0, 255, 0),
    MODE(0, 1, 1),
    READ_TMO_MS(1, 3000, 500),
    SAVECFG(0, 1, 1);

    private final int min;
    private final int max;
    private final int initial;

    Setting(int min, int max, int initial) {
      this.min = min;
      this.max = max;
      this.initial = initial;
    }
  }

  private final GpibBus bus;
  private final Map<Setting, Integer> settings = new HashMap<>();
  private final Map<Setting, Integer> saved = new HashMap<>();
  private final List<Client> clients = new ArrayList<>();
  private long eepromWrites;
  private long now;

  public PrologixAdapter(GpibBus bus) {
    this.bus = bus;
  }

  /** How often the settings were saved. Polling with {@code ++savecfg 1} wears the memory out. */
  public long eepromWrites() {
    return eepromWrites;
  }

  @Override
  public Session connect(Wire wire) {
    var client = new Client(wire);
    clients.add(client);
    return client;
  }

  @Override
  public void advance(long nanos) {
    now += nanos;
    bus.advance(nanos);
    List.copyOf(clients).forEach(Client::proceed);
  }

  @Override
  public String control(List<String> words) {
    return bus.control(words);
  }

  @Override
  public List<String> controls() {
    return bus.controls();
  }

  /** Restarts the adapter, with its saved settings, and the instruments behind it. */
  @Override
  public void powerCycle() {
    restart();
    bus.powerCycle();
  }

  private void restart() {
    settings.clear();
    settings.putAll(saved);
    clients.forEach(Client::forgetInput);
  }

  private int get(Setting setting) {
    return settings.getOrDefault(setting, setting.initial);
  }

  private void set(Setting setting, int value) {
    settings.put(setting, value);
    if (get(Setting.SAVECFG) == 1) {
      saved.putAll(settings);
      eepromWrites++;
    }
  }

  /** In device mode the adapter addresses nobody. */
  private Optional<GpibDevice> device(int address) {
    return get(Setting.MODE) == 1 ? bus.gpibDevice(address) : Optional.empty();
  }

  private static Optional<Integer> number(String word, int min, int max) {
    return Optional.of(word)
        .filter(digits -> digits.matches("\\d{1,4}"))
        .map(Integer::valueOf)
        .filter(value -> value >= min && value <= max);
  }

  private final class Client implements Session {
    private final Wire wire;
    private final Deque<Byte> input = new ArrayDeque<>();
    private final StringBuilder line = new StringBuilder();
    private boolean escaped;
    private int leadingPluses;
    private boolean reading;
    private int readUntil;
    private long readDeadline;

    Client(Wire wire) {
      this.wire = wire;
    }

    @Override
    public void receive(byte[] bytes) {
      for (byte next : bytes) {
        if (input.size() < MAX_INPUT) {
          input.add(next);
        }
        proceed();
      }
    }

    @Override
    public void close() {
      forgetInput();
      clients.remove(this);
    }

    void forgetInput() {
      input.clear();
      line.setLength(0);
      escaped = false;
      leadingPluses = 0;
      reading = false;
    }

    /** The adapter does one thing at a time: input waits until a read is over. */
    void proceed() {
      continueRead();
      while (!reading && !input.isEmpty()) {
        take(input.remove());
        continueRead();
      }
    }

    private void take(byte next) {
      boolean literal = escaped;
      escaped = !literal && next == ESCAPE;
      if (!literal && (next == '\r' || next == '\n')) {
        endLine();
      } else if (!literal && next == '+') {
        leadingPluses += line.isEmpty() ? 1 : 0;
      } else if (!escaped && line.length() < MAX_INPUT) {
        line.append((char) (next & 0xFF));
      }
    }

    private void endLine() {
      String text = line.toString();
      boolean isCommand = leadingPluses >= 2;
      line.setLength(0);
      leadingPluses = 0;
      if (isCommand) {
        String[] words = text.strip().split(" +", 2);
        command(words[0], words.length == 2 ? words[1] : "");
      } else if (!text.isEmpty()) {
        byte[] message = (text + TERMINATORS.get(get(Setting.EOS))).getBytes(ISO_8859_1);
        device(get(Setting.ADDR)).ifPresent(device -> device.listen(message));
        if (get(Setting.AUTO) == 1) {
          startRead(UNTIL_EOI);
        }
      }
    }

    private void command(String name, String argument) {
      switch (name) {
        case "ver" -> say("Prologix-style GPIB adapter simulator version 1.0");
        case "read" -> read(argument);
        case "clr" -> device(get(Setting.ADDR)).ifPresent(GpibDevice::clear);
        case "spoll" ->
            (argument.isEmpty() ? Optional.of(get(Setting.ADDR)) : number(argument, 0, 30))
                .flatMap(PrologixAdapter.this::device)
                .ifPresent(device -> say(Integer.toString(device.serialPoll())));
        case "rst" -> restart();
        case "ifc", "loc", "llo", "trg" -> {
          // These leave a device's buffers and status as they are, and have no reply.
        }
        default ->
            Arrays.stream(Setting.values())
                .filter(setting -> setting.name().toLowerCase(Locale.ROOT).equals(name))
                .findFirst()
                .ifPresentOrElse(setting -> configure(setting, argument), () -> say(UNRECOGNIZED));
      }
    }

    private void configure(Setting setting, String argument) {
      if (argument.isEmpty()) {
        say(Integer.toString(get(setting)));
      } else {
        number(argument, setting.min, setting.max)
            .ifPresentOrElse(value -> set(setting, value), () -> say(UNRECOGNIZED));
      }
    }

    private void read(String argument) {
      switch (argument) {
        case "" -> startRead(UNTIL_TIMEOUT);
        case "eoi" -> startRead(UNTIL_EOI);
        default ->
            number(argument, 0, 255).ifPresentOrElse(this::startRead, () -> say(UNRECOGNIZED));
      }
    }

    private void startRead(int until) {
      reading = true;
      readUntil = until;
      readDeadline = now + Duration.ofMillis(get(Setting.READ_TMO_MS)).toNanos();
    }

    private void continueRead() {
      if (!reading) {
        return;
      }
      var heard = new ByteArrayOutputStream();
      GpibDevice device = device(get(Setting.ADDR)).orElse(null);
      while (reading && device != null && device.hasOutput()) {
        int next = device.talk() & 0xFF;
        boolean eoi = !device.hasOutput();
        heard.write(next);
        if (eoi && get(Setting.EOT_ENABLE) == 1) {
          heard.write(get(Setting.EOT_CHAR));
        }
        reading = next != readUntil && !(eoi && readUntil == UNTIL_EOI);
      }
      reading &= now < readDeadline;
      if (heard.size() > 0) {
        wire.send(heard.toByteArray());
      }
    }

    private void say(String text) {
      wire.send((text + "\r\n").getBytes(ISO_8859_1));
    }
  }
}
