package io.instrua.sim.uio;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the command that a message names and runs it, or sets an error bit. */
final class CommandTable {
  static final int ANY_NUMBER = Integer.MAX_VALUE;
  private static final int MAX_LENGTH_788A = 100;
  private static final int MAX_LOGGED_LENGTH = 200;

  /** Carries out a command, or throws a {@link Refusal}. */
  interface Handler {
    void run(Parameters parameters, Host host);
  }

  private record Command(String name, Pattern header, int min, int max, Handler handler) {}

  private final List<Command> commands = new ArrayList<>();
  private final Recent<String> settings = new Recent<>();
  private final Recent<String> refusals = new Recent<>();
  private final Status status;
  private final int maxLength;

  CommandTable(UioOptions options, Status status) {
    this.status = status;
    maxLength = options.is788a() ? MAX_LENGTH_788A : MessageFramer.MAX_LENGTH;
  }

  /** Adds a command, written in the manual's notation, that takes so many parameters. */
  void add(String notation, int parameters, Handler handler) {
    add(notation, parameters, parameters, handler);
  }

  void add(String notation, int min, int max, Handler handler) {
    commands.add(
        new Command(Mnemonics.longForm(notation), Mnemonics.pattern(notation), min, max, handler));
  }

  void execute(String message, Host host) {
    try {
      run(message, host);
    } catch (Refusal refusal) {
      status.raise(refusal.bit());
      refusals.add(shortened(message) + " -> " + refusal.getMessage());
    }
  }

  List<String> settings() {
    return settings.list();
  }

  List<String> refusals() {
    return refusals.list();
  }

  private void run(String message, Host host) {
    if (message.length() > maxLength) {
      throw Refusal.syntax("longer than " + maxLength + " characters");
    }
    String[] parts = message.replaceFirst("^ +", "").split(" ", 2);
    Command command =
        commands.stream()
            .filter(candidate -> candidate.header().matcher(parts[0]).matches())
            .findFirst()
            .orElseThrow(() -> Refusal.syntax("no such command in this mode"));
    var parameters = Parameters.of(parts.length == 2 ? parts[1] : "");
    if (parameters.count() < command.min() || parameters.count() > command.max()) {
      throw Refusal.syntax("wrong number of parameters");
    }
    command.handler().run(parameters, host);
    if (!command.name().endsWith("?")) {
      String space = parameters.count() == 0 ? "" : " ";
      settings.add(shortened(command.name() + space + String.join(",", parameters.words())));
    }
  }

  private static String shortened(String text) {
    return text.length() > MAX_LOGGED_LENGTH ? text.substring(0, MAX_LOGGED_LENGTH) + "..." : text;
  }
}
