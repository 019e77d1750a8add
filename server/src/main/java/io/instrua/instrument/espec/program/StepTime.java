package io.instrua.instrument.espec.program;

import io.instrua.config.Spelling;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a step's time in the forms that people type and spreadsheets save. */
final class StepTime {
  private static final Pattern CLOCK =
      Pattern.compile(
          "'?(?<before>午前|午後|오전|오후|上午|下午)? ?(?<h>\\d{1,9})"
              + "(?::|\\.(?=\\d\\d\\.\\d\\d$)| ?h ?|[時时])(?<m>\\d\\d)(?: ?min| ?m|分)?"
              + "(?:(?:[:.]|(?<=分))(?<s>\\d\\d(?:[.,]\\d{1,9})?)秒?)?(?: ?h| ?(?<after>[ap])\\.? ?m\\.?)?");
  private static final Pattern CLOCK_UNIT =
      Pattern.compile("(h+|hrs?|hours?)([:,/]?(m+|mins?|minutes?)(:(s+|sec|seconds?))?)?|");
  private static final BigDecimal SIXTY = BigDecimal.valueOf(60);

  /** A third of an hour is saved as 0.333, which is a little short of 20 minutes. */
  private static final BigDecimal SLACK_SECONDS = BigDecimal.valueOf(2);

  private StepTime() {}

  static int minutes(Cell cell, List<String> remarks) throws ProgramException {
    Matcher clock = CLOCK.matcher(cell.word());
    BigDecimal minutes = clock.matches() ? ofClock(cell, clock, remarks) : ofNumber(cell);
    if (minutes.signum() < 0 || minutes.doubleValue() > Step.LONGEST_MINUTES) {
      throw cell.outOfRange(cell.quoted() + " is out of range. Use 0:00 to 9999:59.");
    }
    return minutes.intValueExact();
  }

  private static BigDecimal ofClock(Cell cell, Matcher clock, List<String> remarks)
      throws ProgramException {
    if (!CLOCK_UNIT.matcher(cell.unit()).matches()) {
      throw cell.invalid(
          cell.quoted()
              + " looks like hours:minutes, but the heading gives the unit "
              + Spelling.quote(cell.unit())
              + ". Write hours:minutes under the heading Time.");
    }
    long hours = Long.parseLong(clock.group("h"));
    int minutes = Integer.parseInt(clock.group("m"));
    if (minutes > 59) {
      throw cell.outOfRange(cell.quoted() + " has more than 59 minutes. Write 1:30 for 90.");
    }
    if (clock.group("s") != null && !clock.group("s").matches("[0.,]+")) {
      throw notWholeMinutes(cell);
    }
    String half = clock.group("before") != null ? clock.group("before") : clock.group("after");
    if (half != null) {
      if (hours > 12) {
        throw unreadable(cell);
      }
      hours = hours % 12 + (half.matches("p|午後|오후|下午") ? 12 : 0);
      String read = Notation.time(hours * 60 + minutes);
      remarks.add(cell.remark("the time of day " + cell.quoted() + " is read as " + read + "."));
    }
    return BigDecimal.valueOf(hours * 60 + minutes);
  }

  private static BigDecimal ofNumber(Cell cell) throws ProgramException {
    Cell.Quantity quantity = cell.quantity().orElseThrow(() -> unreadable(cell));
    if (cell.text().matches("[1-9]\\d{0,2}[.,]\\d{3}(\\D.*)?")) {
      throw cell.invalid(cell.quoted() + " can be read in two ways. Write hours:minutes.");
    }
    int secondsEach =
        switch (quantity.unit().isEmpty() ? cell.unit() : quantity.unit()) {
          case "h", "hr", "hrs", "hour", "hours" -> 3600;
          case "m", "min", "mins", "minute", "minutes" -> 60;
          case "s", "sec", "second", "seconds" -> 1;
          default ->
              throw cell.invalid(
                  cell.quoted()
                      + " could be hours or minutes. Write hours:minutes, such as 0:30, or name"
                      + " the unit in the heading: Time (min).");
        };
    BigDecimal seconds = quantity.number().multiply(BigDecimal.valueOf(secondsEach));
    BigDecimal minutes = seconds.divide(SIXTY, 0, RoundingMode.HALF_UP);
    BigDecimal slack = secondsEach == 3600 ? SLACK_SECONDS : BigDecimal.ZERO;
    if (minutes.multiply(SIXTY).subtract(seconds).abs().compareTo(slack) > 0) {
      throw notWholeMinutes(cell);
    }
    return minutes;
  }

  private static ProgramException notWholeMinutes(Cell cell) {
    return cell.invalid(
        cell.quoted() + " is not a whole number of minutes. Write hours:minutes, such as 0:30.");
  }

  private static ProgramException unreadable(Cell cell) {
    return cell.invalid(
        "expected hours:minutes, such as 0:30, but found "
            + cell.quoted()
            + ". In a spreadsheet, give the column the format [h]:mm.");
  }
}
