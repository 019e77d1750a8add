package io.instrua.runtime;

import io.instrua.link.Network;
import io.instrua.link.Ticker;
import io.instrua.model.Event;
import java.nio.file.Path;
import java.util.concurrent.ThreadFactory;

/**
 * What all instruments share.
 *
 * @param data the server's data folder
 * @param events the one timeline of all instruments
 * @param attempts every write and call, refused ones too
 */
public record Environment(
    Ticker ticker,
    Timers timers,
    ThreadFactory threads,
    Network network,
    Path data,
    Broadcast<Event> events,
    Broadcast<Attempt> attempts) {

  public Environment(
      Ticker ticker, Timers timers, ThreadFactory threads, Network network, Path data) {
    this(ticker, timers, threads, network, data, new Broadcast<>(), new Broadcast<>());
  }
}
