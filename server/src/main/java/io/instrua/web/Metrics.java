package io.instrua.web;

import io.instrua.link.Port;
import io.instrua.model.Point;
import io.instrua.model.Sample;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Common;
import io.instrua.runtime.Instrument;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One scrape for Prometheus. Nothing is counted for it between scrapes. */
final class Metrics {
  private final Map<String, GaugeSnapshot.Builder> gauges = new HashMap<>();
  private final Map<String, CounterSnapshot.Builder> counters = new HashMap<>();

  private Metrics() {}

  static Response of(View view) throws IOException {
    var metrics = new Metrics();
    metrics.addServer(view);
    for (Instrument instrument : view.instruments()) {
      metrics.addState(instrument);
      metrics.addLink(instrument);
      instrument.cells().forEach(cell -> metrics.addValue(instrument, cell));
    }
    var all = MetricSnapshots.builder();
    metrics.gauges.values().forEach(gauge -> all.metricSnapshot(gauge.build()));
    metrics.counters.values().forEach(counter -> all.metricSnapshot(counter.build()));
    var text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(text, all.build());
    return Response.of(PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
  }

  private void addServer(View view) {
    Labels none = Labels.EMPTY;
    gauge("version", "Always 1.", Labels.of("version", view.sources().version()), 1);
    if (view.seesServer()) {
      gauge(
          "uptime_seconds",
          "Time since the process started.",
          none,
          ManagementFactory.getRuntimeMXBean().getUptime() / 1e3);
      gauge(
          "heap_bytes",
          "Java heap in use.",
          none,
          (double) ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    view.clients()
        .ifPresent(
            clients -> {
              gauge("sessions", "OPC UA sessions.", none, clients.size());
              gauge(
                  "monitored_items",
                  "Items that clients subscribe to.",
                  none,
                  clients.stream().mapToInt(Client::items).sum());
            });
    view.historyHealth()
        .ifPresent(
            health -> {
              gauge(
                  "history_healthy",
                  "1 unless history has a problem.",
                  none,
                  health.problem() == null ? 1 : 0);
              gauge("history_bytes", "Size of the history file.", none, (double) health.bytes());
              counter("history_stored", "Samples and events stored.", none, health.stored());
              counter("history_dropped", "Samples and events lost.", none, health.dropped());
            });
  }

  private void addState(Instrument instrument) {
    Labels own = Labels.of("instrument", instrument.name());
    Labels nameplate =
        own.add("type", instrument.plan().kind().name())
            .add("model", Present.text(instrument, Common.MODEL))
            .add("revision", Present.text(instrument, Common.SOFTWARE_REVISION));
    gauge("nameplate", "Always 1.", nameplate, 1);
    gauge(
        "connected",
        "1 while the instrument answers.",
        own,
        Condition.isTrue(instrument, Common.CONNECTED) ? 1 : 0);
    gauge(
        "healthy",
        "1 while it answers and its DeviceHealth is normal.",
        own,
        Condition.of(instrument) == Condition.NORMAL ? 1 : 0);
    List<ActiveAlarm> alarms = ActiveAlarm.of(instrument);
    gauge(
        "alarms_active",
        "Active alarms.",
        own,
        (double) alarms.stream().filter(ActiveAlarm::active).count());
    gauge(
        "alarms_unacknowledged",
        "Alarms that wait for an acknowledgement.",
        own,
        (double) alarms.stream().filter(alarm -> !alarm.acknowledged()).count());
  }

  private void addLink(Instrument instrument) {
    Labels own = Labels.of("instrument", instrument.name());
    Port.Statistics statistics = instrument.port().statistics();
    counter("requests", "Requests sent.", own, statistics.requests());
    counter("timeouts", "Requests that got no answer in time.", own, statistics.timeouts());
    counter("bad_frames", "Frames that were not understood.", own, statistics.badFrames());
    counter("reconnects", "Times that a lost link came back.", own, instrument.reconnects());
    gauge(
        "round_trip_seconds",
        "From request to answer.",
        own,
        statistics.roundTrip().toNanos() / 1e9);
    gauge("queue_depth", "Writes and calls that wait.", own, instrument.queueDepth());
    instrument
        .pollAge()
        .ifPresent(
            age ->
                gauge(
                    "poll_age_seconds", "Time since a poll succeeded.", own, age.toNanos() / 1e9));
  }

  /** A value that is not Good is left out, so that a graph shows a hole and not an old value. */
  private void addValue(Instrument instrument, Cell<?> cell) {
    Point<?> point = cell.point();
    Sample<?> sample = cell.sample();
    if (!point.isRecorded() || !sample.status().isGood()) {
      return;
    }
    double number;
    if (sample.value() instanceof Number value) {
      number = value.doubleValue();
    } else if (sample.value() instanceof Boolean value) {
      number = value ? 1 : 0;
    } else if (sample.value() instanceof Enum<?> value) {
      number = value.ordinal();
    } else {
      return;
    }
    Labels labels = Labels.of("instrument", instrument.name(), "path", point.path());
    String label = instrument.plan().labels().get(point.path());
    gauge(
        "value",
        "A measurement, setpoint, mode or I/O, while it is Good.",
        label == null ? labels : labels.add("label", label),
        number);
  }

  private void gauge(String name, String help, Labels labels, double value) {
    gauges
        .computeIfAbsent(name, key -> GaugeSnapshot.builder().name("instrua_" + key).help(help))
        .dataPoint(GaugeDataPointSnapshot.builder().labels(labels).value(value).build());
  }

  private void counter(String name, String help, Labels labels, long value) {
    counters
        .computeIfAbsent(name, key -> CounterSnapshot.builder().name("instrua_" + key).help(help))
        .dataPoint(CounterDataPointSnapshot.builder().labels(labels).value((double) value).build());
  }
}
