package io.instrua.probe;

import io.instrua.link.LinkException;
import io.instrua.link.Port;
import io.instrua.link.WireEvent;
import io.instrua.model.Refusal;
import java.util.Locale;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.Consumer;

/** One instrument's part of a report: what passed on the wire for each query, and a verdict. */
public final class Examination {
  private static final int SILENCES_TO_GIVE_UP = 3;

  /** Sends one query as the driver does, and reads the reply with the driver's parser. */
  public interface Query<T> {
    T ask() throws LinkException, Refusal;
  }

  private final Port port;
  private final Consumer<String> output;
  private int understood;
  private int refused;
  private int misread;
  private int unanswered;
  private int silencesInARow;

  Examination(Port port, Consumer<String> output) {
    this.port = port;
    this.output = output;
  }

  /** Empty unless the reply was understood. Once the instrument is gone, nothing more is sent. */
  public <T> Optional<T> ask(Query<T> query) {
    if (silencesInARow >= SILENCES_TO_GIVE_UP) {
      return Optional.empty();
    }
    Queue<WireEvent> traffic = new ArrayBlockingQueue<>(64);
    Runnable untap = port.line().tap(traffic::offer);
    Optional<T> result = Optional.empty();
    String verdict;
    try {
      result = Optional.of(query.ask());
      understood++;
      silencesInARow = 0;
      verdict = "understood";
    } catch (Refusal refusal) {
      refused++;
      silencesInARow = 0;
      verdict = "refused: " + refusal.getMessage();
    } catch (LinkException e) {
      verdict = failed(e);
    } finally {
      untap.run();
    }
    for (WireEvent event : traffic) {
      if (event.direction() != WireEvent.Direction.REMARK) {
        output.accept(
            (event.direction() == WireEvent.Direction.SENT ? "> " : "< ")
                + WireEvent.escape(event.text()));
      }
    }
    output.accept("  " + verdict);
    return result;
  }

  boolean conforms() {
    return understood > 0 && misread == 0 && unanswered == 0;
  }

  String summary() {
    return String.format(
        Locale.ROOT,
        "%d understood, %d refused, %d not understood, %d unanswered.",
        understood,
        refused,
        misread,
        unanswered);
  }

  private String failed(LinkException e) {
    if (e.kind() == LinkException.Kind.GARBLED) {
      misread++;
      silencesInARow = 0;
      return "NOT UNDERSTOOD: " + e.getMessage();
    }
    unanswered++;
    silencesInARow += e.kind() == LinkException.Kind.DOWN ? SILENCES_TO_GIVE_UP : 1;
    return "UNANSWERED: " + e.getMessage();
  }
}
