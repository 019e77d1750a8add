# One MCI UIO-5144ENB in server mode. See docs/instruments/uio5144.md.
instruments:
  Dio1:
    type: uio5144
    line: {tcp: "192.0.2.11:5000"}   # the address and port that you set on the unit
    delimiter: LF                    # CR, CRLF, EOT or LF, as on DIP switches 7 and 8
    poll: 100ms

    # Which ports are inputs is read from the unit. This example takes ports 3 and 4 to be.
    labels:
      Port0.Bit0: Warning lamp
      Port3.Bit0: Part sensor
      Port3.Bit1: Guard closed
    alarms:
      Port3.Bit1: {when: false, severity: 800, message: The guard is open}

    # Every input counts its rising edges, unless it or its port is named here.
    pulses:
      Port3.Bit1: falling
      Port4: none

    # PlayPattern takes these names.
    patterns:
      Blink: {target: BIT00, values: [1, 0], interval: 500ms, repeat: forever}
      Chase:
        target: BYTE1
        values: [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, 0]
        interval: 100ms
        repeat: 3

    # When a PLC stops changing Dio1.Heartbeat, patterns are aborted and these outputs are set.
    # See docs/failsafe.md.
    # failsafe:
    #   timeout: 5s
    #   write: {Port0.Bit0: true, Port1.Value: 0}
