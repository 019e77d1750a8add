package io.instrua.opcua.security;

import io.instrua.audit.AuditRecord;
import io.instrua.model.Field;
import io.instrua.model.Names;
import io.instrua.model.Refusal;
import io.instrua.model.Role;
import io.instrua.model.ValueType;
import io.instrua.opcua.events.Events;
import io.instrua.opcua.events.UaEvent;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.Node;
import io.instrua.opcua.nodes.UaValues;
import io.instrua.opcua.space.NodeStore;
import io.instrua.opcua.space.Served;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Instrument;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/** Sends audit records to engineers, as the standard's audit events. */
record AuditEvents(Events events, NodeStore store, String serverUri)
    implements Consumer<AuditRecord> {
  private static final int MAX_TEXT = 1024;

  @Override
  public void accept(AuditRecord record) {
    boolean changes =
        record.action() == AuditRecord.Action.WRITE || record.action() == AuditRecord.Action.CALL;
    NodeId node = Namespace.INSTRUMENTS.id(record.target());
    Served served = changes ? store.find(node) : null;
    Instrument instrument = served == null ? null : served.instrument();
    UaEvent event =
        UaEvent.of(type(record), record.time(), record.isGood() ? 100 : 500, message(record))
            .with("ActionTimeStamp", new DateTime(record.time()))
            .with("Status", record.isGood())
            .with("StatusCodeId", new StatusCode(record.outcome().code()))
            .with("ServerId", serverUri)
            .with("ClientUserId", record.actor().user())
            .with("ClientApplicationUri", record.actor().application());
    NodeId target =
        served != null || !changes
            ? node
            : NodeId.parseSafe(record.target()).orElse(NodeId.NULL_VALUE);
    switch (record.action()) {
      case WRITE -> describeWrite(event.from(target, "Attribute/Write"), record, served);
      case CALL -> describeCall(event.with("MethodId", target), record, served);
      case LOGIN, LOGOUT ->
          event
              .from(
                  NodeIds.Server,
                  record.action() == AuditRecord.Action.LOGIN
                      ? "Session/ActivateSession"
                      : "Session/CloseSession")
              .with("SessionId", NodeId.parseSafe(record.target()).orElse(NodeId.NULL_VALUE));
      case CERTIFICATE -> event.from(NodeIds.Server, "Security/Certificate");
      default -> {}
    }
    events.send(event, instrument == null ? "" : instrument.name(), Role.ENGINEER);
  }

  private static void describeWrite(UaEvent event, AuditRecord record, @Nullable Served served) {
    Cell<?> cell = served == null ? null : served.cell();
    ValueType<?> type = cell == null ? null : cell.point().type();
    event
        .with("AttributeId", AttributeId.Value.uid())
        .with("OldValue", type == null ? null : UaValues.variant(type, record.old()))
        .with("NewValue", variant(type, record.values().isEmpty() ? null : record.values().get(0)));
  }

  private static void describeCall(UaEvent event, AuditRecord record, @Nullable Served served) {
    List<? extends Field<?>> inputs =
        served != null && served.node().content() instanceof Node.Method method
            ? method.command().inputs()
            : List.of();
    var arguments = new Variant[record.values().size()];
    Arrays.setAll(
        arguments,
        i -> variant(i < inputs.size() ? inputs.get(i).type() : null, record.values().get(i)));
    NodeId object =
        served == null ? NodeIds.Server : Namespace.INSTRUMENTS.id(Names.parentOf(record.target()));
    event.from(object, "Attribute/Call").with("InputArguments", arguments);
  }

  /** In the node's own type if it fits, and otherwise in a type that shows what was sent. */
  private static Variant variant(@Nullable ValueType<?> type, @Nullable Object value) {
    if (value instanceof String text) {
      return new Variant(text.substring(0, Math.min(text.length(), MAX_TEXT)));
    }
    boolean small = !(value instanceof List<?> list) || list.size() <= MAX_TEXT;
    if (type != null && value != null && small) {
      try {
        return UaValues.variant(type, Field.of("Value", type, "").accept(value));
      } catch (Refusal misfit) {
        return variant(null, value);
      }
    }
    if (value instanceof Number number) {
      return new Variant(number.doubleValue());
    }
    if (value instanceof List<?> list) {
      return new Variant("(an array of " + list.size() + ")");
    }
    return value instanceof Boolean ? new Variant(value) : Variant.NULL_VALUE;
  }

  private static String message(AuditRecord record) {
    String action = record.action().name();
    var text = new StringJoiner(" ");
    text.add(action.charAt(0) + action.substring(1).toLowerCase(Locale.ROOT));
    addIfAny(text, "", record.target());
    addIfAny(text, "by ", record.actor().user());
    addIfAny(text, "from ", record.actor().address());
    String times = record.count() > 1 ? " (" + record.count() + " times)" : "";
    return text
        + ": "
        + record.outcome().name()
        + times
        + (record.message().isEmpty() ? "" : ". " + record.message());
  }

  private static void addIfAny(StringJoiner text, String word, String part) {
    if (!part.isEmpty()) {
      text.add(word + part);
    }
  }

  private static NodeId type(AuditRecord record) {
    return switch (record.action()) {
      case WRITE -> NodeIds.AuditWriteUpdateEventType;
      case CALL -> NodeIds.AuditUpdateMethodEventType;
      case LOGIN -> NodeIds.AuditActivateSessionEventType;
      case LOGOUT -> NodeIds.AuditSessionEventType;
      case CERTIFICATE -> certificateType(record.outcome().code());
      case REQUEST, USER, TRUST, LOST -> NodeIds.AuditSecurityEventType;
    };
  }

  private static NodeId certificateType(long status) {
    if (status == StatusCodes.Bad_CertificateUntrusted) {
      return NodeIds.AuditCertificateUntrustedEventType;
    }
    if (status == StatusCodes.Bad_CertificateRevoked) {
      return NodeIds.AuditCertificateRevokedEventType;
    }
    return status == StatusCodes.Bad_CertificateTimeInvalid
            || status == StatusCodes.Bad_CertificateIssuerTimeInvalid
        ? NodeIds.AuditCertificateExpiredEventType
        : NodeIds.AuditCertificateInvalidEventType;
  }
}
