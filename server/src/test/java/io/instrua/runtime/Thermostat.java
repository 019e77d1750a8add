package io.instrua.runtime;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.Command.Effect.STARTS;
import static io.instrua.model.Command.Effect.STOPS;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shapes;
import io.instrua.link.Dialect;
import io.instrua.link.Endpoint;
import io.instrua.link.Framer;
import io.instrua.link.LinkException;
import io.instrua.link.Request;
import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Role;
import io.instrua.model.Status;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** A made-up instrument, as small as can show all that the runtime does. */
public final class Thermostat implements InstrumentKind {
  public static final Point<Double> ACTUAL =
      Point.of("Actual", ValueType.DOUBLE, "From T?.")
          .measuredIn(Unit.CELSIUS, -50, 150)
          .recorded();
  public static final Point<Double> SETPOINT =
      Point.of("Setpoint", ValueType.DOUBLE, "From S?, set with S.")
          .measuredIn(Unit.CELSIUS, 0, 100)
          .writableBy(Role.OPERATOR);
  public static final Point<Boolean> DOOR =
      Point.of("Door", ValueType.BOOLEAN, "From D?, and sent unasked.").badWhenLost();
  public static final Field<Integer> STEPS = Field.of("Steps", ValueType.UINT16, "How many.");
  public static final Command START = Command.of("Start", Role.OPERATOR, STARTS, "Sends GO.");
  public static final Command STOP = Command.of("Stop", Role.OPERATOR, STOPS, "Sends HALT.");
  public static final Command UPLOAD =
      Command.of("Upload", Role.ENGINEER, CHANGES, "A job of STEP commands.").taking(STEPS);

  private static final Key<Dialect.Recovery> RECOVERY =
      Key.withDefault(
          "recovery", Shapes.choice(Dialect.Recovery.class), Dialect.Recovery.WAIT_UNTIL_QUIET, "");
  private static final Model MODEL =
      Model.builder().add(ACTUAL, SETPOINT, DOOR, START, STOP, UPLOAD).build();

  /** A healthy thermostat at 21.5 °C, set to 20, with its door shut. */
  public static Transcript device() {
    return new Transcript()
        .answer("ID?\n", "ID 1.0\n")
        .answer("T?\n", "T 21.5\n")
        .answer("S?\n", "S 20.0\n")
        .answer("D?\n", "D 1\n");
  }

  @Override
  public String name() {
    return "thermostat";
  }

  @Override
  public Type type() {
    return new Type("ThermostatType", "Nobody", "A thermostat for tests.", MODEL);
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(RECOVERY);
  }

  @Override
  public Blueprint configure(Section settings, Endpoint line) {
    var dialect = Dialect.of("\n", new Framer.Delimited("\n"), 64, settings.get(RECOVERY));
    Duration second = Duration.ofSeconds(1);
    return new Blueprint(MODEL, dialect, OptionalInt.empty(), second, second, Talker::new);
  }

  private record Talker(DriverContext context) implements Driver {
    @Override
    public void bind(Handlers handlers) {
      handlers.onWrite(SETPOINT, value -> set("S " + value));
      handlers.onCall(START, none -> set("GO"));
      handlers.onCall(STOP, none -> set("HALT"));
      handlers.onCall(UPLOAD, arguments -> context.startJob(() -> upload(arguments.get(STEPS))));
    }

    @Override
    public List<Poll> polls() {
      Duration period = context.pollPeriod();
      return List.of(
          new Poll(period, List.of(ACTUAL), () -> context.publish(ACTUAL, ask("T"))),
          new Poll(period, List.of(SETPOINT), () -> context.publish(SETPOINT, ask("S"))),
          new Poll(period, List.of(DOOR), () -> context.publish(DOOR, ask("D") == 1)));
    }

    @Override
    public void connect() throws LinkException {
      context.publish(Common.SOFTWARE_REVISION, Double.toString(ask("ID")));
      context.publish(Common.MODEL, "T-1");
    }

    @Override
    public boolean unsolicited(String frame) {
      if (frame.matches("![01]")) {
        context.publish(DOOR, frame.equals("!1"));
      }
      return frame.matches("![01]");
    }

    private void upload(int steps) throws LinkException {
      for (int i = 0; i < steps; i++) {
        context.yieldTurn();
        context.port().exchange(setting("STEP"));
      }
    }

    private double ask(String what) throws LinkException {
      return context
          .port()
          .exchange(
              Request.query(
                  what + "?",
                  reply ->
                      Optional.of(reply)
                          .filter(text -> text.matches(what + " [0-9]+(\\.[0-9])?"))
                          .map(text -> Double.valueOf(text.substring(what.length())))));
    }

    private void set(String text) throws LinkException, Refusal {
      if (context.port().exchange(setting(text)).equals("NO")) {
        throw new Refusal(Status.BAD_INVALID_STATE, "The thermostat said no");
      }
    }

    private static Request<String> setting(String text) {
      return Request.setting(text, reply -> Optional.of(reply).filter(r -> r.matches("OK|NO")))
          .thenPause(Duration.ofMillis(300));
    }
  }
}
