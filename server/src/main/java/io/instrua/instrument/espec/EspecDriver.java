package io.instrua.instrument.espec;

import io.instrua.link.LinkException;
import io.instrua.runtime.Driver;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Handlers;
import io.instrua.runtime.Poll;
import java.util.ArrayList;
import java.util.List;

/** Puts the topics of one chamber together. */
final class EspecDriver implements Driver {
  private final Schedule schedule;
  private final Identity identity;
  private final ProgramStore store;
  private final List<Topic> topics = new ArrayList<>();

  EspecDriver(DriverContext context, Settings settings) {
    var chamber = new Chamber(context.port(), settings.prefix(), settings.needsTrigger());
    var tags = new Tags(context);
    schedule = new Schedule(context, chamber, tags, settings.address().isPresent());
    identity = new Identity(chamber, tags, settings);
    var monitoring = new Monitoring(schedule, topics, ChamberAlarms.points(settings));
    topics.add(monitoring);
    topics.add(new ChamberAlarms(schedule, settings));
    topics.add(new Climate(schedule, monitoring));
    store = new ProgramStore(schedule, settings);
    topics.add(store);
    topics.add(new Programs(schedule, monitoring, store.programs()));
    topics.add(new Operating(schedule, monitoring));
    topics.add(new Specimen(schedule));
    topics.add(new Refrigeration(schedule, monitoring));
    topics.add(new TimeSignals(schedule, monitoring));
    topics.add(new StatusRegister(schedule));
    topics.add(new ChamberTimers(schedule));
    topics.add(new Calendar(schedule));
  }

  @Override
  public void bind(Handlers handlers) {
    topics.forEach(topic -> topic.bind(handlers));
  }

  @Override
  public List<Poll> polls() {
    return schedule.polls();
  }

  @Override
  public void connect() throws LinkException {
    store.programs().abandonEdit();
    Capabilities capabilities = identity.detect(schedule::forgetChamber);
    schedule.connected(capabilities);
    topics.forEach(topic -> topic.connected(capabilities));
  }

  @Override
  public boolean unsolicited(String frame) {
    return Replies.isMonitorEcho(frame);
  }
}
