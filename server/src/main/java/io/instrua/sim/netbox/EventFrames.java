package io.instrua.sim.netbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;

/** Writes the unit's present state as an event. */
final class EventFrames {
  private static final byte SCRAMBLE_MARK = (byte) 0x81;
  private static final int BINARY_BYTES_WITHOUT_READINGS = 17;

  private EventFrames() {}

  static byte[] write(Unit unit, int id, SentEvent.Kind kind) {
    EventFormat format = EventFormat.of(unit.settings);
    int channels = format.channels(unit.settings);
    String body =
        switch (format) {
          case FULL -> full(unit, id, kind);
          case SIMPLE -> simple(unit, id, kind, channels);
          case BINARY -> binary(unit, id, kind, channels);
        };
    byte[] frame = (body + unit.settings.delimiter()).getBytes(ISO_8859_1);
    return unit.settings.isOn(Setting.FRAME_SCRAMBLE) ? scramble(frame, id) : frame;
  }

  /** The MD5 code that follows {@code text} and a space. */
  static String digest(String text, Settings settings) {
    byte[] signed = (text + " " + settings.text(Setting.MACHINE_ID)).getBytes(ISO_8859_1);
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(signed));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This Java runtime has no MD5", e);
    }
  }

  private static String full(Unit unit, int id, SentEvent.Kind kind) {
    Outputs outputs = unit.outputs;
    String text =
        Fields.join(
            "@" + Unit.MODEL,
            unit.settings.text(Setting.MACHINE_NAME),
            fourDigits(id),
            kind,
            unit.inputs.states(),
            unit.inputs.heldStates(),
            unit.inputs.counts(),
            outputs.states(),
            Fields.symbols(Outputs.DIGITAL, channel -> outputs.get(channel).operator().letter()),
            unit.analogInputs.readings(AnalogInputs.CHANNELS),
            outputs.analogValues(),
            Fields.symbols(Outputs.ANALOG, channel -> outputs.analogOperator(channel).letter()),
            unit.message(0),
            "sysrsv",
            unit.startLetter(),
            unit.clock.cpuTimeText(),
            unit.settings.text(Setting.IP),
            unit.options.macAddress());
    return Fields.join(text, digest(text, unit.settings));
  }

  private static String simple(Unit unit, int id, SentEvent.Kind kind, int channels) {
    boolean numbered = kind == SentEvent.Kind.EVT && channels < AnalogInputs.CHANNELS;
    return Fields.join(
        fourDigits(id),
        numbered ? kind.name() + channels : kind.name(),
        unit.inputs.states(),
        unit.analogInputs.readings(channels),
        unit.clock.cpuTimeText());
  }

  private static String binary(Unit unit, int id, SentEvent.Kind kind, int channels) {
    Duration time = unit.clock.cpuTime();
    int contacts = 0;
    for (int channel = 0; channel < Inputs.CHANNELS; channel++) {
      contacts |= unit.inputs.get(channel).isOn() ? 1 << channel : 0;
    }
    ByteBuffer frame =
        ByteBuffer.allocate(BINARY_BYTES_WITHOUT_READINGS + 2 * channels)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(("#1" + kind.name().charAt(0) + '\0').getBytes(ISO_8859_1))
            .putInt(id)
            .putInt((int) time.toSeconds())
            .putShort((short) time.toMillisPart())
            .putShort((short) contacts);
    for (int channel = 0; channel < channels; channel++) {
      frame.putShort((short) unit.analogInputs.raw(channel));
    }
    return new String(frame.array(), ISO_8859_1);
  }

  /** The manual gives only the last two bytes, so the cipher is a stand-in that hides the rest. */
  private static byte[] scramble(byte[] frame, int id) {
    byte key = (byte) (id % 255 + 1);
    byte[] scrambled = Arrays.copyOf(frame, frame.length + 2);
    for (int i = 0; i < frame.length; i++) {
      scrambled[i] = (byte) (frame[i] ^ key);
    }
    scrambled[frame.length] = key;
    scrambled[frame.length + 1] = SCRAMBLE_MARK;
    return scrambled;
  }

  private static String fourDigits(int id) {
    return String.format(Locale.ROOT, "%04d", id);
  }
}
