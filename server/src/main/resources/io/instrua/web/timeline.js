// The latest events, newest first.
import { get, refresher } from "./api.js";
import { chooser, el, filler, panel, setText } from "./dom.js";
import { moment, severityTone, spaced } from "./format.js";

function row(event, withSource) {
  const kind = event.alarm ? `Alarm ${event.alarm}` : spaced(event.type.replace(/EventType$/, ""));
  const element = el(
    "li",
    el(
      "span.meta",
      el("time", moment(event.time)),
      withSource && el("b", event.instrument || "Server"),
      kind,
    ),
    el("span.message", event.message),
  );
  element.dataset.tone = event.alarm === "active" ? severityTone(event.severity) : "plain";
  return element;
}

/** Of one instrument, or of all if `instrument` is empty. */
export function timeline(instrument) {
  const list = el("ol.timeline", { tabIndex: 0 });
  const note = el("p.empty");
  const element = panel("Events", note, list);
  const fill = filler(list, (events) => events.map((event) => row(event, !instrument)));
  let severity = 0;
  const fresh = refresher({
    ask: () => get("events", { instrument, severity }),
    period: () => 2500,
    show(events) {
      fill(events);
      setText(note, events.length ? "" : "None lately.");
    },
    fail: (error) => setText(note, `Not up to date: ${error.message}`),
  });
  element.firstChild.append(
    chooser({ All: 0, Important: 500 }, severity, (chosen) => {
      severity = chosen;
      fresh.restart();
    }),
  );
  return {
    element,
    update(state) {
      if (state.hasHistory) fresh.tick();
      else setText(note, "History is off, so no events are kept.");
    },
  };
}
