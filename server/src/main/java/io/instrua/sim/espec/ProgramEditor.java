package io.instrua.sim.espec;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The commands that change stored programs. An edit takes effect only when it is ended. */
final class ProgramEditor {
  private final Controller controller;
  private @Nullable ProgramDraft draft;
  private int draftNumber;

  ProgramEditor(Controller controller) {
    this.controller = controller;
  }

  boolean isEditing() {
    return draft != null;
  }

  void abandon() {
    draft = null;
  }

  /** {@code PRGM DATA WRITE}. */
  void write(Parameters in) {
    boolean colon = in.expect(",PGM").take(":");
    Refusal.PARAMETER.unless(
        controller.model.oldSeries()
            ? colon
            : !(colon && controller.options.has(Quirk.REFUSES_PGM_COLON)));
    int number = in.programNumber();
    Refusal.OTHER_PROGRAM.unless(draft == null || number == draftNumber);
    if (in.take(",EDIT")) {
      frame(in, number, false);
    } else if (in.take(",OVERWRITE")) {
      frame(in, number, true);
    } else {
      openDraft(Refusal.DATA_WITHOUT_EDIT).write(in);
    }
  }

  /** {@code PRGM ERASE}. */
  void erase(Parameters in) {
    int number = in.last(in.expect(",").programInMemory());
    Refusal.NO_DATA.unless(controller.programs.containsKey(number));
    boolean followsAnother =
        controller.programs.entrySet().stream()
            .anyMatch(
                other -> other.getKey() != number && other.getValue().nextProgram() == number);
    Refusal.PROGRAM_IN_USE.unless(!followsAnother && !controller.isRunningOrReserved(number));
    controller.programs.remove(number);
  }

  private enum Frame {
    START,
    END,
    CANCEL
  }

  private void frame(Parameters in, int number, boolean overwriting) {
    Frame frame = in.last(in.oneOf(List.of(Frame.values())));
    if (draft != null && (frame == Frame.START || draft.isOverwriting() != overwriting)) {
      throw new RefusedException(
          draft.isOverwriting() ? Refusal.ALREADY_OVERWRITING : Refusal.ALREADY_EDITING);
    }
    if (frame == Frame.START) {
      Refusal.PROGRAM_IN_USE.unless(!controller.isRunningOrReserved(number));
      draft = new ProgramDraft(controller, number, overwriting);
      draftNumber = number;
      return;
    }
    ProgramDraft open = openDraft(overwriting ? Refusal.NOT_OVERWRITING : Refusal.NOT_EDITING);
    if (frame == Frame.END) {
      Refusal.PROGRAM_IN_USE.unless(!controller.isRunningOrReserved(number));
      controller.programs.put(number, open.finish());
    }
    abandon();
  }

  private ProgramDraft openDraft(Refusal otherwise) {
    return Optional.ofNullable(draft).orElseThrow(() -> new RefusedException(otherwise));
  }
}
