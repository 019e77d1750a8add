package io.instrua.instrument.uio;

import io.instrua.model.Command;
import io.instrua.model.Member;
import io.instrua.model.Point;
import io.instrua.model.Values;
import io.instrua.runtime.Actuators;
import io.instrua.runtime.Operation;
import io.instrua.runtime.SafeStep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** What moves which of the unit's 40 bits, for a failsafe. */
final class UioActuators implements Actuators {
  /** Moved by whatever starts a pattern, so that a failsafe that calls Abort holds them all. */
  private static final String PLAYBACK = "Playback";

  private static final Target ALL_BITS = new Target("all", 0, Layout.BITS);
  private static final Map<Point<?>, Target> LEVELS = levels();
  private static final Operation ABORT = new Operation.Call(PlayModel.ABORT, Values.NONE);
  private static final List<Command> PLAY_ON_TARGET =
      List.of(PlayModel.PLAY, PlayModel.PLAY_FOREVER, PlayModel.ARM);
  private static final List<Command> ON_ANY_BIT =
      List.of(PlayModel.TRIGGER, UioModel.RESET, UioModel.WRITE_DATA, UioModel.WRITE_STRING);

  private final UioSettings settings;

  UioActuators(UioSettings settings) {
    this.settings = settings;
  }

  @Override
  public List<Member> safeTargets() {
    List<Member> targets = new ArrayList<>(LEVELS.keySet());
    targets.add(PlayModel.ABORT);
    return targets;
  }

  @Override
  public Set<String> movedBy(Operation operation) {
    Set<String> moved = new HashSet<>();
    targetOf(operation).ifPresent(target -> moved.addAll(bitsOf(target)));
    if (operation.effect() == Command.Effect.STARTS || operation.equals(ABORT)) {
      moved.add(PLAYBACK);
    }
    return moved;
  }

  /** A pattern would overwrite the safe values, so Abort comes first. */
  @Override
  public List<SafeStep> steps(List<Operation> safe) {
    List<Target> held =
        safe.contains(ABORT)
            ? List.of(ALL_BITS)
            : safe.stream().flatMap(write -> targetOf(write).stream()).toList();
    List<SafeStep> steps = new ArrayList<>();
    steps.add(
        new SafeStep(
            ABORT,
            shown -> shown.of(PlayModel.TARGETS).filter(names -> spares(names, held)).isPresent()));
    for (Operation operation : safe) {
      if (operation instanceof Operation.Write write) {
        steps.add(SafeStep.of(write));
      }
    }
    return steps;
  }

  private static boolean spares(String playing, List<Target> held) {
    return Arrays.stream(playing.split(", ", -1))
        .flatMap(name -> named(name).stream())
        .noneMatch(target -> held.stream().anyMatch(target::overlaps));
  }

  private Optional<Target> targetOf(Operation operation) {
    if (!(operation instanceof Operation.Call call)) {
      return Optional.ofNullable(LEVELS.get(((Operation.Write) operation).target()));
    }
    Command command = call.target();
    if (command.equals(UioModel.OUTPUT)) {
      return named(call.arguments().get(UioModel.TARGET));
    }
    if (PLAY_ON_TARGET.contains(command)) {
      return named(call.arguments().get(PlayModel.TARGET));
    }
    if (command.equals(PlayModel.PLAY_PATTERN)) {
      String name = call.arguments().get(PlayModel.NAME).strip();
      return Optional.ofNullable(settings.patterns().get(name)).flatMap(p -> named(p.target()));
    }
    return ON_ANY_BIT.contains(command) ? Optional.of(ALL_BITS) : Optional.empty();
  }

  /** A name of 788A mode counts as every bit. One of neither mode is for the driver to refuse. */
  private static Optional<Target> named(String name) {
    return Target.parse(name).or(() -> Target.parseHandshakeOutput(name).map(any -> ALL_BITS));
  }

  private static List<String> bitsOf(Target target) {
    return IntStream.range(target.first(), target.first() + target.width())
        .mapToObj(Integer::toString)
        .toList();
  }

  private static Map<Point<?>, Target> levels() {
    Map<Point<?>, Target> levels = new LinkedHashMap<>();
    for (int port = 0; port < Layout.PORTS; port++) {
      UioModel.PortNodes nodes = UioModel.PORTS.get(port);
      levels.put(nodes.value(), Target.port(port));
      for (int bit = 0; bit < 8; bit++) {
        levels.put(nodes.bits().get(bit), Target.parse("BIT" + port + bit).orElseThrow());
      }
    }
    return levels;
  }
}
