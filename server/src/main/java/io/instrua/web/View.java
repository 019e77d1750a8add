package io.instrua.web;

import io.instrua.history.Health;
import io.instrua.history.History;
import io.instrua.model.Role;
import io.instrua.runtime.Instrument;
import io.instrua.users.Grants;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;
import java.util.Optional;

/** The part of the plant that one viewer may see. Every answer is drawn through it. */
record View(Sources sources, Grants grants) {
  boolean sees(String instrument) {
    return grants.on(instrument).includes(Role.OBSERVER);
  }

  /** Whether the viewer may see what belongs to no instrument. */
  boolean seesServer() {
    return grants.general().includes(Role.OBSERVER);
  }

  List<Instrument> instruments() {
    return sources.plant().instruments().stream().filter(each -> sees(each.name())).toList();
  }

  /** One that is hidden gets the same answer as one that does not exist. */
  Instrument instrument(String name) throws Rejection {
    return sources
        .plant()
        .instrument(name)
        .filter(found -> sees(name))
        .orElseThrow(() -> new Rejection(HttpResponseStatus.NOT_FOUND, "No such instrument."));
  }

  Optional<List<Client>> clients() {
    return seesServer() ? Optional.of(sources.clients().get()) : Optional.empty();
  }

  Optional<Health> historyHealth() {
    return sources.history().filter(history -> seesServer()).map(History::health);
  }
}
