package io.instrua.instrument.netbox;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Handlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Reads and changes the settings and messages that the unit's line can reach. */
final class UnitSettings {
  private static final Codec<Integer> BAUD = Codec.oneOf(1200, 2400, 4800, 9600, 19200, 38400);
  private static final Codec<String> FRAMING =
      Codec.shaped(Pattern.compile("[78][NOE][12]"), "a framing such as 8N1 or 7E2");

  private final DriverContext context;
  private final Conversation unit;
  private final List<Register> registers;
  private final List<Point<?>> unreachable;

  UnitSettings(DriverContext context, Conversation unit) {
    this.context = context;
    this.unit = unit;
    this.registers = unit.isSerial() ? SettingsTable.ON_SERIAL : SettingsTable.ON_LAN;
    this.unreachable = new ArrayList<>(SettingsTable.POINTS);
    registers.forEach(register -> unreachable.removeAll(register.points()));
  }

  /**
   * @param readIo shows the I/O anew, which a setting such as a range changes
   */
  void bind(Handlers handlers, SlowPolls polls, Runnable readIo) {
    for (Register register : registers) {
      boolean often = !unit.isSerial() || register.equals(SettingsTable.AI_RANGE);
      polls.add(
          Duration.ofSeconds(often ? 3 : 60),
          register.points(),
          Status.BAD_NOT_SUPPORTED,
          () -> register.read(unit, context));
      for (Setting<?> setting : register.settings()) {
        bindWrite(handlers, polls, register, setting, readIo);
      }
    }
    for (Point<?> point : unreachable) {
      if (point.writeRole() != null) {
        handlers.onWrite(
            point,
            value -> {
              throw new Refusal(Status.BAD_NOT_SUPPORTED, "This line cannot reach " + point.path());
            });
      }
    }
    handlers.onCall(
        Actions.DISPLAY, given -> change(polls, () -> display(given), "msg1-get", "msg2-get"));
    handlers.onCall(
        Actions.SET_ADDRESS,
        given ->
            change(polls, () -> setAddress(given), "ifconfig-get", "ip", "netmask", "gateway"));
    handlers.onCall(Actions.SET_SERIAL_PORT, this::setSerialPort);
    handlers.onCall(
        Actions.SET_CONTROL_PORT,
        given -> {
          Actions.requireSerial(unit);
          change(polls, () -> unit.set("ctl-port " + given.get(Actions.PORT)), "ctl-port");
        });
  }

  void start() {
    for (Point<?> point : unreachable) {
      if (point.equals(SettingsTable.MACHINE_NAME.point())) {
        context.setWritable(point, false);
      } else {
        context.withhold(point, Status.BAD_NOT_SUPPORTED);
      }
    }
  }

  private <T> void bindWrite(
      Handlers handlers, SlowPolls polls, Register register, Setting<T> setting, Runnable readIo) {
    if (setting.point().writeRole() != null) {
      handlers.onWrite(
          setting.point(),
          value -> {
            polls.change(
                List.of(setting.point()), () -> register.write(unit, context, setting, value));
            if (register.packed()) {
              readIo.run();
            }
          });
    }
  }

  private void display(Values given) throws LinkException, Refusal {
    if (unit.isSerial()) {
      throw new Refusal(Status.BAD_NOT_SUPPORTED, "The unit offers this only on LAN");
    }
    unit.set(
        "msglcd-set "
            + Codec.MESSAGE.encode(given.get(Actions.FIRST_MESSAGE))
            + " "
            + Codec.MESSAGE.encode(given.get(Actions.SECOND_MESSAGE)));
  }

  private void setAddress(Values given) throws LinkException, Refusal {
    String address = Codec.IP.encode(given.get(Actions.ADDRESS));
    String netmask = Codec.IP.encode(given.get(Actions.NETMASK));
    String gateway = Codec.IP.encode(given.get(Actions.GATEWAY));
    requireReachable(bits(address), bits(netmask));
    if (unit.isSerial()) {
      unit.set("ip " + address);
      unit.set("netmask " + netmask);
      unit.set("gateway " + gateway);
    } else {
      unit.set("ifconfig-set " + address + " " + netmask + " " + gateway);
    }
  }

  private static void requireReachable(int address, int netmask) throws Refusal {
    if (netmask == 0 || Integer.bitCount(netmask) + Integer.numberOfTrailingZeros(netmask) != 32) {
      throw new Refusal(Status.BAD_INVALID_ARGUMENT, "Netmask must be one such as 255.255.255.0");
    }
    int network = address >>> 24;
    int host = address & ~netmask;
    if (network == 0 || network == 127 || network >= 224 || host == 0 || host == ~netmask) {
      throw new Refusal(
          Status.BAD_INVALID_ARGUMENT, "No host could reach the unit at this address");
    }
  }

  private static int bits(String address) {
    return Arrays.stream(address.split("\\.", -1))
        .mapToInt(Integer::parseInt)
        .reduce(0, (high, octet) -> (high << 8) | octet);
  }

  private void setSerialPort(Values given) throws LinkException, Refusal {
    Actions.requireSerial(unit);
    String baud = BAUD.encode(given.get(Actions.BAUD));
    String framing = FRAMING.encode(given.get(Actions.FRAMING));
    unit.set("rs-speed " + baud);
    unit.set("rs-mode " + framing);
  }

  /** Sends the settings, and reads back with those of the queries that this line has. */
  private void change(SlowPolls polls, SlowPolls.Reading send, String... queries)
      throws LinkException, Refusal {
    List<Register> affected =
        registers.stream().filter(register -> List.of(queries).contains(register.query())).toList();
    polls.change(
        affected.stream().flatMap(register -> register.points().stream()).toList(),
        () -> {
          send.read();
          for (Register register : affected) {
            register.read(unit, context);
          }
        });
  }
}
