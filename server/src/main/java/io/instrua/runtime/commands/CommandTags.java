package io.instrua.runtime.commands;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.model.Command;
import io.instrua.model.Model;
import io.instrua.model.Role;
import io.instrua.runtime.Blueprint;
import io.instrua.runtime.Disk;
import io.instrua.runtime.Extension;
import io.instrua.runtime.Feature;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Gives each operator method with scalar arguments its tags under {@code Commands}. */
public final class CommandTags implements Extension {
  private final Disk disk;

  public CommandTags(Disk disk) {
    this.disk = disk;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of();
  }

  @Override
  public Optional<Feature> configure(Section settings, Blueprint blueprint, Model model) {
    List<Tags> all =
        model.commands().stream().filter(CommandTags::getsTags).map(Tags::new).toList();
    if (all.isEmpty()) {
      return Optional.empty();
    }
    Model.Builder nodes =
        Model.builder().group(Tags.ROOT, "The operator methods, for clients that only have tags.");
    all.forEach(tags -> tags.declare(nodes));
    return Optional.of(new Configured(nodes.build(), all, disk));
  }

  /** Alarms are acknowledged through tags of their own. */
  private static boolean getsTags(Command command) {
    return command.role() == Role.OPERATOR
        && !command.path().startsWith("Alarms.")
        && command.inputs().stream().noneMatch(input -> input.type().isArray());
  }

  private record Configured(Model model, List<Tags> all, Disk disk) implements Feature {
    @Override
    public Runnable attach(Instrument instrument) {
      var ledger = new Ledger(instrument, disk, all.stream().map(t -> t.command.path()).toList());
      var arguments = new Arguments(instrument);
      List<Handshake> handshakes = new ArrayList<>();
      for (Tags tags : all) {
        tags.arguments.forEach(arguments::take);
        var handshake = new Handshake(instrument, tags, arguments, ledger);
        handshake.show();
        instrument.handleDeferred(
            tags.requestId,
            (write, caller) -> handshake.request((Long) ((Operation.Write) write).value(), caller));
        handshakes.add(handshake);
      }
      Runnable stopListening = instrument.environment().attempts().listen(arguments::attempted);
      return () -> {
        handshakes.forEach(Handshake::close);
        stopListening.run();
        ledger.close();
      };
    }
  }
}
