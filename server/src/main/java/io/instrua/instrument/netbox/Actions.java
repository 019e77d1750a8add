package io.instrua.instrument.netbox;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.Role.ENGINEER;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BYTE;
import static io.instrua.model.ValueType.DOUBLE;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT16;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Unit;

/** The declarations of the methods on the instrument itself. */
final class Actions {
  static final Field<Integer> MASK =
      Field.of("Mask", BYTE, "The outputs to set; the lowest bit is DO1.");
  static final Field<Integer> STATES =
      Field.of("States", BYTE, "Their new states; the lowest bit is DO1.");
  static final Field<Integer> INPUT =
      Field.of("Channel", BYTE, "1 to 14.").within(1, Snapshot.INPUTS);
  static final Field<Long> COUNT =
      Field.of("Count", UINT32, "0 to 999,999,999.").within(0, Snapshot.MAX_COUNT);
  static final Field<Integer> OUTPUT =
      Field.of("Channel", BYTE, "1 to 8.").within(1, Snapshot.OUTPUTS);
  static final Field<Double> ON_TIME =
      Field.of("OnTime", DOUBLE, "In seconds; 0 takes do-moment-tm.")
          .measuredIn(Unit.SECOND, 0, 6553.5);
  static final Field<Double> OFF_TIME =
      Field.of("OffTime", DOUBLE, "In seconds; 0 takes do-moment-tm.")
          .measuredIn(Unit.SECOND, 0, 6553.5);
  static final Field<Integer> CYCLES = Field.of("Cycles", UINT16, "0 is for ever.");
  static final Field<String> FIRST_MESSAGE = Field.of("Message1", STRING, "Up to 40 characters.");
  static final Field<String> SECOND_MESSAGE = Field.of("Message2", STRING, "Up to 40 characters.");
  static final Field<String> ADDRESS = Field.of("Address", STRING, "Such as 192.0.2.12.");
  static final Field<String> NETMASK = Field.of("Netmask", STRING, "Such as 255.255.255.0.");
  static final Field<String> GATEWAY = Field.of("Gateway", STRING, "0.0.0.0 is none.");
  static final Field<Integer> PORT = Field.of("Port", UINT16, "0 switches the LAN commands off.");
  static final Field<Integer> BAUD =
      Field.of("Baud", UINT16, "1200, 2400, 4800, 9600, 19200 or 38400.");
  static final Field<String> FRAMING =
      Field.of("Framing", STRING, "Data bits, parity and stop bits, such as 8N1.");

  static final Command SET_OUTPUTS =
      Command.of(
              "SetOutputs",
              OPERATOR,
              CHANGES,
              "Sets several outputs at once, and leaves the others alone (dout).")
          .taking(MASK, STATES);
  static final Command PRESET_COUNTER =
      Command.of(
              "PresetCounter", OPERATOR, CHANGES, "Sets one input's counter (di-cnt-set, dcset).")
          .taking(INPUT, COUNT);
  static final Command CLEAR_COUNTERS =
      Command.of(
          "ClearCounters",
          OPERATOR,
          CHANGES,
          "Sets every counter to 0 (di-cnt-all0-reset, dcset).");
  static final Command SET_FLICKER =
      Command.of(
              "SetFlicker",
              OPERATOR,
              CHANGES,
              "Sets how a flicker output runs when it is next switched on (docnf). RS-232C only.")
          .taking(OUTPUT, ON_TIME, OFF_TIME, CYCLES);
  static final Command DISPLAY =
      Command.of(
              "Display",
              OPERATOR,
              CHANGES,
              "Sets both messages and shows them on the LCD (msglcd-set). LAN only.")
          .taking(FIRST_MESSAGE, SECOND_MESSAGE);
  static final Command SET_ADDRESS =
      Command.of(
              "SetAddress",
              ENGINEER,
              CHANGES,
              "Stores the address that the unit takes at its next start (ifconfig-set; ip, netmask, gateway).")
          .taking(ADDRESS, NETMASK, GATEWAY);
  static final Command SET_CONTROL_PORT =
      Command.of(
              "SetControlPort",
              ENGINEER,
              CHANGES,
              "Stores the port of the LAN commands (ctl-port). RS-232C only.")
          .taking(PORT);
  static final Command SET_SERIAL_PORT =
      Command.of(
              "SetSerialPort",
              ENGINEER,
              CHANGES,
              "Stores the speed and framing that the unit takes at its next start (rs-speed, rs-mode). RS-232C only.")
          .taking(BAUD, FRAMING);
  static final Command RESET =
      Command.of(
          "ResetUnit",
          ENGINEER,
          CHANGES,
          "Restarts the unit, which can switch its outputs (reset). RS-232C only.");

  static final Model MODEL =
      Model.builder()
          .add(
              SET_OUTPUTS,
              PRESET_COUNTER,
              CLEAR_COUNTERS,
              SET_FLICKER,
              DISPLAY,
              SET_ADDRESS,
              SET_CONTROL_PORT,
              SET_SERIAL_PORT,
              RESET)
          .build();

  private Actions() {}

  static void requireSerial(Conversation unit) throws Refusal {
    if (!unit.isSerial()) {
      throw new Refusal(Status.BAD_NOT_SUPPORTED, "The unit offers this only on RS-232C");
    }
  }
}
