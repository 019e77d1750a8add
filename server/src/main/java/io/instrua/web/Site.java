package io.instrua.web;

import io.instrua.history.Health;
import io.instrua.history.HistoryException;
import io.instrua.runtime.Instrument;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers each address. It may block, so it runs off the event loop. */
final class Site {
  private static final Logger LOG = LoggerFactory.getLogger(Site.class);

  private final Sources sources;
  private final Gate gate;
  private final Past past = new Past();

  Site(Sources sources, Gate gate) {
    this.sources = sources;
    this.gate = gate;
  }

  Response answer(Request request) {
    try {
      return route(request);
    } catch (Rejection rejection) {
      return rejection.response();
    } catch (HistoryException e) {
      return Response.text(HttpResponseStatus.SERVICE_UNAVAILABLE, String.valueOf(e.getMessage()));
    } catch (IOException | RuntimeException e) {
      LOG.error("The status page failed to answer", e);
      return Response.text(HttpResponseStatus.INTERNAL_SERVER_ERROR, "See the server's log.");
    }
  }

  private Response route(Request request) throws Rejection, IOException {
    gate.checkRoute(request);
    if (request.path().equals("/healthz") && !request.query().containsKey("strict")) {
      return Response.text(HttpResponseStatus.OK, "ok");
    }
    var view = new View(sources, gate.admit(request));
    return switch (request.path()) {
      case "/healthz" -> strictHealth(view);
      case "/metrics" -> Metrics.of(view);
      case "/api/state" -> Response.json(Present.of(view, request));
      case "/api/model" -> Response.json(Tags.of(view, request));
      case "/api/search" -> Response.json(Tags.search(view, request));
      case "/api/trend" -> Response.json(past.trend(view, request));
      case "/api/events" -> Response.json(past.events(view, request));
      default -> Assets.at(request.path());
    };
  }

  private static Response strictHealth(View view) {
    List<String> problems = new ArrayList<>();
    for (Instrument instrument : view.instruments()) {
      Condition condition = Condition.of(instrument);
      if (condition != Condition.NORMAL) {
        problems.add(instrument.name() + ": " + condition.words());
      }
    }
    view.historyHealth().map(Health::problem).ifPresent(problems::add);
    return problems.isEmpty()
        ? Response.text(HttpResponseStatus.OK, "ok")
        : Response.text(HttpResponseStatus.SERVICE_UNAVAILABLE, String.join("\n", problems));
  }
}
