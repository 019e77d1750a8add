package io.instrua.opcua.space;

import io.instrua.model.Member;
import io.instrua.model.Role;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.Node;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.alarm.ServerAlarms;
import org.jspecify.annotations.Nullable;

/**
 * A node in the running server.
 *
 * @param instrument null for a node of a type
 * @param cell where the value comes from, for an instrument's point
 * @param computed where it comes from, for a part of a condition
 */
public record Served(
    Node node,
    @Nullable Instrument instrument,
    @Nullable Cell<?> cell,
    @Nullable Computed computed) {
  static Served of(Node node, @Nullable Instrument instrument) {
    if (instrument != null
        && node.content() instanceof Node.Variable variable
        && variable.point() != null) {
      return new Served(node, instrument, instrument.cell(variable.point()), null);
    }
    return new Served(node, instrument, null, null);
  }

  /** Whose roles apply: an instrument's name, empty for the server's own nodes, null for a type. */
  @Nullable String scope() {
    if (instrument != null) {
      return instrument.name();
    }
    return Namespace.INSTRUMENTS.holds(node.id()) ? "" : null;
  }

  /** Whether the role may write this variable, or call this method. */
  boolean permits(Role role) {
    Member member = node.content() instanceof Node.Method method ? method.command() : null;
    if (node.content() instanceof Node.Variable variable) {
      member = variable.point();
    }
    if (member == null || scope() == null) {
      return false;
    }
    return instrument == null
        ? ServerAlarms.permits(role, member)
        : instrument.permits(role, member);
  }
}
