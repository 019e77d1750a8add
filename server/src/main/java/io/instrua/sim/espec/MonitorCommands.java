package io.instrua.sim.espec;

import static io.instrua.sim.espec.Replies.counted;
import static io.instrua.sim.espec.Replies.fields;
import static io.instrua.sim.espec.Replies.onOff;
import static io.instrua.sim.espec.Replies.tenths;
import static io.instrua.sim.espec.Replies.whole;

import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** The commands of table 3.1. */
final class MonitorCommands {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);

  private final Controller controller;
  private final ChamberOptions options;
  private final ChamberModel model;
  private final Climate climate;
  private final ProgramQueries programs;

  MonitorCommands(Controller controller) {
    this.controller = controller;
    options = controller.options;
    model = controller.model;
    climate = controller.climate;
    programs = new ProgramQueries(controller);
  }

  String answer(String command, Parameters in, Report report) {
    String reply =
        switch (command) {
          case "ROM?" -> model.rom(!in.takeNewWord(",CONT") && in.takeNewWord(",DISP"));
          case "DATE?" -> Replies.date(controller.clock.toLocalDate());
          case "TIME?" -> TIME.format(controller.clock);
          case "SRQ?" -> controller.status.statusDigits();
          case "MASK?" -> controller.status.maskDigits();
          case "TIMERON?" -> counted(controller.timers.armed());
          case "TIMERUSE?" -> counted(controller.timers.defined());
          case "TIMERLIST?" -> controller.timers.list(in);
          case "ALARM?" -> counted(controller.alarms);
          case "KEYPROTECT?" -> onOff(controller.keysProtected);
          case "TYPE?" ->
              fields(
                  "T",
                  model.humidity() ? "T" : null,
                  controllerType(),
                  tenths(model.maxTemperature()));
          case "MODE?" -> report.mode().text(in.takeNewWord(",DETAIL"));
          case "MON?" -> overview(report.mode().text(in.takeNewWord(",DETAIL")));
          case "TEMP?" -> temperature(report.temperature());
          case "HUMI?" -> humidity(report.humidity());
          case "SET?" -> refrigerationSetting();
          case "REF?" -> refrigerators();
          case "RELAY?" -> counted(controller.timeSignalsOn());
          case "%?" -> heaters();
          case "CONSTANTSET?" -> constantSetting(in, report);
          case "PRGMMON?" -> programs.progress();
          case "PRGMSET?" -> programs.assignment();
          case "PRGMUSE?" -> programs.use(in);
          case "PRGMDATA?" -> programs.data(in, false);
          case "SYSTEMSET?" -> specimenOption(in);
          case "MONPTC?" -> specimenOverview(report);
          case "SETPTC?", "PTC?", "PRGMDATAPTC?" -> specimenControl(command, in);
          case "RUNPRGMMON?" -> programs.remoteProgress();
          case "RUNPRGM?" -> programs.remoteData();
          default -> throw new RefusedException(Refusal.COMMAND);
        };
    in.end();
    return options.has(Quirk.NO_SPACES) ? reply.replace(", ", ",").replace(". ", ".") : reply;
  }

  private String controllerType() {
    if (!model.oldSeries()) {
      return "P-200";
    }
    boolean hyphen = model.family() == ChamberModel.Family.BENCH_TOP;
    return hyphen != options.has(Quirk.OTHER_CONTROLLER_SPELLING) ? "S-2" : "S2";
  }

  private String overview(String mode) {
    String dry = options.has(Quirk.EMPTY_HUMIDITY_FIELD) ? "" : null;
    return fields(
        tenths(climate.temperature),
        model.humidity() ? whole(climate.humidity) : dry,
        mode,
        controller.alarms.size());
  }

  private String temperature(Target target) {
    return fields(
        tenths(climate.temperature),
        tenths(target.setpoint()),
        tenths(target.highLimit()),
        tenths(target.lowLimit()));
  }

  private String humidity(Target target) {
    Refusal.NOT_FITTED.unless(model.humidity());
    return fields(
        whole(climate.humidity),
        Replies.humiditySetpoint(target),
        whole(target.highLimit()),
        whole(target.lowLimit()));
  }

  private String refrigerationSetting() {
    Refusal.NO_REFRIGERATOR.unless(model.refrigerator());
    boolean blank = model.oldSeries() && controller.mode().isStopped();
    return "REF" + (blank ? Outputs.AUTOMATIC : controller.outputs().refrigeration());
  }

  private String refrigerators() {
    if (options.has(Quirk.TWO_REFRIGERATORS)) {
      return controller.isRefrigerating() ? "2, ON1, ON2" : "0, OFF1, OFF2";
    }
    return controller.isRefrigerating() ? "1, ON1" : "0";
  }

  private String heaters() {
    String heater = tenths(Climate.heaterOutput(controller.airTarget(), climate.temperature));
    String humidifier = tenths(Climate.heaterOutput(controller.moistureTarget(), climate.humidity));
    return model.humidity() ? fields(2, heater, humidifier) : fields(1, heater);
  }

  private String constantSetting(Parameters in, Report report) {
    if (in.take(",TEMP")) {
      return fields(tenths(report.constantTemperature().setpoint()), "ON");
    }
    if (in.takeHumidityWord(",HUMI")) {
      return fields(
          whole(report.constantHumidity().setpoint()),
          onOff(report.constantHumidity().controlled()));
    }
    if (in.take(",RELAY")) {
      return counted(controller.constantOutputs.timeSignals());
    }
    if (in.take(",PTC")) {
      Refusal.NOT_FITTED.unless(options.specimen().controls());
      return controller.specimen.reply(controller.specimen.isEnabled());
    }
    in.expect(",REF");
    Refusal.NO_REFRIGERATOR.unless(model.refrigerator());
    return switch (controller.constantOutputs.refrigeration()) {
      case 0 -> "OFF";
      case 1 -> "100";
      default -> "AUTO";
    };
  }

  private String specimenOption(Parameters in) {
    ChamberOptions.Specimen fitted = options.specimen();
    if (in.take(",PTS")) {
      return fitted.monitors() ? "MON" : "OFF";
    }
    if (!in.expect(",PTC").take("OPT")) {
      return onOff(fitted.controls());
    }
    String letters = (fitted.monitors() ? "M" : "") + (fitted.controls() ? "C" : "");
    return letters.isEmpty() ? "OFF" : letters;
  }

  private String specimenOverview(Report report) {
    Refusal.NOT_FITTED.unless(options.specimen() != ChamberOptions.Specimen.NONE);
    return fields(tenths(climate.specimen), overview(report.mode().text(false)));
  }

  private String specimenControl(String command, Parameters in) {
    Refusal.NOT_FITTED.unless(options.specimen().controls());
    return switch (command) {
      case "PTC?" -> controller.specimen.tuningReply();
      case "SETPTC?" ->
          controller.mode().isStopped()
              ? "OFF, OFF, OFF"
              : controller.specimen.reply(controller.controlsSpecimen());
      default -> programs.data(in, true);
    };
  }
}
