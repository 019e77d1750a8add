# Three NetBOX GK0580A units. The keys are described in docs/instruments/netbox.md.
instruments:
  # The usual set-up: polled over UDP, with events for the changes between two polls.
  Box1:
    type: netbox
    line: {udp: "192.0.2.12:20000"}
    # On the unit: event-mode 1 (Signal), event-ip this computer, event-port 20001.
    events: {port: 20001}
    # Only FULL events signed with this id count. It is a secret, so guard this file.
    machine-id: "change-me"
    labels:
      DI1.State: Pump running
      DO1.State: Cooling valve
    analog:
      # The LAN cannot read a range, so AI1.Volts needs it here: 6V, 12V, +-3V, +-6V or +-12V.
      AI1: {range: +-12V}
      # AI2.Scaled shows a 1 to 5 V transmitter as 0 to 10 bar.
      AI2: {range: 6V, volts: [1, 5], scaled: [0, 10], unit: bar}
      # AO1.Scaled takes 0 to 100 % for the counts 0 to 255.
      AO1: {scaled: [0, 100], unit: "%"}
    alarms:
      AI2.Scaled: {high: 8, severity: 700}
    # When a PLC stops changing Box1.Heartbeat, these outputs are set. See docs/failsafe.md.
    # failsafe:
    #   timeout: 5s
    #   write: {DO1.State: true, AO1.Scaled: 0}
    #   watchdog: 10s   # in case the server dies; needs the pattern 12222222 on the unit

  # Over TCP (ctl-tcp-enable 1 on the unit). Its events share Box1's port.
  Box2:
    type: netbox
    line: {tcp: "192.0.2.13:20000"}
    events: {port: 20001}
    poll: 250ms

  # RS-232C reaches all the unit's settings. Here it goes through a serial device server.
  # For a local port write `line: {serial: /dev/ttyUSB0}` and leave `protocol` out.
  Box3:
    type: netbox
    line: {tcp: "192.0.2.14:4001"}
    protocol: serial
