package io.instrua.instrument.uio;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.Role.OPERATOR;

import io.instrua.model.Command;
import io.instrua.model.Group;
import io.instrua.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The nodes of the status reporting system. */
final class StatusModel {
  /**
   * The four registers that watch some ports for edges.
   *
   * @param first the bit of the ports that is their bit 0
   * @param handshake whether they exist in 788A mode, or else in 5144 mode
   */
  record Watch(
      Group group,
      int first,
      boolean handshake,
      Register condition,
      Register transition,
      Register enable,
      Register event) {
    List<Register> registers() {
      return List.of(condition, transition, enable, event);
    }
  }

  /** REQ in the external registers. It is latched on its fall only, and has no transition bit. */
  static final int REQ = 6;

  private static final List<Register.Bit> SUMMARIES =
      List.of(
          new Register.Bit(0, "EXS", "an external status event, in 788A mode"),
          new Register.Bit(1, "WP0", "an event on port 0 or 1"),
          new Register.Bit(2, "WP1", "an event on port 2 or 3"),
          new Register.Bit(3, "WP2", "an event on port 4"),
          new Register.Bit(4, "MAV", "a reply is waiting"),
          new Register.Bit(5, "ESB", "an enabled standard event"),
          new Register.Bit(6, "MSS", "any of the other bits that is enabled"));
  private static final List<Register.Bit> EVENTS =
      List.of(
          new Register.Bit(0, "OPC", "operation complete"),
          new Register.Bit(1, "RQC", "request control, which this unit never does"),
          new Register.Bit(2, "QYE", "query error, which this unit never reports"),
          new Register.Bit(3, "DDE", "the ROM or RAM check failed at power-on"),
          new Register.Bit(4, "EXE", "a command could not be carried out"),
          new Register.Bit(5, "CME", "a command was not understood"),
          new Register.Bit(6, "URQ", "user request, which this unit never reports"),
          new Register.Bit(7, "PON", "the power came on"));

  static final Register STATUS_BYTE =
      Register.of("Status.StatusByte", "*STB", Register.Use.SHOWS, "The status byte", SUMMARIES);
  static final Register SERVICE_REQUEST_ENABLE =
      Register.of(
          "Status.ServiceRequestEnable",
          "*SRE",
          Register.Use.SETS,
          "The bits of the status byte that set MSS",
          SUMMARIES.subList(0, 6));
  static final Register STANDARD_EVENT =
      Register.of(
          "Status.StandardEvent",
          "*ESR",
          Register.Use.LATCHES,
          "The standard event status register",
          EVENTS);
  static final Register STANDARD_EVENT_ENABLE =
      Register.of(
          "Status.StandardEventEnable",
          "*ESE",
          Register.Use.SETS,
          "The standard events that set ESB",
          EVENTS);

  static final List<Watch> WATCHES = List.of(ports(0), ports(1), ports(2), external());

  static final Command CLEAR =
      Command.of(
          "Status.Clear",
          OPERATOR,
          CHANGES,
          "Clears the event registers, as *CLS would, but by reading them so that no pulse is lost.");
  static final Command SIGNAL_COMPLETION =
      Command.of(
          "Status.SignalCompletion",
          OPERATOR,
          CHANGES,
          "Has the unit set Status.StandardEvent.OPC when its present work is done (*OPC).");

  private StatusModel() {}

  static void addTo(Model.Builder model) {
    model.group("Status", "The unit's IEEE 488.2 status registers.").add(CLEAR, SIGNAL_COMPLETION);
    for (Register register :
        List.of(STATUS_BYTE, SERVICE_REQUEST_ENABLE, STANDARD_EVENT, STANDARD_EVENT_ENABLE)) {
      model.add(register.group()).add(register.points());
    }
    for (Watch watch : WATCHES) {
      model.add(watch.group);
      watch.registers().forEach(register -> model.add(register.group()).add(register.points()));
    }
  }

  private static Watch ports(int number) {
    int first = 16 * number;
    List<Register.Bit> bits =
        IntStream.range(first, Math.min(first + 16, Layout.BITS))
            .mapToObj(
                bit ->
                    new Register.Bit(
                        bit - first,
                        "Bit" + bit / 8 + bit % 8,
                        "for bit " + bit % 8 + " of port " + bit / 8))
            .toList();
    String ports = bits.size() > 8 ? "ports " + 2 * number + " and " + (2 * number + 1) : "port 4";
    var group =
        new Group("Status.WPort" + number, "The status registers of " + ports + ", in 5144 mode.");
    return watch(group, ":STATUS:WPORT" + number, first, false, bits);
  }

  private static Watch external() {
    List<Register.Bit> bits = new ArrayList<>();
    for (int bit = 0; bit < 8; bit++) {
      String name = bit == REQ ? "REQ" : "ST" + (bit + 1);
      bits.add(new Register.Bit(bit, name, "for the signal " + name));
    }
    var group = new Group("Status.External", "The status registers of port 4, in 788A mode.");
    return watch(group, ":STATUS:EXTERNAL", 32, true, bits);
  }

  private static Watch watch(
      Group group, String header, int first, boolean handshake, List<Register.Bit> bits) {
    String path = group.path();
    List<Register.Bit> choosable =
        bits.stream().filter(bit -> !handshake || bit.position() != REQ).toList();
    return new Watch(
        group,
        first,
        handshake,
        Register.of(
            path + ".Condition",
            header + ":CONDITION",
            Register.Use.SHOWS,
            "The signals as they are now",
            bits),
        Register.of(
            path + ".Transition",
            header + ":TRANSITION",
            Register.Use.SETS,
            "The edge to latch: 1 is low to high, 0 high to low",
            choosable),
        Register.of(
            path + ".Enable",
            header + ":ENABLE",
            Register.Use.SETS,
            "The signals whose edges are latched",
            bits),
        Register.of(
            path + ".Event",
            header + ":EVENT",
            Register.Use.LATCHES,
            "The signals that had their edge",
            bits));
  }
}
