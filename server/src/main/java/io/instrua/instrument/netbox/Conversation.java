package io.instrua.instrument.netbox;

import io.instrua.link.LinkException;
import io.instrua.link.Port;
import io.instrua.link.Request;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import java.time.Duration;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Commands and their replies: with a frame id on LAN, with checksums and errors on RS-232C. */
final class Conversation {
  /** A reply: its result, or else the number and the text of an error. */
  private record Answer<T>(@Nullable T result, String code, String error) {}

  private static final Set<String> CHECKED_REQUESTS = Set.of("dout", "aout");
  private static final Set<String> CHECKED_REPLIES = Set.of("mix", "dtin");
  private static final Pattern ERROR = Pattern.compile("ERR[ \t]+([0-9]{3})[ -~\t]*");
  private static final Pattern STREAMED = Pattern.compile("(DINS|DTINS|DCINS|AINS) [0-9 ]+");
  private static final Pattern LATE_ON_LAN =
      Pattern.compile("[0-9]{1,8} [A-Z][-A-Z0-9]+( [ -~]*)?\\s*");
  private static final int FRAME_IDS = 100_000_000;

  /** The manual spells these in two ways. */
  private static final Map<String, String> OTHER_SPELLINGS =
      Map.of(
          "username",
          "usrname",
          "frame-aichannels",
          "frame-aichanels",
          "evtfilter-cmd",
          "evtfiler-cmd",
          "event-trigger",
          "event-trg");

  private final Port port;
  private final Consumer<String> report;
  private final boolean isSerial;
  private final boolean checksums;
  private final Set<String> respelled = new HashSet<>();
  private final Set<String> answered = new HashSet<>();
  private int frameId;
  private long timeoutsFlushed;
  private boolean streaming;
  private @Nullable String misfit;

  Conversation(Port port, Consumer<String> report, NetboxSettings settings) {
    this.port = port;
    this.report = report;
    this.isSerial = settings.isSerial();
    this.checksums = settings.checksums();
  }

  /** The character codes of the arguments, without spaces, added up modulo 100. */
  static String checksum(String arguments) {
    return String.format(Locale.ROOT, "%02d", arguments.chars().filter(c -> c != ' ').sum() % 100);
  }

  boolean isSerial() {
    return isSerial;
  }

  Duration timeout() {
    return port.timeout();
  }

  /** A query that every unit answers, so that no answer is a fault of the link. */
  <T> T require(String command, Function<Words, T> reader) throws LinkException {
    flushLateReplies();
    Answer<T> answer = port.exchange(request(Request.Kind.QUERY, command, reader));
    if (answer.result == null) {
      throw new LinkException(
          LinkException.Kind.GARBLED, "The unit answered " + command + " with " + answer.error);
    }
    return answer.result;
  }

  /** A query that this unit may not know, which is refused with Bad_NotSupported. */
  <T> T ask(String command, Function<Words, T> reader) throws LinkException, Refusal {
    String word = wordOf(command);
    try {
      T result = askOnce(command, reader, answered.contains(word));
      answered.add(word);
      return result;
    } catch (Refusal refusal) {
      // The next try uses the other spelling, if there is one.
      if (!answered.contains(word) && !respelled.add(familyOf(word))) {
        respelled.remove(familyOf(word));
      }
      throw refusal;
    }
  }

  /** A query that a healthy unit answers only in some states. */
  <T> T askTentatively(String command, Function<Words, T> reader) throws LinkException, Refusal {
    return askOnce(command, reader, false);
  }

  /** Sends a setting once, and returns when the unit has confirmed it. */
  void set(String command) throws LinkException, Refusal {
    flushLateReplies();
    Function<Words, Boolean> confirmation =
        words -> {
          Words.require(!isSerial || words.next().equals("SET"));
          return true;
        };
    resultOf(command, port.exchange(request(Request.Kind.SETTING, command, confirmation)));
  }

  /** Another unit or another firmware may know other commands. */
  void forgetCommands() {
    answered.clear();
  }

  /** Whether a frame that answers no request is one that a healthy unit sends. */
  boolean tolerates(String frame) {
    if (!isSerial) {
      // A reply that came in time and did not fit is not a late one, and must be quoted as it is.
      return LATE_ON_LAN.matcher(frame).matches() && !frame.equals(misfit);
    }
    boolean streamed = STREAMED.matcher(frame).matches();
    if (streamed && !streaming) {
      streaming = true;
      report.accept(
          "The unit streams "
              + wordOf(frame)
              + " lines on RS-232C, which delay or block its replies. Only a reset or a power cycle ends that.");
    }
    return streamed || frame.startsWith("WAN ");
  }

  private <T> T askOnce(String command, Function<Words, T> reader, boolean mustAnswer)
      throws LinkException, Refusal {
    flushLateReplies();
    Request<Answer<T>> request = request(Request.Kind.QUERY, command, reader);
    if (isSerial || mustAnswer) {
      return resultOf(command, port.exchange(request));
    }
    Optional<Answer<T>> answer = port.tryExchange(request);
    if (answer.isEmpty()) {
      throw new Refusal(Status.BAD_NOT_SUPPORTED, "The unit does not answer " + wordOf(command));
    }
    return resultOf(command, answer.get());
  }

  /** RS-232C replies come in order, so whatever is late comes before the reply to a new hello. */
  private void flushLateReplies() throws LinkException {
    if (isSerial && port.statistics().timeouts() != timeoutsFlushed) {
      port.exchange(
          Request.query(
              "hello", frame -> Optional.of(frame).filter(text -> text.startsWith("HELLO "))));
      timeoutsFlushed = port.statistics().timeouts();
    }
  }

  private <T> Request<Answer<T>> request(
      Request.Kind kind, String command, Function<Words, T> reader) {
    String word = wordOf(command);
    String arguments = command.substring(word.length());
    String text = spelled(word) + arguments;
    frameId = (frameId + 1) % FRAME_IDS;
    String id = Integer.toString(frameId);
    if (!isSerial) {
      text = id + " " + text;
    } else if (CHECKED_REQUESTS.contains(word)) {
      text += " " + (checksums ? checksum(arguments) : "**");
    }
    return new Request<>(
        kind, text, false, frame -> answer(frame, id, word, reader), Duration.ZERO, Duration.ZERO);
  }

  private <T> Optional<Answer<T>> answer(
      String frame, String id, String word, Function<Words, T> reader) {
    Matcher error = ERROR.matcher(frame);
    if (isSerial && error.matches()) {
      return Optional.of(new Answer<T>(null, error.group(1), port.line().dialect().quote(frame)));
    }
    Optional<Answer<T>> answer =
        Words.read(
            frame,
            words -> {
              Words.require(isSerial || words.next().equals(id));
              Words.require(usualSpelling(words.next()).equals(word));
              if (isSerial && CHECKED_REPLIES.contains(word)) {
                String sum = words.last();
                Words.require(!checksums || sum.equals(checksum(words.rest())));
              }
              return new Answer<T>(reader.apply(words), "", "");
            });
    misfit = answer.isEmpty() && frame.startsWith(id + " ") ? frame : null;
    return answer;
  }

  private static <T> T resultOf(String command, Answer<T> answer) throws Refusal {
    if (answer.result != null) {
      return answer.result;
    }
    Status status =
        switch (answer.code) {
          case "100" -> Status.BAD_NOT_SUPPORTED;
          case "001" -> Status.BAD_OUT_OF_RANGE;
          case "010", "011", "030" -> Status.BAD_INVALID_ARGUMENT;
          case "003", "020" -> Status.BAD_COMMUNICATION_ERROR;
          default -> Status.BAD_INVALID_STATE;
        };
    throw new Refusal(status, "The unit refused " + wordOf(command) + " with " + answer.error);
  }

  private String spelled(String word) {
    String spelled = word;
    if (respelled.contains(familyOf(word))) {
      for (Map.Entry<String, String> spelling : OTHER_SPELLINGS.entrySet()) {
        spelled = spelled.replace(spelling.getKey(), spelling.getValue());
      }
    }
    return spelled;
  }

  private static String usualSpelling(String replyWord) {
    String word = replyWord.toLowerCase(Locale.ROOT);
    for (Map.Entry<String, String> spelling : OTHER_SPELLINGS.entrySet()) {
      word = word.replace(spelling.getValue(), spelling.getKey());
    }
    return word;
  }

  private static String familyOf(String word) {
    return word.replaceFirst("-[gs]et$", "");
  }

  private static String wordOf(String command) {
    int space = command.indexOf(' ');
    return space < 0 ? command : command.substring(0, space);
  }
}
