package io.instrua.app;

import io.instrua.history.History;
import io.instrua.link.SystemNetwork;
import io.instrua.link.Ticker;
import io.instrua.opcua.UaServer;
import io.instrua.opcua.space.Recording;
import io.instrua.runtime.Environment;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Plant;
import io.instrua.runtime.Timers;
import io.instrua.runtime.alarm.ServerAlarms;
import io.instrua.web.StatusServer;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running product: it builds the parts in order, and closes them in reverse. */
public final class Application implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Application.class);

  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final Configuration started;
  private final Plant plant;
  private final ServerAlarms alarms;
  private final UaServer server;
  private final Optional<History> history;
  private final Optional<StatusServer> page;

  /**
   * Starts to poll and to serve.
   *
   * @throws IOException with a message for the user, if a port or the data folder cannot be had
   */
  public Application(Configuration configuration) throws IOException {
    started = configuration;
    try {
      Path data = configuration.server().data();
      own(lock(data));
      var timers = new ScheduledThreadPoolExecutor(1, Application::daemon);
      timers.setRemoveOnCancelPolicy(true);
      own(timers::shutdownNow);
      var network = own(new SystemNetwork());
      plant =
          new Plant(
              new Environment(
                  Ticker.SYSTEM, Timers.on(timers), Application::daemon, network, data));
      server =
          own(
              new UaServer(
                  configuration.server(),
                  Main.version(),
                  configuration.kinds(),
                  plant,
                  configuration.history().isPresent() ? Historian.RECORDING : Recording.NOTHING));
      alarms = own(new ServerAlarms(plant.environment()));
      server.events().serve(alarms);
      history = configuration.history().map(kept -> own(new Historian(kept, plant)).history());
      history.ifPresent(running -> server.serveHistory(plant, running, alarms));
      own(plant).apply(configuration.instruments());
      server.listen();
      page =
          configuration.web().isEmpty()
              ? Optional.empty()
              : Optional.of(
                  own(StatusPage.start(configuration.web().get(), plant, alarms, history, server)));
      own(new ReloadRequests(data, this::reload));
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  public String url() {
    return server.url();
  }

  /** Empty if the configuration has no {@code web} key. */
  public Optional<String> pageUrl() {
    return page.map(StatusServer::url);
  }

  public UaServer server() {
    return server;
  }

  /** Those of the server itself. Each instrument offers its own as a service. */
  public ServerAlarms alarms() {
    return alarms;
  }

  /** Empty if history is off. */
  public Optional<History> history() {
    return history;
  }

  public Plant plant() {
    return plant;
  }

  /**
   * Reads the file again. Instruments whose settings are as before keep their links.
   *
   * @return what changed, in words
   * @throws io.instrua.config.InputException for a bad file, which changes nothing
   */
  public synchronized String reload() {
    Configuration fresh = Configuration.read(started.file());
    if (parts.isEmpty()) {
      return "The server is stopping.";
    }
    var changes =
        Changes.between(
            plant.instruments().stream().map(Instrument::plan).toList(), fresh.instruments());
    plant.apply(fresh.instruments());
    return fresh.atStartOnly().equals(started.atStartOnly())
        ? changes.toString()
        : changes + " Changes outside 'lines' and 'instruments' wait for a restart.";
  }

  @Override
  public synchronized void close() {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LOG.warn("Trouble while stopping", e);
      }
    }
  }

  private synchronized <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  /** Two servers in one folder would spoil each other's history and state. */
  private static FileChannel lock(Path data) throws IOException {
    FileChannel channel;
    try {
      Path file = Files.createDirectories(data).resolve("lock");
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw new IOException(
          "Cannot write to the data folder " + data + ". Let this user write it, or name another.",
          e);
    }
    if (!tryLock(channel)) {
      channel.close();
      throw new IOException(
          "Another server is using the data folder " + data + ". Stop it, or name another folder.");
    }
    return channel;
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private static Thread daemon(Runnable task) {
    var thread = new Thread(task, "timers");
    thread.setDaemon(true);
    return thread;
  }
}
