package io.instrua.opcua.export;

import io.instrua.link.Endpoint;
import io.instrua.model.Point;
import io.instrua.model.Role;
import io.instrua.opcua.ServerSettings;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.security.SecuritySettings;
import io.instrua.runtime.Plan;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;

/** A Telegraf {@code opcua_listener} input with the measurements, setpoints, modes and I/O. */
public final class TelegrafInput {
  private static final String HEAD =
      """
      # Telegraf 1.25 or later. Add an output, such as [[outputs.influxdb_v2]].
      [[inputs.opcua_listener]]
        endpoint = %s
        subscription_interval = "100ms"
        timestamp = "source"
      """;
  private static final String OPEN =
      """
        security_policy = "None"
        security_mode = "None"
      """;
  private static final String ENCRYPTED =
      """
        security_policy = "auto"
        security_mode = "SignAndEncrypt"
        # Without these two files Telegraf makes a new certificate at each start, which is not trusted.
        certificate = "/etc/telegraf/cert.pem"
        private_key = "/etc/telegraf/key.pem"
      """;
  private static final String ANONYMOUS = "  auth_method = \"Anonymous\"\n";
  private static final String LOGIN =
      """
        auth_method = "UserName"
        username = "${INSTRUA_USER}"
        password = "${INSTRUA_PASSWORD}"
      """;
  private static final String GROUP =
      """

        [[inputs.opcua_listener.group]]
          name = %s
          namespace = "%d"
          identifier_type = "s"
          default_tags = { instrument = %s }
      """;

  private TelegrafInput() {}

  public static void write(ServerSettings server, List<Plan> plans, PrintWriter out) {
    var address = new Endpoint.Address(server.advertised().get(0), server.port());
    SecuritySettings security = server.security();
    out.format(Locale.ROOT, HEAD, string("opc.tcp://" + address));
    out.print(security.policies().equals(List.of(SecurityPolicy.None)) ? OPEN : ENCRYPTED);
    out.print(security.anonymous() == Role.NONE ? LOGIN : ANONYMOUS);
    for (Plan plan : plans) {
      int namespace = Namespace.INSTRUMENTS.index();
      out.format(Locale.ROOT, GROUP, string(plan.kind().name()), namespace, string(plan.name()));
      for (Point<?> point : plan.model().points()) {
        if (point.isRecorded() && !point.type().isArray()) {
          node(plan, point.path(), out);
        }
      }
    }
  }

  private static void node(Plan plan, String path, PrintWriter out) {
    out.print("    [[inputs.opcua_listener.group.nodes]]\n");
    out.print("      name = " + string(path) + "\n");
    out.print("      identifier = " + string(plan.name() + "." + path) + "\n");
    if (plan.labels().containsKey(path)) {
      out.print("      default_tags = { label = " + string(plan.label(path)) + " }\n");
    }
  }

  /** Telegraf takes out comments and fills in $VARIABLES before it reads the TOML. */
  private static String string(String text) {
    var quoted = new StringBuilder("\"");
    text.codePoints()
        .forEach(
            c -> {
              if (Character.isISOControl(c) || "\"'\\$#".indexOf(c) >= 0) {
                quoted.append(String.format(Locale.ROOT, "\\u%04X", c));
              } else {
                quoted.appendCodePoint(c);
              }
            });
    return quoted.append('"').toString();
  }
}
