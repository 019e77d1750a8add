package io.instrua.runtime.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.Outcome;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.LongStream;

/**
 * What one command shows and remembers after a restart.
 *
 * @param lastId becomes both RequestId and AckId
 * @param outcome of the last request; unknown for as long as it is under way
 * @param idsLost whether ids are missing here because the file was damaged
 * @param earlierIds those that are still refused, in ascending order
 */
record Entry(long lastId, Outcome outcome, boolean idsLost, List<Long> earlierIds) {
  static final Entry FRESH = new Entry(0, Outcome.DONE, false, List.of());
  static final Entry LOST = new Entry(0, Outcome.DONE, true, List.of());

  private static final int LONGEST_MESSAGE = 1000;

  /** Such as {@code 9;0;false;1-5,8;}. Ids mostly count up, so runs keep the line short. */
  String encode() {
    var runs = new StringJoiner(",");
    int first = 0;
    for (int i = 0; i < earlierIds.size(); i++) {
      if (i + 1 == earlierIds.size() || earlierIds.get(i + 1) != earlierIds.get(i) + 1) {
        runs.add(earlierIds.get(first) + (i == first ? "" : "-" + earlierIds.get(i)));
        first = i + 1;
      }
    }
    String message = outcome.message();
    return String.join(
        ";",
        Long.toString(lastId),
        Long.toHexString(outcome.status().code()),
        Boolean.toString(idsLost),
        runs.toString(),
        URLEncoder.encode(
            message.substring(0, Math.min(message.length(), LONGEST_MESSAGE)), UTF_8));
  }

  /**
   * @throws IllegalArgumentException if {@link #encode} did not make the text
   */
  static Entry decode(String text) {
    String[] fields = text.split(";", -1);
    if (fields.length != 5) {
      throw new IllegalArgumentException("a line has " + fields.length + " fields");
    }
    List<Long> earlier = new ArrayList<>();
    for (String run : fields[3].isEmpty() ? new String[0] : fields[3].split(",", -1)) {
      String[] ends = run.split("-", 2);
      LongStream.rangeClosed(id(ends[0]), id(ends[ends.length - 1]))
          .limit(Ids.MOST - earlier.size())
          .forEach(earlier::add);
    }
    Status status = Status.ofCode(Long.parseLong(fields[1], 16)).orElse(Status.BAD_INTERNAL_ERROR);
    return new Entry(
        id(fields[0]),
        new Outcome(status, URLDecoder.decode(fields[4], UTF_8), Values.NONE),
        Boolean.parseBoolean(fields[2]),
        earlier);
  }

  private static long id(String text) {
    return Integer.toUnsignedLong(Integer.parseUnsignedInt(text));
  }
}
