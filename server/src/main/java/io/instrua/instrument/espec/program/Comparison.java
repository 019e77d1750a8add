package io.instrua.instrument.espec.program;

import io.instrua.config.Spelling;
import java.util.Map;
import java.util.Optional;

/** Holds a program that was read back against the one that was sent. */
final class Comparison {
  private Comparison() {}

  /** The first difference in words, apart from what the chamber was left to choose. */
  static Optional<String> difference(Program sent, Program stored) {
    if (sent.steps().size() != stored.steps().size()) {
      return Optional.of(
          "it has "
              + Notation.count(stored.steps().size(), "step")
              + ", not "
              + sent.steps().size());
    }
    for (int step = 1; step <= sent.steps().size(); step++) {
      for (Column column : Column.values()) {
        String wanted = ProgramWriter.cell(sent, step, column);
        String found = ProgramWriter.cell(stored, step, column);
        // The manual calls REF2 to REF8 manual in one place, and automatic in another.
        boolean automatic =
            column == Column.REFRIGERATION && wanted.matches("[2-8]") && found.equals("auto");
        if (!wanted.equals(found) && !automatic) {
          return Optional.of(differs(column.label() + " of step " + step, wanted, found));
        }
      }
    }
    Map<Setting, String> wantedRows = ProgramWriter.settings(sent);
    Map<Setting, String> foundRows = ProgramWriter.settings(stored);
    for (Setting setting : Setting.values()) {
      String wanted = wantedRows.getOrDefault(setting, "");
      String found = foundRows.getOrDefault(setting, "");
      boolean leftOpen =
          wanted.isEmpty()
              && setting != Setting.START_TEMPERATURE
              && setting != Setting.START_HUMIDITY;
      if (!leftOpen && !bare(wanted).equals(bare(found))) {
        return Optional.of(differs(setting.label(), wanted, found));
      }
    }
    return Optional.empty();
  }

  /** A chamber drops the spaces in a command, and so in a name. */
  private static String bare(String value) {
    return value.replaceFirst("^'", "").replace(" ", "");
  }

  private static String differs(String what, String wanted, String found) {
    return what + " is " + Spelling.quote(found) + ", not " + Spelling.quote(wanted);
  }
}
