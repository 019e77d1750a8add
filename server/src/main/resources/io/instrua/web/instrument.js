// One instrument in full, with one of its tags picked out if the address names it.
import { liveOf } from "./alarms.js";
import { chooser, el, filler, panel } from "./dom.js";
import { fitted } from "./models.js";
import { program } from "./program.js";
import { copyButton, tagList } from "./tags.js";
import { timeline } from "./timeline.js";
import { RANGES, SHORTEST, trend } from "./trend.js";
import { glance, group, heading, value } from "./widgets.js";

let seconds = SHORTEST;

function trends(name, charts) {
  const parts = charts.map((traces) => trend(name, traces, () => seconds));
  const element = panel(
    "Trends",
    parts.map((part) => part.element),
  );
  element.hidden = charts.length === 0;
  element.firstChild.append(
    chooser(RANGES, seconds, (chosen) => {
      seconds = chosen;
      parts.forEach((part) => part.restart());
    }),
  );
  return group(element, parts);
}

function picked(name, tag) {
  const shown = value(tag);
  const element = panel(
    tag.label ?? tag.path,
    el("div.readout", shown.element),
    el("p.meta", `${tag.type} · ${tag.description}`),
  );
  element.firstChild.append(
    copyButton(name, tag.path),
    el("a.copy", { href: `#/${name}` }, "Close"),
  );
  return group(element, [shown]);
}

function linkFigures(detail) {
  const figures = {
    "Round trip": detail.requests ? `${detail.roundTripMs.toFixed(1)} ms` : "–",
    "Last good poll":
      detail.pollAgeMs === null ? "never" : `${(detail.pollAgeMs / 1000).toFixed(1)} s ago`,
    Requests: detail.requests,
    Timeouts: detail.timeouts,
    "Bad frames": detail.badFrames,
    Reconnects: detail.reconnects,
    "Commands waiting": detail.queueDepth,
  };
  return Object.entries(figures).flatMap(([label, figure]) => [
    el("dt", label),
    el("dd", String(figure)),
  ]);
}

export function instrumentView(name, path) {
  const head = heading(el("h1", name));
  const body = el("div.stack");
  const events = timeline(name);
  const figures = el("dl.figures");
  const fillFigures = filler(figures, linkFigures);
  const columns = el(
    "div.columns",
    el("div", head.element, body),
    el("aside", panel("Link", figures), events.element),
  );
  const missing = el("p.empty", { hidden: true }, `There is no instrument ${name}.`);
  let layout;
  let parts = [];

  function build() {
    const tag = layout.tags.find((each) => each.path === path);
    const own = tag?.hasTrend && [[{ tag, title: tag.label ?? tag.path, colour: 0 }]];
    const seen = glance(name, layout);
    const running = program();
    running.element.classList.add("panel");
    const now = group(
      el(
        "section.panel.body",
        seen.map((part) => part.element),
      ),
      seen,
    );
    const charts = trends(name, own || layout.charts);
    const first = tag ? [picked(name, tag), charts, now, running] : [now, running, charts];
    parts = [...first, tagList(name, layout.tags)];
    body.replaceChildren(...parts.map((part) => part.element));
    const mode = layout.mode && value(layout.mode);
    head.mode.replaceChildren(mode?.element ?? "");
    if (mode) parts.push(mode);
  }

  return {
    element: el("div", missing, columns),
    watched: () => [name],
    update(state) {
      const summary = state.instruments.find((each) => each.name === name);
      missing.hidden = Boolean(summary);
      columns.hidden = !summary;
      if (!summary) return;
      head.update(summary);
      const next = fitted(summary);
      if (!next) return;
      if (next !== layout) {
        layout = next;
        build();
      }
      const live = liveOf(summary, state);
      parts.forEach((part) => part.update(live));
      fillFigures({ ...summary.detail, values: [], program: null });
      events.update(state);
    },
    close() {},
  };
}
