package io.instrua.instrument.netbox;

import io.instrua.link.Endpoint;
import io.instrua.link.Port;
import io.instrua.probe.Examination;
import io.instrua.probe.Finding;
import io.instrua.probe.Guess;
import io.instrua.probe.Probe;
import io.instrua.probe.Talk;
import io.instrua.runtime.Plan;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Finds a unit by {@code hello}. Like any command that it takes, that feeds its watchdog. */
final class NetboxProbe implements Probe {
  private static final int CONTROL_PORT = 20_000;
  private static final Guess.Reach SERIAL =
      new Guess.Serial(List.of(9600, 19200, 38400, 4800, 2400, 1200));

  @Override
  public List<Guess> guesses() {
    return List.of(
        new Guess("LAN commands", new Guess.Udp(CONTROL_PORT), "", 1, talk -> greet(talk, false)),
        new Guess(
            "LAN commands",
            new Guess.Tcp(OptionalInt.of(CONTROL_PORT)),
            "",
            1,
            talk -> greet(talk, false)),
        new Guess("RS-232C commands", SERIAL, "\r\n", 1, talk -> greet(talk, true)));
  }

  @Override
  public String withoutSecrets(String text) {
    return Secrets.HIDE.apply(text);
  }

  @Override
  public void examine(Plan plan, Port port, Examination examination) {
    NetboxSettings settings = NetboxSettings.read(plan.settings(), plan.line());
    boolean serial = settings.isSerial();
    // The report shows a unit's streaming for itself, line by line.
    var unit = new Conversation(port, problem -> {}, settings);
    port.onUnsolicited(unit::tolerates);
    if (examination
        .ask(() -> unit.require("hello", words -> Hello.read(words, serial)))
        .isEmpty()) {
      return;
    }
    examination.ask(() -> unit.require("mix", words -> Snapshot.ofMix(words, !serial)));
    // On RS-232C only a command that also sets the watchdog reads it.
    if (!serial) {
      examination.ask(() -> new Watchdog(unit, plan.poll()).read());
    }
    for (Register register : serial ? SettingsTable.ON_SERIAL : SettingsTable.ON_LAN) {
      examination.ask(() -> unit.ask(register.query(), register::parse));
    }
  }

  private static List<Finding> greet(Talk talk, boolean serial) throws IOException {
    boolean deviceServer = serial && talk.endpoint() instanceof Endpoint.Tcp;
    return talk.ask(serial ? "hello" : "1 hello", line -> hello(line, serial)).stream()
        .map(Talk.Reply::value)
        .map(
            hello ->
                new Finding(
                    "Box1",
                    hello.model() + " " + hello.version() + ", MAC address " + hello.macAddress(),
                    deviceServer ? List.of("protocol: serial") : List.of()))
        .toList();
  }

  private static Optional<Hello> hello(String line, boolean serial) {
    return Words.read(
            line,
            words -> {
              Words.require(serial || words.next().equals("1"));
              Words.require(words.next().equalsIgnoreCase("hello"));
              return Hello.read(words, serial);
            })
        .filter(hello -> hello.model().equals("GK0580A"));
  }
}
