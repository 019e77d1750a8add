package io.instrua.campaign;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.link.Endpoint;
import io.instrua.link.LinkException;
import io.instrua.link.Request;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.Blueprint;
import io.instrua.runtime.Driver;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Handlers;
import io.instrua.runtime.InstrumentKind;
import io.instrua.runtime.Poll;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;

/** The interlock repeater's real driver, wrapped so that it has one flaw. */
record PlantedKind(InstrumentKind real, Flaw flaw) implements InstrumentKind {
  /** Mistakes that drivers are known for, each with the finding that it must cause. */
  enum Flaw {
    SHOWS_ANOTHER_POINTS_VALUE(Finding.Kind.NEVER_HAD),
    REPLAYS_ITS_FIRST_VALUE(Finding.Kind.WENT_BACK),
    KEEPS_ITS_FIRST_VALUE(Finding.Kind.STALE),
    CONFIRMS_WITHOUT_SENDING(Finding.Kind.GOOD_BUT_NOT_RUN),
    DENIES_HAVING_SENT(Finding.Kind.REFUSED_BUT_RUN),
    SENDS_AGAIN(Finding.Kind.RUN_TWICE),
    SETS_A_MASK_ON_CONNECTING(Finding.Kind.UNASKED),
    DAWDLES(Finding.Kind.SLOW_RECOVERY),
    NEVER_RECONNECTS(Finding.Kind.STUCK);

    final Finding.Kind finding;

    Flaw(Finding.Kind finding) {
      this.finding = finding;
    }
  }

  private static final String VICTIM = "Connector2.Value";

  @Override
  public String name() {
    return real.name();
  }

  @Override
  public Type type() {
    return real.type();
  }

  @Override
  public List<Key<?>> keys() {
    return real.keys();
  }

  @Override
  public Blueprint configure(Section settings, Endpoint line) {
    Blueprint sound = real.configure(settings, line);
    return new Blueprint(
        sound.model(),
        sound.dialect(),
        sound.address(),
        sound.poll(),
        sound.timeout(),
        context -> new Flawed(context, sound.driver().apply(tampered(context))));
  }

  private DriverContext tampered(DriverContext context) {
    Object[] first = {null};
    return (DriverContext)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {DriverContext.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("publish")
                  && ((Point<?>) arguments[0]).path().equals(VICTIM)) {
                first[0] = first[0] == null ? arguments[1] : first[0];
                arguments[1] = falsify(arguments[1], first[0], context);
              }
              return method.invoke(context, arguments);
            });
  }

  private Object falsify(Object value, Object first, DriverContext context) {
    return switch (flaw) {
      case SHOWS_ANOTHER_POINTS_VALUE ->
          context.sample(context.model().point("Connector1.Value").orElseThrow()).value();
      case REPLAYS_ITS_FIRST_VALUE ->
          context.port().statistics().requests() % 10 == 0 ? first : value;
      case KEEPS_ITS_FIRST_VALUE -> first;
      default -> value;
    };
  }

  private final class Flawed implements Driver {
    private final DriverContext context;
    private final Driver driver;
    private boolean wasLost;

    Flawed(DriverContext context, Driver driver) {
      this.context = context;
      this.driver = driver;
    }

    @Override
    public void bind(Handlers handlers) {
      switch (flaw) {
        case CONFIRMS_WITHOUT_SENDING, DENIES_HAVING_SENT, SENDS_AGAIN -> {
          for (int connector = 1; connector <= 5; connector++) {
            bindMask(handlers, "Connector" + connector + ".Mask", "M%020X");
          }
          handlers.onCall(context.model().command("FirstOut.Reset").orElseThrow(), none -> {});
          bindMask(handlers, "Frequency.Mask", "FM%08X");
        }
        default -> driver.bind(handlers);
      }
    }

    @Override
    public List<Poll> polls() {
      return driver.polls();
    }

    @Override
    public void start() {
      driver.start();
    }

    @Override
    public void connect() throws LinkException {
      if (flaw == Flaw.NEVER_RECONNECTS && wasLost) {
        throw new LinkException(LinkException.Kind.DOWN, "It has given up");
      }
      if (flaw == Flaw.DAWDLES) {
        context.waitFor(Round.RECOVERY_TARGET);
      }
      driver.connect();
      if (flaw == Flaw.SETS_A_MASK_ON_CONNECTING) {
        send("FM10000000");
      }
    }

    @Override
    public boolean unsolicited(String frame) {
      return driver.unsolicited(frame);
    }

    @Override
    public void disconnected() {
      wasLost = true;
      driver.disconnected();
    }

    private void bindMask(Handlers handlers, String path, String format) {
      handlers.onWrite(
          context.model().point(path).orElseThrow(),
          value -> {
            if (flaw != Flaw.CONFIRMS_WITHOUT_SENDING) {
              send(format.formatted(value));
            }
            if (flaw == Flaw.SENDS_AGAIN) {
              send(format.formatted(value));
            }
            if (flaw == Flaw.DENIES_HAVING_SENT) {
              throw new Refusal(Status.BAD_NO_COMMUNICATION, "Not sent");
            }
          });
    }

    private void send(String command) throws LinkException {
      context.port().send(Request.unanswered(Request.Kind.SETTING, command));
      context.waitFor(Duration.ofMillis(100));
    }
  }
}
