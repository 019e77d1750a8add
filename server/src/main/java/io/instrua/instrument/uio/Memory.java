package io.instrua.instrument.uio;

import io.instrua.link.LinkException;
import io.instrua.link.Request;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The buffer memory. The unit drops what does not fit without a word, so all is read back. */
final class Memory {
  static final int WORDS = 512;
  static final int BLOCKS = 2;
  private static final int GRAIN = 16;

  private final DriverContext context;
  private final Session session;
  private final boolean binary;
  private List<Requests.Usage> blocks = Collections.nCopies(BLOCKS, Requests.Usage.NONE);
  private Requests.Totals totals = new Requests.Totals(0, WORDS);

  Memory(DriverContext context, Session session, UioSettings.MemoryFormat format) {
    this.context = context;
    this.session = session;
    this.binary = format == UioSettings.MemoryFormat.BINARY;
  }

  static List<Point<?>> points() {
    List<Point<?>> points = new ArrayList<>(List.of(PlayModel.ASSIGNED, PlayModel.FREE));
    PlayModel.BLOCKS.forEach(
        block -> points.addAll(List.of(block.size(), block.used(), block.free())));
    return points;
  }

  /** The other methods go by what this last found. */
  void poll() throws LinkException {
    totals = session.ask(Requests.MEMORY);
    context.publish(PlayModel.ASSIGNED, totals.assigned());
    context.publish(PlayModel.FREE, totals.free());
    List<Requests.Usage> found = new ArrayList<>();
    for (int block = 0; block < BLOCKS; block++) {
      Requests.Usage usage =
          isUnassigned() ? Requests.Usage.NONE : session.ask(Requests.usage(block));
      PlayModel.BlockNodes nodes = PlayModel.BLOCKS.get(block);
      context.publish(nodes.size(), usage.size());
      context.publish(nodes.used(), usage.used());
      context.publish(nodes.free(), usage.free());
      found.add(usage);
    }
    blocks = found;
  }

  boolean isUnassigned() {
    return totals.assigned() == 0;
  }

  Requests.Usage usage(int block) {
    return blocks.get(block);
  }

  /** How large a block could be if these were freed. */
  int roomWithout(List<Integer> freed) {
    return totals.free()
        + freed.stream().mapToInt(block -> (usage(block).size() + GRAIN - 1) / GRAIN * GRAIN).sum();
  }

  void free(int block) throws LinkException, Refusal {
    if (usage(block).size() > 0) {
      resize(block, 0);
    }
  }

  void assign(int block, int words) throws LinkException, Refusal {
    if (usage(block).size() > 0) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "Block " + block + " is already assigned. Free it first, with a size of 0");
    }
    if (words > totals.free()) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE, words + " words do not fit: " + totals.free() + " are free");
    }
    resize(block, words);
  }

  void replace(int block, List<Integer> words) throws LinkException, Refusal {
    requireRoom(block, words.size(), usage(block).size());
    session.set(Requests.emptyMemory(block), () -> reread(block).used() == 0);
    append(block, words);
  }

  void append(int block, List<Integer> words) throws LinkException, Refusal {
    requireRoom(block, words.size(), usage(block).free());
    int before = usage(block).used();
    for (Request<?> part : Requests.writeMemory(block, words, binary)) {
      session.set(part);
    }
    int used = reread(block).used();
    List<Integer> held = read(block);
    if (used != before + words.size()
        || held.size() != used
        || !held.subList(before, used).equals(words)) {
      throw new Refusal(
          Status.BAD_DATA_LOST,
          "Block " + block + " does not hold what was written. Is another host using the unit?");
    }
  }

  List<Integer> read(int block) throws LinkException, Refusal {
    if (usage(block).used() == 0) {
      return List.of();
    }
    if (binary) {
      session.set(Requests.readMemoryAsBlocks(block));
    }
    session.set(Requests.rewindMemory(block));
    List<Integer> words = session.ask(Requests.readMemory(block));
    // The manual does not say whether PLAY starts from the read pointer.
    session.set(Requests.rewindMemory(block));
    return words;
  }

  private void resize(int block, int words) throws LinkException, Refusal {
    session.set(Requests.assignMemory(block, words), () -> reread(block).size() == words);
  }

  private Requests.Usage reread(int block) throws LinkException {
    poll();
    return usage(block);
  }

  private void requireRoom(int block, int words, int room) throws Refusal {
    if (usage(block).size() == 0) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "Block " + block + " is not assigned. Call Memory.AssignBlock first");
    }
    if (words > room) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          words + " words do not fit: block " + block + " has room for " + room);
    }
  }
}
