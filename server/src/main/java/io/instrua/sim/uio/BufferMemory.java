package io.instrua.sim.uio;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The two blocks of buffer memory, and the MEMORY commands. */
final class BufferMemory {
  private static final int WORDS = 512;
  private static final int PAGE = 16;
  private static final int MAX_COUNT = 1_000_000;

  /** One block. It is unassigned while its capacity is 0. */
  static final class Block {
    final int number;
    final List<Integer> words = new ArrayList<>();
    int capacity;
    private int readPointer;
    private DataFormat format = DataFormat.DECIMAL;

    Block(int number) {
      this.number = number;
    }

    private void erase() {
      words.clear();
      readPointer = 0;
    }

    private int pages() {
      return (capacity + PAGE - 1) / PAGE;
    }
  }

  private final List<Block> blocks = List.of(new Block(0), new Block(1));

  void addCommands(CommandTable table, Player player) {
    table.add(":MEMory?", 0, (p, host) -> host.reply(assignedWords(), freeWords()));
    table.add(":MEMory:ASSign", 2, (p, host) -> assign(p, player));
    table.add(
        ":MEMory:ASSign?",
        1,
        (p, host) -> {
          Block block = block(p, 0);
          host.reply(block.capacity, block.words.size(), block.capacity - block.words.size());
        });
    table.add(":MEMory:WRITe:INITialize", 1, (p, host) -> notPlaying(p, player).erase());
    table.add(
        ":MEMory:WRITe[:NEXT]",
        2,
        CommandTable.ANY_NUMBER,
        (p, host) -> write(data(p), notPlaying(p, player)));
    table.add(":MEMory:READ:INITialize", 1, (p, host) -> notPlaying(p, player).readPointer = 0);
    table.add(
        ":MEMory:READ[:NEXT]?",
        2,
        (p, host) -> read(notPlaying(p, player), p.number(1, 0, MAX_COUNT), host));
    table.add(
        ":MEMory:READ:FORMat",
        2,
        (p, host) -> block(p, 0).format = p.format(1).except(DataFormat.LOGICAL));
    table.add(":MEMory:READ:FORMat?", 1, (p, host) -> host.reply(block(p, 0).format));
  }

  Block block(Parameters parameters, int index) {
    return blocks.get(parameters.number(index, 0, 1));
  }

  List<Integer> contents(int block) {
    return List.copyOf(blocks.get(block).words);
  }

  void powerOn() {
    for (Block block : blocks) {
      block.erase();
      block.capacity = 0;
      block.format = DataFormat.DECIMAL;
    }
  }

  private Block notPlaying(Parameters parameters, Player player) {
    Block block = block(parameters, 0);
    if (player.stateOf(block) == PlayState.RUNNING) {
      throw Refusal.execution("the block is being played");
    }
    return block;
  }

  private void assign(Parameters parameters, Player player) {
    Block block = block(parameters, 0);
    int capacity = parameters.number(1, 0, freeWords());
    if (player.stateOf(block) != PlayState.IDLE) {
      throw Refusal.execution("the block is armed or being played");
    }
    if (capacity != 0 && block.capacity != 0) {
      throw Refusal.execution("the block is assigned already");
    }
    block.capacity = capacity;
    block.erase();
    player.release(block);
  }

  private static void write(List<Integer> data, Block block) {
    if (block.capacity == 0) {
      throw Refusal.execution("the block is not assigned");
    }
    // What does not fit is dropped, and no error says so.
    data.stream().limit(block.capacity - block.words.size()).forEach(block.words::add);
  }

  private static List<Integer> data(Parameters parameters) {
    if (parameters.word(1).matches("(?s)#\\d.*")) {
      return binaryData(parameters.word(1));
    }
    if (parameters.number(1, 0, MAX_COUNT) != parameters.count() - 2) {
      throw Refusal.syntax("the count differs from the number of values");
    }
    return IntStream.range(2, parameters.count())
        .mapToObj(index -> parameters.number(index, 0, 0xFFFF))
        .toList();
  }

  private static List<Integer> binaryData(String block) {
    int start = 2 + block.charAt(1) - '0';
    int length = block.length() - start;
    if (length < 0 || length % 2 != 0 || !block.substring(2, start).matches("0*" + length)) {
      throw Refusal.syntax("a block states its length in bytes, which must be even");
    }
    return IntStream.range(0, length / 2)
        .mapToObj(i -> block.charAt(start + 2 * i) << 8 | block.charAt(start + 2 * i + 1))
        .toList();
  }

  private static void read(Block block, int wanted, Host host) {
    int unread = block.words.size() - block.readPointer;
    int count = wanted == 0 ? unread : Math.min(wanted, unread);
    List<String> fields =
        block.words.stream()
            .skip(block.readPointer)
            .limit(count)
            .map(block.format::write)
            .collect(Collectors.toCollection(ArrayList::new));
    block.readPointer += count;
    if (block.format == DataFormat.CODE) {
      String length = Integer.toString(2 * count);
      host.reply("#" + length.length() + length + String.join("", fields));
    } else {
      fields.add(0, Integer.toString(count));
      host.replyAll(fields);
    }
  }

  private int assignedWords() {
    return blocks.stream().mapToInt(block -> block.capacity).sum();
  }

  private int freeWords() {
    return WORDS - PAGE * blocks.stream().mapToInt(Block::pages).sum();
  }
}
