package io.instrua.instrument.espec.program;

import io.instrua.instrument.espec.program.StoredProgramNodes.Slot;
import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.util.ArrayList;
import java.util.List;

/** The list of stored programs, and their names. */
public final class Directory {
  private final DriverContext context;
  private final Conversation chamber;
  private final Memory memory;
  private List<Integer> stored = List.of();

  Directory(DriverContext context, Conversation chamber, Memory memory) {
    this.context = context;
    this.chamber = chamber;
    this.memory = memory;
  }

  /** What {@link #readList} keeps fresh. */
  public static List<Point<?>> listPoints() {
    List<Point<?>> points = new ArrayList<>(List.of(StoredProgramNodes.COUNT));
    StoredProgramNodes.SLOTS.forEach(slot -> points.add(slot.stored()));
    return points;
  }

  /** What {@link #readName} keeps fresh. */
  public static List<Point<?>> namePoints(int program) {
    return slot(program).details();
  }

  /** The points of the numbers that this chamber does not have. */
  public static List<Point<?>> pointsBeyond(int programs) {
    return StoredProgramNodes.SLOTS.stream().skip(programs).<Point<?>>map(Slot::stored).toList();
  }

  public boolean isStored(int program) {
    return stored.contains(program);
  }

  /** Returns the numbers that are new in the list. */
  public List<Integer> readList() throws LinkException, Refusal {
    Capacity capacity = chamber.capacity();
    List<Integer> before = stored;
    if (capacity.isOldSeries()) {
      stored = memory.outline(new ProgramCommands(capacity, 1)).isEmpty() ? List.of() : List.of(1);
    } else {
      stored = memory.ask(ProgramCommands.LIST, DataReplies::list);
    }
    context.publish(StoredProgramNodes.COUNT, stored.size());
    List<Integer> added = new ArrayList<>();
    for (Slot slot : StoredProgramNodes.SLOTS.stream().limit(capacity.programs()).toList()) {
      context.publish(slot.stored(), isStored(slot.number()));
      if (isStored(slot.number()) && !before.contains(slot.number())) {
        added.add(slot.number());
      } else if (!isStored(slot.number()) && !capacity.isOldSeries()) {
        slot.details().forEach(point -> context.withhold(point, Status.BAD_STATE_NOT_ACTIVE));
      }
    }
    return added;
  }

  public void readName(int program) throws LinkException, Refusal {
    Slot slot = slot(program);
    String command = new ProgramCommands(chamber.capacity(), program).use();
    DataReplies.Use use = memory.ask(command, DataReplies::use);
    context.publish(slot.name(), use.name());
    use.written()
        .ifPresentOrElse(
            day -> context.publish(slot.date(), day.toString()),
            () -> context.withhold(slot.date(), Status.BAD_STATE_NOT_ACTIVE));
  }

  private static Slot slot(int program) {
    return StoredProgramNodes.SLOTS.get(program - 1);
  }
}
