package io.instrua.sim.espec;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/** Turns a request into its reply, and keeps the record of what was asked and done. */
final class Interpreter {
  static final int MAX_RECORDED = 10_000;

  private static final Set<String> NEW_SERIES_ONLY =
      Set.of(
          "DATE?",
          "TIME?",
          "TIMERON?",
          "TIMERUSE?",
          "TIMERLIST?",
          "CONSTANTSET?",
          "PRGMSET?",
          "PRGMUSE?",
          "DATE",
          "TIME",
          "TIMERWRITE",
          "TIMERERASE",
          "TIMER");
  private static final Set<String> NEW_BENCH_TOP_ONLY =
      Set.of("SYSTEMSET?", "MONPTC?", "SETPTC?", "PTC?", "PRGMDATAPTC?", "TEMPPTC", "PTC");
  private static final Set<String> NEED_STORED_PROGRAMS =
      Set.of("PRGMMON?", "PRGMDATA?", "PRGMDATAWRITE", "PRGMERASE");

  private record Outdated(long until, Report report) {}

  final ProgramEditor editor;
  final Deque<Chamber.Exchange> exchanges = new ArrayDeque<>();
  final Deque<String> carriedOut = new ArrayDeque<>();

  private final Controller controller;
  private final ChamberOptions options;
  private final MonitorCommands monitors;
  private final SettingCommands settings;
  private final Deque<Outdated> outdated = new ArrayDeque<>();

  Interpreter(Controller controller) {
    this.controller = controller;
    options = controller.options;
    editor = new ProgramEditor(controller);
    monitors = new MonitorCommands(controller);
    settings = new SettingCommands(controller, editor);
  }

  /**
   * @param now real time in nanoseconds
   */
  String answer(Request request, long now) {
    String reply;
    try {
      reply = perform(request, now);
    } catch (RefusedException e) {
      reply = e.refusal().reply(options);
    }
    keep(exchanges, new Chamber.Exchange(request.text(), reply));
    return reply;
  }

  String acknowledgement(Request request) {
    return "OK:" + (options.has(Quirk.OK_WITHOUT_ADDRESS) ? request.text() : request.line());
  }

  void powerCycle() {
    editor.abandon();
    outdated.clear();
  }

  private String perform(Request request, long now) {
    Refusal.COMMAND.unless(knows(request.command()));
    if (request.concernsPrograms() && options.has(Quirk.REFUSES_SPACES_IN_PROGRAMS)) {
      Refusal.PARAMETER.unless(!request.line().contains(", ") && !request.line().contains(" ,"));
    }
    while (!outdated.isEmpty() && outdated.element().until() <= now) {
      outdated.remove();
    }
    var parameters = new Parameters(request.parameters(), options);
    Report present = Report.of(controller);
    if (request.isMonitor()) {
      return monitor(
          request, parameters, outdated.isEmpty() ? present : outdated.element().report());
    }
    settings.carryOut(request.command(), parameters);
    keep(carriedOut, request.command() + request.parameters());
    if (!present.equals(Report.of(controller))) {
      keep(outdated, new Outdated(now + options.reportLag().toNanos(), present));
    }
    return acknowledgement(request);
  }

  private String monitor(Request request, Parameters parameters, Report report) {
    Refusal.WRONG_STATE.unless(
        !editor.isEditing() || !options.has(Quirk.NO_MONITORING_DURING_EDIT));
    String reply = monitors.answer(request.command(), parameters, report);
    boolean clears =
        request.address().equals("01")
            || (request.isFor(1) && options.has(Quirk.ADDRESS_1_CLEARS_STATUS));
    if (clears && request.command().equals("SRQ?")) {
      controller.status.clear();
    }
    return reply;
  }

  private boolean knows(String command) {
    ChamberModel model = controller.model;
    if (NEW_BENCH_TOP_ONLY.contains(command)) {
      return !model.oldSeries() && model.family() == ChamberModel.Family.BENCH_TOP;
    }
    if (NEED_STORED_PROGRAMS.contains(command)) {
      return model.programs() > 0;
    }
    return !model.oldSeries() || !NEW_SERIES_ONLY.contains(command);
  }

  private static <T> void keep(Deque<T> recent, T entry) {
    if (recent.size() == MAX_RECORDED) {
      recent.remove();
    }
    recent.add(entry);
  }
}
