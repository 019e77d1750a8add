package io.instrua.audit;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.instrua.model.Status;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One line of the audit trail.
 *
 * @param target a tag, a NodeId, a service, a certificate's thumbprint or a user's name
 * @param values what a write or call carried: Booleans, numbers, text, times, and lists of them
 * @param count more than 1 if it stands for the repeats of a refusal or of a routine write
 */
public record AuditRecord(
    Instant time,
    Action action,
    Actor actor,
    String target,
    Result outcome,
    String message,
    @Nullable Object old,
    List<?> values,
    int count) {

  private static final int MAX_CHARS = 8192;
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  /** What was tried. */
  public enum Action {
    WRITE,
    CALL,
    LOGIN,
    LOGOUT,
    CERTIFICATE,
    REQUEST,
    USER,
    TRUST,
    LOST
  }

  /** An OPC UA status code, with its name. */
  public record Result(String name, long code) {
    public static final Result GOOD = of(Status.GOOD);

    public static Result of(Status status) {
      return new Result(status.label(), status.code());
    }
  }

  public AuditRecord {
    target = cut(target, 256);
    message = cut(message, 1024);
  }

  public static AuditRecord of(
      Action action, Actor actor, String target, Result outcome, String message) {
    return new AuditRecord(
        Instant.now(), action, actor, target, outcome, message, null, List.of(), 1);
  }

  public AuditRecord carrying(List<?> sent) {
    return new AuditRecord(time, action, actor, target, outcome, message, old, sent, count);
  }

  AuditRecord repeated(int times) {
    return new AuditRecord(time, action, actor, target, outcome, message, old, values, times);
  }

  public boolean isGood() {
    return outcome.equals(Result.GOOD);
  }

  /** JSON in ASCII, so that no text of a client's can end the line or disguise it. */
  String line() {
    var text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      json.writeStartObject();
      json.writeNumberField("format", 1);
      json.writeStringField("time", time.truncatedTo(ChronoUnit.MILLIS).toString());
      json.writeStringField("action", action.name().toLowerCase(Locale.ROOT));
      json.writeStringField("user", actor.user());
      json.writeStringField("client", actor.application());
      json.writeStringField("address", actor.address());
      json.writeStringField("target", target);
      if (action == Action.WRITE) {
        json.writeFieldName("old");
        write(json, old, MAX_CHARS);
        json.writeFieldName("new");
        write(json, values.isEmpty() ? null : values.get(0), MAX_CHARS);
      } else if (action == Action.CALL) {
        json.writeFieldName("arguments");
        write(json, values, MAX_CHARS);
      }
      json.writeStringField("outcome", outcome.name());
      if (!message.isEmpty()) {
        json.writeStringField("message", message);
      }
      if (count > 1) {
        json.writeNumberField("count", count);
      }
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  /** Returns how much room is left. */
  private static int write(JsonGenerator json, @Nullable Object value, int room)
      throws IOException {
    if (value instanceof List<?> list) {
      json.writeStartArray();
      int left = room - 2;
      int written = 0;
      for (; written < list.size() && left > 0; written++) {
        left = write(json, list.get(written), left);
      }
      if (written < list.size()) {
        json.writeString("... (" + list.size() + " in all)");
      }
      json.writeEndArray();
      return left;
    }
    String text = value == null || isPlain(value) ? String.valueOf(value) : unshown(value);
    if (value == null || value instanceof Boolean || isFinite(value)) {
      json.writeRawValue(text);
    } else {
      json.writeString(cut(text, Math.max(room, 32)));
    }
    return room - text.length() - 1;
  }

  private static boolean isFinite(Object value) {
    return value instanceof Number number && Double.isFinite(number.doubleValue());
  }

  private static boolean isPlain(Object value) {
    return value instanceof Boolean
        || value instanceof Number
        || value instanceof String
        || value instanceof Instant
        || value instanceof Enum;
  }

  /** Byte strings and structures can hold keys, so only their type is kept. */
  private static String unshown(Object value) {
    return "(" + value.getClass().getSimpleName() + ")";
  }

  static String cut(String text, int most) {
    return text.length() <= most ? text : text.substring(0, most) + "... (cut)";
  }
}
