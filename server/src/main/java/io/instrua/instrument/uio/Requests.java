package io.instrua.instrument.uio;

import io.instrua.link.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The manual's commands, in their long form, each with the way to read its reply. */
final class Requests {
  /** 788A mode allows 100 characters. This leaves room for the longest delimiter. */
  static final int LONGEST_COMMAND = 98;

  /** As many words as always fit into one {@code :MEMORY:WRITE:NEXT}. */
  private static final int WORDS_AS_TEXT = 12;

  private static final int WORDS_AS_BLOCK = 36;

  /** The reply to {@code :MEMORY?}, in words. */
  record Totals(int assigned, int free) {}

  /** The reply to {@code :MEMORY:ASSIGN?}, in words. */
  record Usage(int size, int used, int free) {
    static final Usage NONE = new Usage(0, 0, 0);
  }

  /** The reply to {@code :PLAY:ASSIGN?}. The block is -1 if there is none. */
  record Assignment(int block, int count) {
    boolean exists() {
      return block >= 0;
    }
  }

  static final Request<Replies.Identity> IDENTITY = Request.query("*IDN?", Replies::identity);
  static final Request<Integer> STANDARD_EVENTS = Request.consuming("*ESR?", upTo(0xFF));
  static final Request<Integer> IO_MODE = Request.query(":INPUT:IOMODE?", upTo(127));
  static final Request<InputFormat> INPUT_FORMAT =
      Request.query(":INPUT:FORMAT?", reply -> Replies.word(reply, InputFormat.class));
  static final Request<Integer> SELF_TEST =
      Request.consuming(
              "*TST?", reply -> Replies.number(reply, -3, 90).filter(n -> n <= 0 || n == 90))
          .allowingExtra(Duration.ofSeconds(3));
  static final Request<Integer> WHEN_COMPLETE =
      Request.consuming("*OPC?", reply -> Replies.number(reply, 1, 1));
  static final Request<Totals> MEMORY =
      Request.query(
          ":MEMORY?", reply -> fields(reply, 2, 0).map(n -> new Totals(n.get(0), n.get(1))));

  /** It clears the receive buffer, and would take a query that follows too closely with it. */
  static final Request<?> RESET = setting("*RST").thenPause(Duration.ofMillis(200));

  static final Request<?> SIGNAL_COMPLETION = setting("*OPC");
  static final Request<?> TRIGGER = setting("*TRG");
  static final Request<?> ABORT = setting(":ABORT");

  private Requests() {}

  static Request<?> setInputFormat(InputFormat format) {
    return setting(":INPUT:FORMAT", format.name());
  }

  static Request<Integer> input(Target source) {
    return Request.query(
        text(":INPUT?", source.name()),
        reply ->
            Replies.inputs(reply, source.max())
                .filter(all -> all.size() == 1)
                .map(all -> all.get(0)));
  }

  static Request<Integer> output(Target target) {
    return Request.query(text(":OUTPUT?", target.name()), upTo(target.max()));
  }

  static Request<?> setOutput(Target target, int value) {
    return setting(":OUTPUT", target.name(), value);
  }

  static Request<Integer> register(Register register) {
    String text = register.header() + "?";
    return register.clearsOnReading()
        ? Request.consuming(text, upTo(register.max()))
        : Request.query(text, upTo(register.max()));
  }

  static Request<?> setRegister(Register register, int value) {
    return setting(register.header(), value);
  }

  static Request<List<Integer>> handshakeInput(Target source, int count) {
    return Request.consuming(
        text(":INPUT?", source.name(), count),
        reply -> Replies.inputs(reply, source.max()).filter(all -> all.size() <= count));
  }

  static Request<?> handshakeOutput(Target target, List<Integer> values) {
    return setting(":OUTPUT", target.name(), 0, joined(values));
  }

  /**
   * ASCII text. The manual gives no way to quote a quote or a bracket, so such text goes as
   * numbers.
   */
  static Request<?> handshakeText(String text) {
    Target target = Target.port(0);
    if (text.chars().anyMatch(c -> c > '~' || "'\"<>".indexOf(c) >= 0)) {
      return handshakeOutput(target, text.chars().boxed().toList());
    }
    String escaped =
        text.chars()
            .mapToObj(
                c -> c < ' ' ? String.format(Locale.ROOT, "<%02X>", c) : Character.toString(c))
            .collect(Collectors.joining());
    return setting(":OUTPUT:STRING", target.name(), "'" + escaped + "'");
  }

  static Request<Usage> usage(int block) {
    return Request.query(
        text(":MEMORY:ASSIGN?", block),
        reply -> fields(reply, 3, 0).map(n -> new Usage(n.get(0), n.get(1), n.get(2))));
  }

  static Request<?> assignMemory(int block, int words) {
    return setting(":MEMORY:ASSIGN", block, words);
  }

  static Request<?> emptyMemory(int block) {
    return setting(":MEMORY:WRITE:INITIALIZE", block);
  }

  static List<Request<?>> writeMemory(int block, List<Integer> words, boolean binary) {
    List<Request<?>> requests = new ArrayList<>();
    int most = binary ? WORDS_AS_BLOCK : WORDS_AS_TEXT;
    for (int from = 0; from < words.size(); from += most) {
      List<Integer> part = words.subList(from, Math.min(words.size(), from + most));
      String text =
          text(
              ":MEMORY:WRITE:NEXT",
              block,
              binary ? binaryBlock(part) : part.size() + "," + joined(part));
      requests.add(binary ? Request.unansweredBinary(text) : setting(text));
    }
    return requests;
  }

  static Request<?> rewindMemory(int block) {
    return setting(":MEMORY:READ:INITIALIZE", block);
  }

  static Request<?> readMemoryAsBlocks(int block) {
    return setting(":MEMORY:READ:FORMAT", block, "CODE");
  }

  /** All from the read pointer on, which it moves. */
  static Request<List<Integer>> readMemory(int block) {
    return Request.consuming(
        text(":MEMORY:READ:NEXT?", block, 0),
        reply -> Replies.words(reply).filter(words -> words.size() <= Memory.WORDS));
  }

  static Request<Integer> interval(Target target) {
    return Request.query(text(":PLAY:CLOCK:LEVEL?", target.name()), upTo(Integer.MAX_VALUE));
  }

  static Request<?> setInterval(Target target, long millis) {
    return setting(":PLAY:CLOCK:LEVEL", target.name(), millis);
  }

  static Request<Integer> repeat(Target target) {
    return Request.query(text(":PLAY:REPEAT?", target.name()), upTo(Integer.MAX_VALUE));
  }

  static Request<?> setRepeat(Target target, long repeat) {
    return setting(":PLAY:REPEAT", target.name(), repeat);
  }

  static Request<Assignment> assignment(Target target) {
    return Request.query(
        text(":PLAY:ASSIGN?", target.name()),
        reply ->
            fields(reply, 2, -1)
                .filter(n -> n.get(0) < Memory.BLOCKS && n.get(1) >= 0)
                .map(n -> new Assignment(n.get(0), n.get(1))));
  }

  static Request<?> assign(Target target, Assignment assignment) {
    return setting(":PLAY:ASSIGN", target.name(), assignment.block, assignment.count);
  }

  static Request<?> enable(Target target) {
    return setting(":PLAY:START", target.name(), "ENABLE");
  }

  static Request<?> disable(Target target) {
    return setting(":PLAY:START", target.name(), "DISABLE");
  }

  static Request<PlayState> playState(Target target) {
    return Request.query(
        text(":PLAY:STATE?", target.name()), reply -> Replies.word(reply, PlayState.class));
  }

  private static String binaryBlock(List<Integer> words) {
    String bytes = Integer.toString(2 * words.size());
    var block = new StringBuilder("#").append(bytes.length()).append(bytes);
    words.forEach(word -> block.append((char) (word >> 8)).append((char) (word & 0xFF)));
    return block.toString();
  }

  private static Function<String, Optional<Integer>> upTo(int max) {
    return reply -> Replies.number(reply, 0, max);
  }

  private static Optional<List<Integer>> fields(String reply, int count, int min) {
    return Replies.numbers(reply, min, 0xFFFF).filter(all -> all.size() == count);
  }

  private static Request<String> setting(String header, Object... parameters) {
    return Request.unanswered(Request.Kind.SETTING, text(header, parameters));
  }

  private static String text(String header, Object... parameters) {
    return parameters.length == 0 ? header : header + " " + joined(List.of(parameters));
  }

  private static String joined(List<?> items) {
    return items.stream().map(Object::toString).collect(Collectors.joining(","));
  }
}
