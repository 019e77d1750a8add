package io.instrua.instrument.espec;

import io.instrua.instrument.espec.program.ProgramReport;
import io.instrua.link.Port;
import io.instrua.probe.Examination;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A chamber's part of the conformance report. {@code SRQ?} is left out, since it can clear. */
final class EspecReport {
  private record Monitor(String command, Function<String, Optional<?>> parser) {}

  private static final List<Monitor> MONITORS =
      List.of(
          new Monitor("ROM?,DISP", Replies::rom),
          new Monitor("MON?", Replies::monitor),
          new Monitor("MON?,DETAIL", Replies::monitor),
          new Monitor("TEMP?", Replies::temperature),
          new Monitor("HUMI?", Replies::humidity),
          new Monitor("CONSTANT SET?,TEMP", Replies::constantTemperature),
          new Monitor("CONSTANT SET?,HUMI", Replies::constantHumidity),
          new Monitor("CONSTANT SET?,REF", Replies::constantCooling),
          new Monitor("CONSTANT SET?,RELAY", Replies::numbers),
          new Monitor("ALARM?", Replies::numbers),
          new Monitor("%?", Replies::heaters),
          new Monitor("SET?", Replies::cooling),
          new Monitor("REF?", Replies::refrigerators),
          new Monitor("RELAY?", Replies::numbers),
          new Monitor("KEYPROTECT?", Replies::onOff),
          new Monitor("MASK?", Replies::bits),
          new Monitor("DATE?", Replies::date),
          new Monitor("TIME?", Replies::time),
          new Monitor("TIMER USE?", Replies::numbers),
          new Monitor("TIMER ON?", Replies::numbers),
          new Monitor("SYSTEM SET?,PTCOPT", Replies::specimenOption),
          new Monitor("MON PTC?", Replies::specimenTemperature),
          new Monitor("SET PTC?", Replies::specimenControl),
          new Monitor("PTC?", Replies::specimenParameters),
          new Monitor("PRGM MON?", ProgramReplies::position),
          new Monitor("PRGM SET?", ProgramReplies::heading),
          new Monitor("RUN PRGM MON?", ProgramReplies::remoteMinutesLeft),
          new Monitor("RUN PRGM?", ProgramReplies::remote));

  private EspecReport() {}

  static void write(Settings settings, Port port, Examination examination) {
    var chamber = new Chamber(port, settings.prefix(), settings.needsTrigger());
    port.onUnsolicited(Replies::isMonitorEcho);
    Optional<?> type = examination.ask(() -> chamber.monitor("TYPE?", Replies::type));
    Optional<?> rom = examination.ask(() -> chamber.monitor("ROM?", Replies::rom));
    if (type.isEmpty() && rom.isEmpty()) {
      return;
    }
    for (Monitor monitor : MONITORS) {
      examination.ask(
          () ->
              chamber.monitor(
                  monitor.command(), frame -> monitor.parser().apply(frame).map(value -> frame)));
    }
    ProgramReport.write(chamber::monitor, examination);
  }
}
