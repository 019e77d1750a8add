package io.instrua.instrument.espec;

import io.instrua.link.LinkException;
import io.instrua.link.Port;
import io.instrua.link.Request;
import io.instrua.model.Refusal;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The conversation with one chamber. It adds the address, keeps the manual's pauses, follows the
 * panel's protocol and turns each {@code NA:} into a {@link Refusal}. Use it on the instrument's
 * thread only.
 */
public final class Chamber {
  /** How long a chamber may go on reporting what was before a setting. */
  static final Duration REPORT_LAG = Duration.ofSeconds(3);

  private static final Duration SHORT = Duration.ofMillis(300);
  private static final Duration HALF_SECOND = Duration.ofMillis(500);
  private static final Duration SECOND = Duration.ofSeconds(1);
  private static final Pattern ZERO_TENTHS = Pattern.compile("\\.0(?![0-9])");

  private sealed interface Answer<T> {}

  private record Accepted<T>(T value) implements Answer<T> {}

  private record Rejected<T>(Rejection reason, String frame) implements Answer<T> {}

  private final Port port;
  private final OptionalInt address;
  private final boolean needsTrigger;
  private @Nullable Capabilities capabilities;
  private boolean prefersWholeNumbers;
  private Runnable unconfirmed = () -> {};

  Chamber(Port port, OptionalInt address, boolean needsTrigger) {
    this.port = port;
    this.address = address;
    this.needsTrigger = needsTrigger;
  }

  /** Known from the first connection on, which is before any poll, write or call. */
  public Capabilities capabilities() {
    return Objects.requireNonNull(capabilities, "The chamber has not answered yet");
  }

  /**
   * Sends a monitor command.
   *
   * @param command without address and delimiter, such as {@code PRGM DATA?,RAM:1}
   * @param parser gives empty for a line that is not of this command's shape
   * @throws Refusal for {@code NA:}; {@code DATA NOT READY} is {@link Status#BAD_NOT_FOUND}
   */
  public <T> T monitor(String command, Function<String, Optional<T>> parser)
      throws LinkException, Refusal {
    Function<String, Optional<T>> data =
        frame -> frame.startsWith("OK:") ? Optional.empty() : parser.apply(frame);
    Answer<T> answer = exchange(Request.Kind.QUERY, command, data);
    if (answer instanceof Rejected<T> rejected && rejected.reason().blamesSpelling()) {
      // There is no checksum, and one damaged request must not pass for a missing function.
      answer = exchange(Request.Kind.QUERY, command, data);
    }
    return valueOf(command, answer);
  }

  /** Sends a setting command once, and returns when the chamber has answered {@code OK:}. */
  public void set(String command) throws LinkException, Refusal {
    valueOf(command, setting(command));
  }

  /**
   * Like {@link #set}, and first tells {@code notFitted} if the chamber says that it lacks this.
   */
  void set(String command, Runnable notFitted) throws LinkException, Refusal {
    Answer<Boolean> answer = setting(command);
    if (answer instanceof Rejected<Boolean> rejected
        && (rejected.reason() == Rejection.NOT_FITTED
            || rejected.reason() == Rejection.NO_TIME_SIGNAL)) {
      notFitted.run();
    }
    valueOf(command, answer);
  }

  /** Like {@link #set}, for temperatures: some chambers refuse {@code 25.0} and take {@code 25}. */
  void setTemperatures(String command) throws LinkException, Refusal {
    String whole = ZERO_TENTHS.matcher(command).replaceAll("");
    String first = prefersWholeNumbers ? whole : command;
    Answer<Boolean> answer = setting(first);
    if (!whole.equals(command)
        && answer instanceof Rejected<Boolean> rejected
        && rejected.reason() == Rejection.BAD_PARAMETER) {
      set(prefersWholeNumbers ? command : whole);
      prefersWholeNumbers = !prefersWholeNumbers;
    } else {
      valueOf(first, answer);
    }
  }

  void identify(Capabilities detected) {
    capabilities = detected;
  }

  /** Sets what to do when a setting gets no answer, and so may have been carried out. */
  void onUnconfirmed(Runnable action) {
    unconfirmed = action;
  }

  private Answer<Boolean> setting(String command) throws LinkException {
    try {
      return exchange(
          Request.Kind.SETTING,
          command,
          frame ->
              Replies.confirms(frame, address, command) ? Optional.of(true) : Optional.empty());
    } catch (LinkException e) {
      unconfirmed.run();
      throw e;
    }
  }

  private <T> Answer<T> exchange(
      Request.Kind kind, String command, Function<String, Optional<T>> parser)
      throws LinkException {
    boolean sets = kind == Request.Kind.SETTING;
    boolean program = command.startsWith("PRGM") || command.startsWith("RUN PRGM");
    Duration pause = program ? (sets ? SECOND : HALF_SECOND) : (sets ? HALF_SECOND : SHORT);
    Duration extra = sets || program ? pause : Duration.ZERO;
    Function<String, Optional<Answer<T>>> reply =
        frame ->
            Rejection.of(frame)
                .<Answer<T>>map(reason -> new Rejected<>(reason, frame))
                .or(() -> parser.apply(frame).map(Accepted::new));
    // Never "01": with that spelling of the address, SRQ? clears the status.
    String text = address.isPresent() ? address.getAsInt() + "," + command : command;
    if (!needsTrigger) {
      return port.exchange(new Request<>(kind, text, false, reply, pause, extra));
    }
    port.send(Request.unanswered(kind, text));
    return port.exchange(
        Request.consuming(address.orElse(1) + ",G", reply).thenPause(pause).allowingExtra(extra));
  }

  private <T> T valueOf(String command, Answer<T> answer) throws Refusal {
    if (answer instanceof Rejected<T> rejected) {
      throw rejected.reason().refusal(command, port.line().dialect().quote(rejected.frame()));
    }
    return ((Accepted<T>) answer).value();
  }
}
