package io.instrua.runtime.diagnostics;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.runtime.FakeClock;
import io.instrua.sim.wire.StreamDevice;
import io.instrua.sim.wire.StreamDevice.Wire;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.milo.opcua.sdk.server.Session;

/**
 * Plays the instrument's side of a wire trace. Each request gets what followed it in the trace,
 * with the same delays; one that stands there several times gets its replies in turn, and then the
 * last again. What the trace lacks, such as the greeting, a simulator answers.
 */
final class Replay implements StreamDevice {
  private static final Pattern ENTRY = Pattern.compile("(\\S+) ([<>!]) ?(.*)");
  private static final Pattern ESCAPE = Pattern.compile("\\\\x(\\p{XDigit}{2})");

  /** A NetBOX on LAN numbers its requests, and the driver's numbers differ from run to run. */
  private static final Pattern NUMBERED = Pattern.compile("([0-9]+ ).+", Pattern.DOTALL);

  private record Frame(Duration delay, String text) {}

  private record Exchange(Instant time, String request, List<Frame> frames) {}

  private final Map<String, Deque<Exchange>> byRequest = new HashMap<>();
  private final List<String> comments = new ArrayList<>();
  private final List<Exchange> exchanges = new ArrayList<>();
  private Instant end = Instant.EPOCH;
  private FakeClock clock;
  private StreamDevice understudy;
  private String terminator;

  Replay(String trace) {
    List<String> lines = trace.lines().toList();
    assertThat(lines).first().as("the format's version").isEqualTo(TraceFiles.FIRST_LINE);
    for (String line : lines) {
      Matcher entry = ENTRY.matcher(line);
      if (line.startsWith("#")) {
        comments.add(line.substring(1).strip());
      } else if (!line.isBlank()) {
        assertThat(entry.matches()).as("an entry: %s", line).isTrue();
        end = Instant.parse(entry.group(1));
        add(entry.group(2), unescape(entry.group(3)));
      }
    }
    assertThat(exchanges).as("the requests in the trace").isNotEmpty();
  }

  /** The rest of each comment that begins with this word and a colon. */
  List<String> comments(String word) {
    return comments.stream()
        .filter(line -> line.startsWith(word + ":"))
        .map(line -> line.substring(word.length() + 1).strip())
        .toList();
  }

  Duration length() {
    return Duration.between(exchanges.get(0).time(), end);
  }

  Replay on(FakeClock newClock, String newTerminator, StreamDevice simulator) {
    clock = newClock;
    terminator = newTerminator;
    understudy = simulator;
    return this;
  }

  @Override
  public Session connect(Wire wire) {
    Session simulator = understudy.connect(wire);
    return new Session() {
      @Override
      public void receive(byte[] bytes) {
        String request = new String(bytes, 0, bytes.length - terminator.length(), ISO_8859_1);
        Deque<Exchange> turns = byRequest.get(unnumbered(request));
        if (turns == null) {
          simulator.receive(bytes);
          return;
        }
        String number = request.substring(0, request.length() - unnumbered(request).length());
        for (Frame frame : (turns.size() > 1 ? turns.remove() : turns.element()).frames()) {
          String text = number + frame.text() + (terminator.isEmpty() ? "\r\n" : terminator);
          clock.after(frame.delay(), () -> wire.send(text.getBytes(ISO_8859_1)));
        }
      }

      @Override
      public void close() {
        simulator.close();
      }
    };
  }

  private void add(String mark, String text) {
    if (mark.equals(">")) {
      var exchange = new Exchange(end, text, new ArrayList<>());
      exchanges.add(exchange);
      byRequest.computeIfAbsent(unnumbered(text), any -> new ArrayDeque<>()).add(exchange);
    } else if (mark.equals("<")) {
      for (int i = exchanges.size() - 1; i >= 0; i--) {
        Exchange earlier = exchanges.get(i);
        Matcher request = NUMBERED.matcher(earlier.request());
        boolean numbered = request.matches();
        if (!numbered || text.startsWith(request.group(1))) {
          earlier
              .frames()
              .add(
                  new Frame(
                      Duration.between(earlier.time(), end), numbered ? unnumbered(text) : text));
          return;
        }
      }
    }
  }

  private static String unnumbered(String text) {
    Matcher parts = NUMBERED.matcher(text);
    return parts.matches() ? text.substring(parts.end(1)) : text;
  }

  private static String unescape(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
  }
}
