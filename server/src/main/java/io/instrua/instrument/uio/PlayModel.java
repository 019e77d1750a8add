package io.instrua.instrument.uio;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.Command.Effect.READS;
import static io.instrua.model.Command.Effect.STARTS;
import static io.instrua.model.Command.Effect.STOPS;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.BYTE;
import static io.instrua.model.ValueType.INT32;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT16;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.model.Command;
import io.instrua.model.EventType;
import io.instrua.model.Field;
import io.instrua.model.Group;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.ValueType;
import java.util.List;
import java.util.stream.IntStream;

/** The nodes of PLAY and of the buffer memory that it plays from. */
final class PlayModel {
  /** The nodes of one block of the memory. */
  record BlockNodes(Group group, Point<Integer> size, Point<Integer> used, Point<Integer> free) {}

  static final Field<String> TARGET =
      Field.of(
          "Target", STRING, "An output: " + Target.NAMES + "; in 788A mode BIT0 to BIT7 or BYTE0.");
  static final Field<List<Integer>> VALUES =
      Field.of("Values", UINT16.arrayOf(Memory.WORDS), "The values in order.");
  static final Field<Long> INTERVAL =
      Field.of(
              "IntervalMs",
              UINT32,
              "How long each value lasts. In 788A mode the handshake sets the pace instead.")
          .within(Timing.SHORTEST_MS, Timing.LONGEST_MS);
  static final Field<Long> REPEAT =
      Field.of("Repeat", UINT32, "How often the values are played.").within(1, Timing.MOST_REPEATS);
  static final Field<Long> REPEAT_OR_FOREVER =
      Field.of("Repeat", UINT32, "How often the values are played; 0 is until they are stopped.")
          .within(0, Timing.MOST_REPEATS);
  static final Field<String> NAME = Field.of("Name", STRING, "One of Playback.Patterns.");
  static final Field<Integer> BLOCK =
      Field.of("Block", BYTE, "The memory block, 0 or 1.").within(0, Memory.BLOCKS - 1);
  static final Field<Integer> WORDS =
      Field.of("Words", UINT16, "The block's size; 0 frees it.").within(0, Memory.WORDS);
  static final Field<Integer> COUNT =
      Field.of("Count", UINT16, "How many words of the block make one round.")
          .within(1, Memory.WORDS);
  static final Field<Integer> ASSIGNED_BLOCK =
      Field.of("Block", INT32, "The memory block, or -1 if there is none.");

  static final Command PLAY =
      Command.of(
              "Play",
              OPERATOR,
              STARTS,
              "Loads values into the unit, which plays them on its own clock (:MEMORY, :PLAY, *TRG).")
          .taking(TARGET, VALUES, INTERVAL, REPEAT);
  static final Command PLAY_FOREVER =
      Command.of(
              "PlayForever",
              OPERATOR,
              STARTS,
              "As Play, but until Abort, even if the server stops (:PLAY:REPEAT 0).")
          .taking(TARGET, VALUES, INTERVAL);
  static final Command PLAY_PATTERN =
      Command.of(
              "PlayPattern",
              OPERATOR,
              STARTS,
              "Plays a pattern from the configuration (:MEMORY, :PLAY, *TRG).")
          .taking(NAME);
  static final Command ABORT =
      Command.of("Abort", OPERATOR, STOPS, "Ends all patterns, and sets no output (:ABORT).");

  static final Point<PlayState> STATE =
      Point.of(
              "Playback.State",
              ValueType.enumeration("UioPlayState", PlayState.class),
              "Running if any target plays, or else Standby if any waits for its trigger (:PLAY:STATE?).")
          .recorded();
  static final Point<Boolean> RUNNING =
      Point.of("Playback.Running", BOOLEAN, "Whether any target plays (:PLAY:STATE?).");
  static final Point<String> TARGETS =
      Point.of(
          "Playback.Targets",
          STRING,
          "The targets that play or wait, separated by commas (:PLAY:STATE?).");
  static final Point<String> PATTERNS =
      Point.of(
              "Playback.Patterns", STRING, "The names that PlayPattern takes, separated by commas.")
          .local("");
  static final Command ARM =
      Command.of(
              "Playback.Arm",
              OPERATOR,
              STARTS,
              "Has a target wait for a trigger, to play what a memory block holds (:PLAY:ASSIGN, :PLAY:START).")
          .taking(TARGET, BLOCK, COUNT, INTERVAL, REPEAT_OR_FOREVER);
  static final Command TRIGGER =
      Command.of("Playback.Trigger", OPERATOR, STARTS, "Starts all armed targets together (*TRG).");
  static final Command STOP_TARGET =
      Command.of(
              "Playback.StopTarget",
              OPERATOR,
              STOPS,
              "Ends one target's pattern (:PLAY:START with DISABLE).")
          .taking(TARGET);
  static final Command READ_SETTINGS =
      Command.of(
              "Playback.ReadSettings",
              OPERATOR,
              READS,
              "Reads how a target is set to play (:PLAY:ASSIGN?, :PLAY:CLOCK:LEVEL?, :PLAY:REPEAT?).")
          .taking(TARGET)
          .returning(ASSIGNED_BLOCK, COUNT, INTERVAL, REPEAT_OR_FOREVER);

  static final Field<Boolean> COMPLETED =
      Field.of(
          "Completed",
          BOOLEAN,
          "False if it was stopped, ended before its time, or was cut off by a restart.");
  static final EventType FINISHED =
      EventType.of("PlayFinishedEventType", 200, "A pattern has ended.", TARGET, COMPLETED);

  static final Point<Integer> ASSIGNED =
      Point.of("Memory.Assigned", UINT16, "The words in both blocks (:MEMORY?).");
  static final Point<Integer> FREE =
      Point.of(
          "Memory.Free",
          UINT16,
          "The words left for blocks, which take them in sixteens (:MEMORY?).");
  static final List<BlockNodes> BLOCKS =
      IntStream.range(0, Memory.BLOCKS).mapToObj(PlayModel::block).toList();
  static final Command ASSIGN_BLOCK =
      Command.of(
              "Memory.AssignBlock",
              OPERATOR,
              CHANGES,
              "Makes a block, or frees it. To change its size, free it first (:MEMORY:ASSIGN).")
          .taking(BLOCK, WORDS);
  static final Command WRITE_BLOCK =
      Command.of(
              "Memory.WriteBlock",
              OPERATOR,
              CHANGES,
              "Replaces what a block holds (:MEMORY:WRITE:INITIALIZE, :MEMORY:WRITE:NEXT).")
          .taking(BLOCK, VALUES);
  static final Command APPEND_BLOCK =
      Command.of(
              "Memory.AppendToBlock",
              OPERATOR,
              CHANGES,
              "Adds to what a block holds (:MEMORY:WRITE:NEXT).")
          .taking(BLOCK, VALUES);
  static final Command READ_BLOCK =
      Command.of(
              "Memory.ReadBlock",
              OPERATOR,
              CHANGES,
              "Reads what a block holds, and rewinds its read pointer (:MEMORY:READ:NEXT?).")
          .taking(BLOCK)
          .returning(VALUES);

  private PlayModel() {}

  static void addTo(Model.Builder model) {
    model
        .add(PLAY, PLAY_FOREVER, PLAY_PATTERN, ABORT)
        .group("Playback", "The patterns that the unit plays, and the single steps of PLAY.")
        .add(STATE, RUNNING, TARGETS, PATTERNS, ARM, TRIGGER, STOP_TARGET, READ_SETTINGS)
        .event(FINISHED)
        .group(
            "Memory",
            "The buffer memory: " + Memory.WORDS + " words for two blocks, lost at power-off.")
        .add(ASSIGNED, FREE, ASSIGN_BLOCK, WRITE_BLOCK, APPEND_BLOCK, READ_BLOCK);
    BLOCKS.forEach(block -> model.add(block.group, block.size, block.used, block.free));
  }

  private static BlockNodes block(int number) {
    String path = "Memory.Block" + number;
    return new BlockNodes(
        new Group(path, "Block " + number + " of the buffer memory."),
        Point.of(path + ".Size", UINT16, "The words assigned to the block (:MEMORY:ASSIGN?)."),
        Point.of(path + ".Used", UINT16, "The words written to the block (:MEMORY:ASSIGN?)."),
        Point.of(
            path + ".Free", UINT16, "The words that the block can still take (:MEMORY:ASSIGN?)."));
  }
}
