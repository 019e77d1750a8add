package io.instrua.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.instrument.netbox.NetboxKind;
import io.instrua.runtime.Bench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsProvider;
import org.junit.jupiter.params.support.ParameterDeclarations;

/** Where each target starts: examples from the makers' manuals and from config/. */
final class Seeds implements ArgumentsProvider {
  private static final Path CONFIG = Path.of("..", "config");
  private static final String FULL_EVENT =
      "@GK0580A MyCpuName 0002 EVT 10100000000000 01010000000000 12 34 0 0 0 0 0 0 0 0 0 0 0 0"
          + " 01000000 w-u----- 111 0 0 0 0 0 0 222 133 144 we NULL sysrsv H 120.000"
          + " 192.168.0.200 0004b9000000 e77bf523c02c643f438de37cc29ceade";
  private static final String BINARY_EVENT = "23314500 01000000 12000000 0200 0100 0000 ff0f 00";
  private static final String EXTRAS =
      """
      server: {bind: 127.0.0.1, hostnames: [lab.example], security: {}}
      history: {max-age: 400d, max-size: 2GB}
      lines:
        bus: {vxi11: 192.0.2.20}
      instruments:
        Box1: &box
          type: netbox
          line: {udp: "192.0.2.12:20000"}
          failsafe: {timeout: 5s, write: {DO1.State: false, AO1.Raw: 0}, watchdog: 10s}
          history: {AI1.Raw: {deadband: 2}, Link: off}
        Box2: {<<: *box, line: {tcp: "192.0.2.13:20000"}}
        Chamber1: {type: espec, line: bus, address: 1, failsafe: {timeout: 2min, call: [Stop]}}
      """;
  private static final String USERS =
      """
      format: 1
      users:
        'anna':
          role: operator
          instruments: {'Chamber1': engineer}
          password: '$argon2id$v=19$m=19456,t=2,p=1$%s$%s'
          certificate: 'ab01'
      """
          .formatted("A".repeat(22), "A".repeat(43));

  /**
   * The fuzzer also gets one seed for each kind of exchange that a driver has with its simulator.
   */
  @Override
  public Stream<Arguments> provideArguments(
      ParameterDeclarations parameters, ExtensionContext context) throws IOException {
    String target = context.getRequiredTestMethod().getName();
    List<String> seeds = new ArrayList<>(of(target));
    switch (target) {
      case "espec" -> seeds.addAll(exchanges(Setup.ESPEC));
      case "uio" -> seeds.addAll(exchanges(Setup.UIO));
      case "interlock" -> seeds.addAll(exchanges(Setup.INTERLOCK));
      case "netbox" -> seeds.addAll(exchanges(Setup.NETBOX));
      case "state" -> Guard.run(folder -> seeds.addAll(StateRun.restart("", folder)));
      default -> {}
    }
    return seeds.stream().map(seed -> Arguments.of((Object) Input.bytes(seed)));
  }

  static List<String> of(String target) throws IOException {
    return switch (target) {
      case "espec" ->
          List.of(
              records("0", swap("MON?", "23.0, 85, CONSTANT, 0\r\n"), "!StoredPrograms.Write"),
              records("2", swap("TEMP?", "23.0, 85.0, 105.0, -45.0\r\n")));
      case "uio" -> List.of(records("0", swap("*IDN?", "MCI-ENG, UIO-5144EN, 000000, REV1. 10\n")));
      case "interlock" ->
          List.of(records("0", ">Q002800A5A000FFF\rQF7654321/0\r", swap("F\r", "F1234567/3\r")));
      case "netbox" -> List.of("0", "1", records("2", ">ERR 100 InvalidCommand\r\n"), "3");
      case "netboxEvents" ->
          List.of(
              records("0", ">" + FULL_EVENT, ">0003 RST 10000000000000 1 2 0 0 0 0 0 0 150.000"),
              records("0", ">" + hex(BINARY_EVENT), ">0002 EVT2 10000000000000 1 2 150.000\r\n"),
              records("1", ">" + FULL_EVENT));
      case "prologix" -> List.of(records("AR488 GPIB controller\r\n", "2987\r\n", "23.0\r\n"));
      case "vxi11" ->
          List.of(
              records(
                  rpc(1, "00000400"),
                  rpc(1, "00000000 00000007 00000000 00000400"),
                  rpc(2, "00000000"),
                  rpc(3, "00000000 00000006"),
                  rpc(4, "00000000 00000000 00000002 32330000"),
                  rpc(5, "00000000 00000004 00000004 2e300d0a")));
      case "program" ->
          with(
              files(CONFIG.resolve("programs"), ".csv"),
              "sep=;\r\nTemp (C);\"Time [min]\";Ramp;Note\r\n-40,5;90;WAHR;x\r\n25;1h 30min;;\r\n");
      case "configuration" -> with(files(CONFIG, ".yaml"), EXTRAS);
      case "users" -> List.of(USERS);
      case "state" ->
          List.of(
              "failsafe.txt\nDISARMED\n7",
              "commands.txt\nFailsafe.Reset 9;0;false;1-5,8;Done",
              "first-out.yaml\nstanding: []\nfirst: [Connector1.Contact01]\n"
                  + "time: 2026-03-01T08:00:00Z\nuncertain: false");
      default -> throw new IllegalArgumentException("No seeds for " + target);
    };
  }

  private static List<String> exchanges(List<Setup> setups) {
    Map<String, String> byKind = new LinkedHashMap<>();
    for (Setup setup : setups) {
      String number = Integer.toString(setups.indexOf(setup));
      var cause = new StringBuilder();
      BiConsumer<String, String> witness =
          (request, reply) -> {
            String id = request.substring(0, request.indexOf(' ') + 1);
            boolean numbered = setup.kind() instanceof NetboxKind && setup.line() != Bench.SERIAL;
            String seed =
                numbered
                    ? swap(
                        request.substring(id.length()), reply.replace(id, Input.FIRST_WORD + " "))
                    : swap(request, reply);
            String kind = request.substring(numbered ? id.length() : 0).replaceAll("[0-9]", "");
            byKind.putIfAbsent(number + kind, records(number, seed, cause.toString()));
          };
      Guard.run(
          folder -> {
            try (var run = new DriverRun(setup, folder, witness)) {
              run.connect();
              for (String path : run.operations().toList()) {
                cause.replace(0, cause.length(), "!" + path);
                run.operate(path);
                run.settle();
              }
            }
          });
    }
    return List.copyOf(byKind.values());
  }

  private static String records(String... records) {
    return String.join(Input.RECORD, records);
  }

  private static String swap(String request, String reply) {
    return "0" + request + Input.REPLY + reply;
  }

  /** An accepted reply, after RFC 5531. */
  private static String rpc(int id, String results) {
    String reply = hex(HexFormat.of().toHexDigits(id) + "00000001" + "0".repeat(32) + results);
    return hex(HexFormat.of().toHexDigits(1 << 31 | reply.length())) + reply;
  }

  private static String hex(String digits) {
    return new String(HexFormat.of().parseHex(digits.replace(" ", "")), ISO_8859_1);
  }

  /** Without comments, which would take most of the mutations. */
  private static List<String> files(Path folder, String ending) throws IOException {
    List<String> texts = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(f -> f.toString().endsWith(ending)).sorted().toList()) {
        texts.add(Files.readString(file, ISO_8859_1).replaceAll("(?md)^ *#.*\n| +#.*", ""));
      }
    }
    return texts;
  }

  private static List<String> with(List<String> seeds, String another) {
    return Stream.concat(seeds.stream(), Stream.of(another)).toList();
  }
}
