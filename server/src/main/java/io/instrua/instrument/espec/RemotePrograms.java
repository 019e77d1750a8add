package io.instrua.instrument.espec;

import io.instrua.link.LinkException;
import io.instrua.model.Field;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Starts remote programs, and shows the data of the last one. */
final class RemotePrograms {
  private final Chamber chamber;
  private final Tags tags;
  private final Query data;
  private List<Integer> lastSignals = List.of();

  RemotePrograms(Schedule schedule) {
    chamber = schedule.chamber();
    tags = schedule.tags();
    data = schedule.every(Schedule.Pace.SETTINGS, RemoteNodes.DATA, this::read);
  }

  void connected(Capabilities capabilities) {
    tags.lackUnless(
        capabilities.hasHumidity(),
        RemoteNodes.CONTROL_HUMIDITY,
        RemoteNodes.START_HUMIDITY,
        RemoteNodes.END_HUMIDITY);
    tags.lackUnless(capabilities.hasRefrigeration(), RemoteNodes.COOLING);
    tags.lackUnless(capabilities.timeSignals() > 0, RemoteNodes.SIGNALS);
  }

  /** A remote program has begun, perhaps on another host's command. */
  void begun() {
    data.afterLag();
  }

  void start(Values arguments, Cooling cooling, int signalBits) throws LinkException, Refusal {
    Capabilities capabilities = chamber.capabilities();
    var command = new StringBuilder("RUN PRGM,");
    command.append("TEMP").append(temperature(arguments, RemoteNodes.FROM_TEMPERATURE));
    command.append(" GOTEMP").append(temperature(arguments, RemoteNodes.TO_TEMPERATURE));
    command.append(humidity(arguments));
    command.append(" TIME").append(Words.hoursAndMinutes(arguments.get(RemoteNodes.DURATION)));
    String refrigeration = cooling.wordFor(capabilities);
    if (capabilities.hasRefrigeration()) {
      command.append(' ').append(refrigeration);
    }
    List<Integer> on =
        IntStream.rangeClosed(1, TimeSignals.MOST)
            .filter(n -> (signalBits & 1 << (n - 1)) != 0)
            .boxed()
            .toList();
    for (int number : on) {
      TimeSignals.require(tags, number);
    }
    List<Integer> off = inheritedSignals().stream().filter(n -> !on.contains(n)).toList();
    if (!on.isEmpty()) {
      command.append(" RELAYON,").append(Words.list(on, ","));
    }
    if (!off.isEmpty()) {
      command.append(" RELAYOFF,").append(Words.list(off, ","));
    }
    chamber.setTemperatures(command.toString());
    lastSignals = on;
    data.follow();
  }

  /**
   * The signals that a new remote program would take over from the last. Only these are switched
   * off, because the chamber refuses a command that names one that is not fitted.
   */
  private SortedSet<Integer> inheritedSignals() throws LinkException, Refusal {
    SortedSet<Integer> signals = new TreeSet<>(data.mayLag() ? lastSignals : List.of());
    try {
      signals.addAll(read().signals());
    } catch (Refusal refusal) {
      if (refusal.status() != Status.BAD_NOT_FOUND
          && refusal.status() != Status.BAD_INVALID_STATE) {
        throw refusal;
      }
      // There has been no remote program yet.
    }
    return signals;
  }

  private String temperature(Values arguments, Field<Double> field) throws Refusal {
    double value = Words.rounded(arguments.get(field), 1);
    chamber.capabilities().checkTemperature(field.name(), value);
    return Words.tenths(value);
  }

  private String humidity(Values arguments) throws Refusal {
    boolean fitted = chamber.capabilities().hasHumidity();
    if (!arguments.get(RemoteNodes.WITH_HUMIDITY)) {
      return fitted ? " HUMIOFF" : "";
    }
    if (!fitted) {
      throw new Refusal(
          Status.BAD_NOT_SUPPORTED,
          "This chamber has no humidity control, so ControlHumidity must be false");
    }
    return " HUMI"
        + Words.decimal(arguments.get(RemoteNodes.FROM_HUMIDITY), 0)
        + " GOHUMI"
        + Words.decimal(arguments.get(RemoteNodes.TO_HUMIDITY), 0);
  }

  private ProgramReplies.Remote read() throws LinkException, Refusal {
    ProgramReplies.Remote last = chamber.monitor("RUN PRGM?", ProgramReplies::remote);
    tags.show(RemoteNodes.START_TEMPERATURE, last.startTemperature());
    tags.show(RemoteNodes.END_TEMPERATURE, last.endTemperature());
    tags.show(RemoteNodes.CONTROL_HUMIDITY, last.startHumidity().isPresent());
    tags.showIfAny(RemoteNodes.START_HUMIDITY, last.startHumidity());
    tags.showIfAny(RemoteNodes.END_HUMIDITY, last.endHumidity());
    tags.show(RemoteNodes.MINUTES, last.minutes());
    tags.showIfAny(RemoteNodes.COOLING, last.cooling());
    tags.show(
        RemoteNodes.SIGNALS,
        last.signals().stream()
            .filter(n -> n >= 1 && n <= Short.SIZE)
            .reduce(0, (bits, n) -> bits | 1 << (n - 1)));
    return last;
  }
}
