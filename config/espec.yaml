# ESPEC chambers. docs/instruments/espec.md explains every key.
lines:
  # Up to 16 chambers share one RS-485 line. Speed and framing are as set on their panels.
  bus1: {serial: /dev/ttyUSB0, baud: 9600, framing: 8N1}

instruments:
  # The series, humidity, refrigeration and specimen option are detected.
  Chamber1: {type: espec, line: bus1, address: 1}

  Chamber2:
    type: espec
    line: bus1
    address: 2
    # With protocol OLD on the panel:
    # protocol: old
    # echo-back: false
    # To stop it when a PLC stops changing Chamber2.Heartbeat (see docs/failsafe.md):
    # failsafe: {timeout: 2min, call: [Stop]}

  Chamber3:
    type: espec
    # The chamber's own Ethernet port takes no address.
    line: {tcp: "192.0.2.10:57732"}
    # On GPIB, give its GPIB address as well:
    # line: {prologix: {tcp: "192.0.2.14:1234"}}
    # address: 5

    # A chamber reports none of these. The two temperatures bound its setpoints.
    model: SH-662
    min-temperature: -60
    max-temperature: 150
    time-signals: 2

    # Each number becomes an alarm of its own; all others share one. These are made up:
    # take yours from the chamber's basic manual.
    alarm-texts:
      1: Temperature above the high limit
      7: {text: Humidifier short of water, severity: 500}
