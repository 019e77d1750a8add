package io.instrua.sim.netbox;

import io.instrua.sim.wire.ControlWords;
import java.net.InetSocketAddress;
import java.util.List;

/** What a person at the keyboard can do to the unit. */
final class Controls {
  static final List<String> USAGE =
      List.of(
          "input CHANNEL on|off: close or open contact 1 to 14",
          "pulse CHANNEL [TIME]: close a contact for 100ms, or for the time given",
          "count CHANNEL VALUE: preset an input's counter",
          "analog CHANNEL VALUE: set analogue input 1 to 8, raw (0 to 65535) or as in 2.5V",
          "output CHANNEL on|off: switch output 1 to 8 as the unit's web page does",
          "set NAME [VALUE]: show or store a setting, named as on RS-232C",
          "events ADDRESS PORT: send events to this IPv4 address",
          "events off: send no events",
          "stream dins|dtins|dcins|ains: leave RS-232C streaming until the next restart",
          "lively on|off: let the inputs move by themselves",
          "reset: restart as the reset command does",
          "status: show the inputs and outputs");

  private Controls() {}

  static String run(NetboxSimulation unit, List<String> words) {
    if (words.get(0).equals("set") && words.size() >= 2) {
      return setting(unit, words.get(1), words.subList(2, words.size()));
    }
    return switch (words.get(0) + "/" + (words.size() - 1)) {
      case "input/2" -> {
        unit.setInput(channel(words, Inputs.CHANNELS), ControlWords.isOn(words.get(2)));
        yield "DI" + words.get(1) + " is " + words.get(2) + ".";
      }
      case "pulse/1", "pulse/2" -> {
        String width = words.size() == 3 ? words.get(2) : "100ms";
        unit.pulse(channel(words, Inputs.CHANNELS), ControlWords.duration(width));
        yield "DI" + words.get(1) + " is on for " + width + ".";
      }
      case "count/2" -> {
        int count = ControlWords.number(words.get(2), 0, Inputs.MAX_COUNT);
        unit.setCount(channel(words, Inputs.CHANNELS), count);
        yield "The counter of DI" + words.get(1) + " is " + count + ".";
      }
      case "analog/2" -> analog(unit, channel(words, AnalogInputs.CHANNELS), words.get(2));
      case "output/2" -> {
        unit.setOutput(channel(words, Outputs.DIGITAL), ControlWords.isOn(words.get(2)));
        yield "DO" + words.get(1) + " is " + words.get(2) + ".";
      }
      case "events/1" -> {
        if (!words.get(1).equals("off")) {
          throw ControlWords.misuse(words, USAGE);
        }
        unit.setSetting("event-mode", "0");
        yield "Events are off.";
      }
      case "events/2" -> {
        // Only digits and dots pass, so no name is looked up.
        String address = Setting.EVENT_IP.check(words.get(1)).word(0);
        int port = ControlWords.number(words.get(2), 1, 65_535);
        unit.setEventRecipient(new InetSocketAddress(address, port));
        yield "Events go to " + address + ":" + port + ".";
      }
      case "stream/1" -> {
        unit.startSerialStream(words.get(1));
        yield "RS-232C streams " + words.get(1) + ".";
      }
      case "lively/1" -> {
        boolean lively = ControlWords.isOn(words.get(1));
        unit.setLively(lively);
        yield lively ? "The inputs move by themselves." : "The inputs keep still.";
      }
      case "reset/0" -> {
        unit.reset();
        yield "Restarted.";
      }
      case "status/0" -> unit.status();
      default -> throw ControlWords.misuse(words, USAGE);
    };
  }

  private static String setting(NetboxSimulation unit, String name, List<String> value) {
    if (!value.isEmpty()) {
      unit.setSetting(name, String.join(" ", value));
    }
    String stored = unit.storedSetting(name);
    return stored.equals(unit.setting(name))
        ? name + " is " + stored + "."
        : name + " is " + unit.setting(name) + ", and " + stored + " after a restart.";
  }

  private static String analog(NetboxSimulation unit, int channel, String value) {
    if (value.matches("-?[0-9]{1,3}(\\.[0-9]{1,9})?[Vv]")) {
      unit.setAnalogVolts(channel, Double.parseDouble(value.substring(0, value.length() - 1)));
    } else {
      unit.setAnalogInput(channel, ControlWords.number(value, 0, AnalogInputs.MAX_RAW));
    }
    return "AI" + channel + " is at " + value + ".";
  }

  private static int channel(List<String> words, int channels) {
    return ControlWords.number(words.get(1), 1, channels);
  }
}
