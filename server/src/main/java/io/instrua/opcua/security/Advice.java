package io.instrua.opcua.security;

import io.instrua.model.Role;
import io.instrua.opcua.ServerSettings;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;

/** What an administrator is told at the start. */
public final class Advice {
  private Advice() {}

  /** What this configuration leaves open to the network; nothing if it binds to loopback. */
  public static List<String> dangers(ServerSettings settings) {
    List<String> dangers = new ArrayList<>();
    SecuritySettings security = settings.security();
    boolean open = security.policies().contains(SecurityPolicy.None);
    String where = " on " + settings.bind().getHostAddress() + ". ";
    if (open) {
      dangers.add(
          "INSECURE: policy None is offered"
              + where
              + "Anyone on the network can read and alter its"
              + " traffic, and needs no trusted certificate. Remove None from server.security.policies.");
    }
    if (security.anonymous().includes(Role.OPERATOR)) {
      dangers.add(
          "INSECURE: anonymous clients may write"
              + where
              + (open ? "Anyone on the network" : "Any trusted application")
              + " can start chambers and switch outputs, and the audit trail cannot say who."
              + " Set server.security.anonymous to none or observer.");
    }
    return settings.bind().isLoopbackAddress() ? List.of() : dangers;
  }

  /** What must be done before any client can connect; nothing once it has been. */
  static List<String> nextSteps(ServerSettings settings, boolean hasUsers, boolean trustsAny) {
    List<String> steps = new ArrayList<>();
    if (!hasUsers && settings.security().anonymous() == Role.NONE) {
      steps.add("  Add a user:");
      steps.add("    " + settings.command("user add NAME --role engineer"));
    }
    if (!trustsAny && !settings.security().policies().contains(SecurityPolicy.None)) {
      steps.add(
          "  Connect your client once. It is refused. Then find its thumbprint, and trust it:");
      steps.add("    " + settings.command("cert list"));
      steps.add("    " + settings.command("cert trust THUMBPRINT"));
    }
    if (!steps.isEmpty()) {
      steps.add(0, "No client can connect yet. Next steps, with no restart:");
    }
    return steps;
  }
}
