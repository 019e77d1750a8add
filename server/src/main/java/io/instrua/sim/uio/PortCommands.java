package io.instrua.sim.uio;

import io.instrua.sim.uio.Handshake.Datum;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The INPUT and OUTPUT commands of both modes. */
final class PortCommands {
  private static final int MAX_COUNT = 1_000_000;
  private static final Pattern QUOTED = Pattern.compile("'([^']+)' *|\"([^\"]+)\" *");
  private static final Pattern CHARACTER = Pattern.compile("<([0-9A-F]{2})>|[ -;=-~]");

  private final boolean is788a;
  private final TargetNames names;
  private final Ports ports;
  private final Handshake handshake;
  private DataFormat inputFormat = DataFormat.DECIMAL;

  PortCommands(UioOptions options, Ports ports, Handshake handshake) {
    this.ports = ports;
    this.handshake = handshake;
    is788a = options.is788a();
    names = new TargetNames(options);
  }

  void addCommands(CommandTable table) {
    table.add(":INPut:FORMat", 1, (p, host) -> inputFormat = p.format(0).except(DataFormat.CODE));
    table.add(":INPut:FORMat?", 0, (p, host) -> host.reply(inputFormat));
    table.add(
        ":INPut:IOMode?",
        0,
        1,
        (p, host) ->
            host.reply(
                p.format(0)
                    .except(DataFormat.CODE)
                    .except(DataFormat.LOGICAL)
                    .write(ports.ioMode())));
    table.add(":OUTput?", 1, 2, this::readOutput);
    if (is788a) {
      table.add(":INPut[:DATA]?", 1, 2, this::inputSequence);
      table.add(":INPut:STRing?", 1, 2, this::inputString);
      table.add(":OUTput", 2, CommandTable.ANY_NUMBER, this::outputSequence);
      table.add(":OUTput:STRing", 2, this::outputString);
    } else {
      table.add(":INPut[:DATA]?", 1, this::input);
      table.add(":OUTput", 2, (p, host) -> output(p));
    }
  }

  void reset() {
    inputFormat = DataFormat.DECIMAL;
  }

  private void input(Parameters parameters, Host host) {
    Target target = ports.requireInput(names.input(parameters.word(0)));
    host.reply(0, inputFormat.write(ports.read(target), target));
  }

  private void output(Parameters parameters) {
    Target target = outputTarget(parameters);
    ports.write(target, parameters.value(1, target));
  }

  private void readOutput(Parameters parameters, Host host) {
    Target target = outputTarget(parameters);
    DataFormat format = parameters.format(1).except(DataFormat.CODE);
    if (target.kind() != Target.Kind.BIT) {
      format = format.except(DataFormat.LOGICAL);
    }
    host.reply(format.write(ports.read(target), target));
  }

  private void inputSequence(Parameters parameters, Host host) {
    Target target = names.input(parameters.word(0));
    collect(
        target,
        parameters,
        host,
        values -> {
          var fields = new ArrayList<>(List.of("0"));
          values.forEach(value -> fields.add(inputFormat.write(value, target)));
          host.replyAll(fields);
        });
  }

  /** Our manual lacks this command's section, so the reply mirrors {@code :OUTPUT:STRING}. */
  private void inputString(Parameters parameters, Host host) {
    collect(
        requireByte(names.input(parameters.word(0))),
        parameters,
        host,
        values ->
            host.reply(
                values.stream()
                    .map(PortCommands::escape)
                    .collect(Collectors.joining("", "\"", "\""))));
  }

  /** Takes values as they come, up to the count or EOD. They are lost if the host leaves. */
  private void collect(
      Target target, Parameters parameters, Host host, Consumer<List<Integer>> whenComplete) {
    int asked = parameters.count() == 1 ? 1 : parameters.number(1, 0, MAX_COUNT);
    int count = asked == 0 ? MAX_COUNT : asked;
    var values = new ArrayList<Integer>();
    host.await(
        () -> {
          for (Optional<Datum> in = handshake.input(); in.isPresent(); in = handshake.input()) {
            values.add(ports.read(target));
            if (in.get().endOfData() || values.size() == count) {
              whenComplete.accept(values);
              return true;
            }
          }
          return false;
        });
  }

  /** The unit outputs while it reads, so the values before a bad one do go out. */
  private void outputSequence(Parameters parameters, Host host) {
    Target target = outputTarget(parameters);
    String data = parameters.word(1);
    if (data.startsWith("#0") && data.length() > 2) {
      data.chars().skip(2).forEach(value -> send(target, value, host));
    } else if (data.equals("0") && parameters.count() > 2) {
      for (int index = 2; index < parameters.count(); index++) {
        send(target, parameters.value(index, target), host);
      }
    } else {
      throw Refusal.syntax("in 788A mode the data follow '0,' or '#0'");
    }
  }

  private void outputString(Parameters parameters, Host host) {
    Target target = requireByte(outputTarget(parameters));
    Matcher quoted = QUOTED.matcher(parameters.word(1));
    if (!quoted.matches()) {
      throw Refusal.syntax("a string is one or more characters in quotes");
    }
    String text = quoted.group(quoted.group(1) == null ? 2 : 1);
    Matcher character = CHARACTER.matcher(text);
    for (int at = 0; at < text.length(); at = character.end()) {
      if (!character.region(at, text.length()).lookingAt()) {
        throw Refusal.syntax("a string is ASCII, with control codes written as <0A>");
      }
      String code = character.group(1);
      send(target, code == null ? text.charAt(at) : Integer.parseInt(code, 16), host);
    }
  }

  private void send(Target target, int value, Host host) {
    if (value > target.maxValue()) {
      throw Refusal.execution("a bit is 0 or 1");
    }
    handshake.output(target, value);
    host.await(() -> handshake.waitingOutputs() == 0);
  }

  private Target outputTarget(Parameters parameters) {
    return ports.requireOutput(names.output(parameters.word(0)));
  }

  private static Target requireByte(Target target) {
    if (target.kind() != Target.Kind.BYTE) {
      throw Refusal.execution("a string needs a byte as its target");
    }
    return target;
  }

  private static String escape(int code) {
    boolean plain = code >= ' ' && code <= '~' && code != '"' && code != '<';
    return plain ? Character.toString(code) : String.format(Locale.ROOT, "<%02X>", code);
  }
}
