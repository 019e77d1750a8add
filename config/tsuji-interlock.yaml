# A Tsuji interlock repeater. docs/instruments/tsuji-interlock.md explains every key.
instruments:
  Interlock1:
    type: tsuji-interlock
    line: {serial: /dev/ttyUSB1, baud: 9600, framing: 8N1}
    # Through a serial device server:
    # line: {tcp: "192.0.2.13:4001"}

    # Display names. NodeIds stay as they are.
    labels:
      Connector1.Contact01: Hutch door
      Connector1.Contact02: Cooling water
      Connector1.Contact03: Vacuum

    # A contact is true while it is closed. Those with an alarm take part in first-out.
    alarms:
      Connector1.Contact01: {when: false, severity: 900}
      Connector1.Contact02: {when: false, severity: 700}
      Connector1.Contact03: {when: false, severity: 700}

    # Frequency.Hertz = digits x factor x 10^exponent. Check it against the counter's display.
    frequency-scale: {factor: 0.001, exponent: positive}

    # The manual leaves these open. Open one known contact to check the first two.
    # first-contact: lowest-bit     # or highest-bit
    # closed-bit: 1                 # or 0
    # frequency-request: F          # or RF, or none
