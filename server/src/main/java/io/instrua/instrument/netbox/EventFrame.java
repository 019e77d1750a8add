package io.instrua.instrument.netbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.model.ValueType;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One event datagram.
 *
 * @param sender null unless the format is FULL
 * @param text for the trace; of a text format, the frame without its delimiter
 */
record EventFrame(
    Format format,
    int id,
    boolean isRestart,
    Snapshot snapshot,
    @Nullable Sender sender,
    String text) {
  /** In the order of frame-format's values. */
  enum Format {
    FULL,
    SIMPLE,
    BINARY
  }

  record Sender(String name, String macAddress) {}

  static final int IDS = 10_000;
  static final int MAX_BYTES = 512;
  static final ValueType<Format> FORMAT = ValueType.enumeration("NetboxEventFormat", Format.class);

  private static final int BINARY_HEADER = 16;
  private static final Pattern ID = Pattern.compile("[0-9]{4}");
  private static final Pattern FULL_KIND = Pattern.compile("RST|LIV|EVT");
  private static final Pattern SIMPLE_KIND = Pattern.compile("RST|LIV|EVT[1-7]?");
  private static final Pattern CODE = Pattern.compile("[0-9a-fA-F]{32}");

  static boolean isScrambled(byte[] payload) {
    return payload.length > 0 && payload[payload.length - 1] == (byte) 0x81;
  }

  static Optional<EventFrame> parse(byte[] payload) {
    if (payload.length <= BINARY_HEADER || payload.length > MAX_BYTES) {
      return Optional.empty();
    }
    int length = payload.length;
    while (length > payload.length - 2
        && (payload[length - 1] == '\r' || payload[length - 1] == '\n')) {
      length--;
    }
    if (payload[0] == '#') {
      return binary(ByteBuffer.wrap(payload, 0, length).order(ByteOrder.LITTLE_ENDIAN));
    }
    String text = new String(payload, 0, length, ISO_8859_1);
    return Words.read(text, words -> payload[0] == '@' ? full(words, text) : simple(words, text));
  }

  /** The signed form can write outputs and a message, so it says to leave all of them alone. */
  String acknowledgement(Optional<MachineId> machineId) {
    String plain = String.format(Locale.ROOT, "1 eventack %04d", id);
    if (machineId.isEmpty() || sender == null) {
      return plain;
    }
    String signed = "@GK0580A@ " + sender.name + " " + plain + " -------- -1 -1 NULL sysrsv ";
    return signed + machineId.get().sign(signed);
  }

  private static EventFrame full(Words words, String text) {
    Words.require(words.next().equals("@GK0580A"));
    String name = words.next();
    int id = Integer.parseInt(words.next(ID));
    boolean restart = words.next(FULL_KIND).equals("RST");
    Snapshot snapshot = Snapshot.ofFullEvent(words);
    words.next(Codec.ADDRESS);
    var sender = new Sender(name, words.next(Hello.MAC).toLowerCase(Locale.ROOT));
    words.next(CODE);
    return new EventFrame(Format.FULL, id, restart, snapshot, sender, text);
  }

  private static EventFrame simple(Words words, String text) {
    int id = Integer.parseInt(words.next(ID));
    String kind = words.next(SIMPLE_KIND);
    String inputs = words.digits(Snapshot.INPUTS, '1');
    int channels = words.left() - 1;
    Words.require(channels >= 1 && channels <= Snapshot.ANALOG_INPUTS);
    Words.require(
        !kind.startsWith("EVT")
            || kind.equals(channels == Snapshot.ANALOG_INPUTS ? "EVT" : "EVT" + channels));
    List<Integer> analog = words.integers(channels, 65_535);
    return new EventFrame(
        Format.SIMPLE,
        id,
        kind.equals("RST"),
        new Snapshot(words.millis(), inputs, analog, null),
        null,
        text);
  }

  private static Optional<EventFrame> binary(ByteBuffer bytes) {
    int length = bytes.limit();
    int channels = (length - BINARY_HEADER - 1) / 2;
    if (length % 2 == 0 || channels < 1 || channels > Snapshot.ANALOG_INPUTS) {
      return Optional.empty();
    }
    char kind = (char) bytes.get(2);
    int id = bytes.getInt(4);
    int seconds = bytes.getInt(8);
    int millis = bytes.getChar(12);
    int bits = bytes.getChar(14);
    boolean framed =
        bytes.get(1) == '1'
            && "REL".indexOf(kind) >= 0
            && bytes.get(3) == 0
            && bytes.get(length - 1) == 0;
    if (!framed
        || id < 0
        || id >= IDS
        || seconds < 0
        || millis > 999
        || bits >> Snapshot.INPUTS != 0) {
      return Optional.empty();
    }
    var inputs = new StringBuilder();
    for (int i = 0; i < Snapshot.INPUTS; i++) {
      inputs.append((bits >> i) & 1);
    }
    List<Integer> analog =
        IntStream.range(0, channels)
            .mapToObj(i -> (int) bytes.getChar(BINARY_HEADER + 2 * i))
            .toList();
    var snapshot = new Snapshot(seconds * 1000L + millis, inputs.toString(), analog, null);
    String text =
        "#1"
            + kind
            + " "
            + id
            + " "
            + BigDecimal.valueOf(snapshot.cpuMillis(), 3)
            + " "
            + inputs
            + " "
            + analog;
    return Optional.of(new EventFrame(Format.BINARY, id, kind == 'R', snapshot, null, text));
  }
}
