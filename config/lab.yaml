# yaml-language-server: $schema=instrua.schema.json
# A whole lab. docs/configuration.md explains the file; "instrua check" validates your copy.
server:
  # Only this machine can connect. To serve the plant, use 0.0.0.0 and give the name
  # by which clients reach this machine.
  bind: 127.0.0.1
  # hostnames: [gateway.lab.example]
  port: 4840
  # Certificates, users and history. For the systemd unit, use /var/lib/instrua.
  data: data
  # Clients need encryption and a login, unless a security section says otherwise.

lines:
  bus1: {serial: /dev/ttyUSB0, baud: 9600, framing: 8N1}

instruments:
  # Two chambers on one RS-485 line, and one on Ethernet.
  Chamber1: {type: espec, line: bus1, address: 1}
  Chamber2: {type: espec, line: bus1, address: 2, read-only: true}
  Chamber3:
    type: espec
    line: {tcp: "192.0.2.10:57732"}
    model: SH-662
    min-temperature: -60
    alarms:
      Temperature.Actual: {high: 130, hysteresis: 2, delay: 30s, severity: 800}

  Dio1:
    type: uio5144
    line: {tcp: "192.0.2.11:5000"}
    delimiter: LF
    labels: {Port0.Bit0: Warning lamp}

  Interlock1:
    type: tsuji-interlock
    line: {serial: /dev/ttyUSB1}
    labels: {Connector1.Contact01: Hutch door}
    alarms:
      Connector1.Contact01: {when: false, severity: 900}

  Box1:
    type: netbox
    line: {udp: "192.0.2.12:20000"}
    events: {port: 20001}
    labels: {DO1.State: Cooling valve}
