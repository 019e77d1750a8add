package io.instrua.sim.netbox;

import java.util.EnumMap;
import java.util.Map;

/** The settings in EEPROM, and the copy in RAM by which the unit works. */
final class Settings {
  private final Map<Setting, String> stored = new EnumMap<>(Setting.class);
  private final Map<Setting, String> inForce = new EnumMap<>(Setting.class);

  String stored(Setting setting) {
    return stored.getOrDefault(setting, setting.factoryValue);
  }

  String text(Setting setting) {
    return inForce.getOrDefault(setting, setting.factoryValue);
  }

  int number(Setting setting) {
    return Integer.parseInt(text(setting));
  }

  boolean isOn(Setting setting) {
    return number(setting) != 0;
  }

  int digit(Setting mask, int channel) {
    return text(mask).charAt(channel) - '0';
  }

  /** One of the values of a setting that has several. */
  String part(Setting setting, int index) {
    return Arguments.of(text(setting)).word(index);
  }

  /** What follows every frame on LAN. */
  String delimiter() {
    return switch (number(Setting.FRAME_DATA_DELIM)) {
      case 1310 -> "\r\n";
      case 13 -> "\r";
      case 10 -> "\n";
      default -> "";
    };
  }

  void store(Setting setting, String value) {
    stored.put(setting, value);
    if (!setting.needsRestart()) {
      inForce.put(setting, value);
    }
  }

  void setUntilRestart(Setting setting, String value) {
    inForce.put(setting, value);
  }

  void boot() {
    inForce.clear();
    inForce.putAll(stored);
  }
}
