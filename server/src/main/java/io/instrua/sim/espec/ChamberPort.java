package io.instrua.sim.espec;

import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A chamber's communication board: its protocols, its silences and its watch on the pauses. */
final class ChamberPort {
  /** How requests reach a chamber. */
  enum Wiring {
    RS485,
    RS232,
    GPIB,
    ETHERNET
  }

  private final ChamberOptions options;
  private final Interpreter interpreter;
  private long now;
  private long silentUntil;
  private long busyUntil;
  private long lastPause;
  private long violations;
  private long outages;
  private boolean dead;
  private String heldReply = "";

  ChamberPort(ChamberOptions options, Interpreter interpreter) {
    this.options = options;
    this.interpreter = interpreter;
  }

  void advance(long nanos) {
    now += nanos;
  }

  boolean isAwake() {
    return !dead && now >= silentUntil;
  }

  void setDead(boolean dead) {
    this.dead = dead;
  }

  void powerCycle() {
    silentUntil = now + options.powerUpSilence().toNanos();
    busyUntil = now;
    heldReply = "";
    outages++;
  }

  long violations() {
    return violations;
  }

  /** A receiver of bytes that hands each reply, with its delimiter, to {@code output}. */
  Input open(Wiring wiring, int address, Consumer<String> output) {
    return new Input(
        new LineReader(
            options.delimiter(),
            request -> {
              String reply =
                  wiring != Wiring.RS485 || request.isFor(address) ? serve(request, wiring) : "";
              if (!reply.isEmpty()) {
                output.accept(reply);
              }
            }));
  }

  /** On GPIB a reply ends when the controller has read it. */
  void replyWasRead() {
    busyUntil = now + lastPause;
  }

  private String serve(Request request, Wiring wiring) {
    boolean serial = wiring == Wiring.RS485 || wiring == Wiring.RS232;
    ChamberOptions.Protocol protocol =
        serial ? options.protocol() : ChamberOptions.Protocol.STANDARD;
    boolean triggered = protocol == ChamberOptions.Protocol.OLD_WITHOUT_ECHO;
    if (triggered && request.command().equals("G") && request.parameters().isEmpty()) {
      String reply = heldReply;
      heldReply = "";
      return reply.isEmpty() ? reply : sent(reply);
    }
    String end = options.delimiter().text();
    if (now - wireTime(request.line() + end) < busyUntil) {
      violations++;
    }
    lastPause = request.pause().toNanos();
    // Where no address belongs, the chamber reads one as the main command.
    boolean misplaced =
        !request.address().isEmpty()
            && (wiring == Wiring.ETHERNET
                || IntStream.rangeClosed(1, EspecSimulation.MAX_ADDRESS).noneMatch(request::isFor));
    String reply =
        interpreter.answer(
                misplaced ? new Request(request.line(), "", request.address(), "") : request, now)
            + end;
    if (protocol == ChamberOptions.Protocol.OLD_WITH_ECHO
        && request.isMonitor()
        && !reply.startsWith("NA:")) {
      reply = interpreter.acknowledgement(request) + end + reply;
    }
    if (triggered) {
      heldReply = reply;
      busyUntil = now + lastPause;
      return "";
    }
    return sent(reply);
  }

  private String sent(String reply) {
    busyUntil = now + wireTime(reply) + lastPause;
    return reply;
  }

  private long wireTime(String text) {
    return options.baud() == 0 ? 0 : text.length() * 10_000_000_000L / options.baud();
  }

  /** One host's bytes on their way into this chamber. */
  final class Input {
    private final LineReader reader;
    private long outagesSeen = outages;

    private Input(LineReader reader) {
      this.reader = reader;
    }

    void receive(byte next) {
      if (outagesSeen != outages || !isAwake()) {
        outagesSeen = outages;
        reader.clear();
      }
      if (isAwake()) {
        reader.receive(next);
      }
    }

    void clear() {
      reader.clear();
    }
  }
}
