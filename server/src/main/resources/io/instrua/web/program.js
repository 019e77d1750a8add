// A running program: each step once, its loops shaded, and a marker at the present position.
import { el, setText } from "./dom.js";
import { hoursAndMinutes } from "./format.js";
import { axis, colour, numberAxis, plotIn, shade } from "./plot.js";

const MINUTE_STEPS = [
  1, 2, 5, 10, 15, 30, 60, 120, 240, 360, 720, 1440, 2880, 6000, 12_000, 30_000, 60_000, 600_000,
  6_000_000,
];

/** When each step begins, and when the last one ends. */
const edgesOf = (minutes) => minutes.reduce((edges, step) => [...edges, edges.at(-1) + step], [0]);

function markPosition(plot, minute) {
  const { ctx, bbox } = plot;
  const x = plot.valToPos(minute, "x", true);
  const unit = devicePixelRatio;
  ctx.save();
  ctx.fillStyle = colour("text");
  ctx.fillRect(x - 0.75 * unit, bbox.top, 1.5 * unit, bbox.height);
  ctx.beginPath();
  ctx.moveTo(x - 5 * unit, bbox.top - 6 * unit);
  ctx.lineTo(x + 5 * unit, bbox.top - 6 * unit);
  ctx.lineTo(x, bbox.top + unit);
  ctx.fill();
  ctx.restore();
}

function draw(box, { minutes, traces, repeats }, position) {
  const edges = edgesOf(minutes);
  const times = minutes.flatMap((_, step) => [edges[step], edges[step + 1]]);
  const label = (minute) => `${Math.floor(minute / 60)}:${String(minute % 60).padStart(2, "0")}`;
  const options = {
    scales: { x: { time: false, range: [0, edges.at(-1) || 1] } },
    padding: [8, traces.length > 1 ? 0 : 14, 0, 0],
    cursor: { show: false },
    axes: [
      axis({ size: 24, space: 60, incrs: MINUTE_STEPS, values: (_, splits) => splits.map(label) }),
      ...traces.map(({ unit }, index) =>
        numberAxis(index ? { scale: unit, side: 1, grid: { show: false } } : { scale: unit }),
      ),
    ],
    series: [
      {},
      ...traces.map(({ unit }, index) => ({
        scale: unit,
        stroke: () => colour(`series${index}`),
        width: 1.75,
        pxAlign: 0,
        points: { show: false },
      })),
    ],
    hooks: {
      drawClear: [
        (plot) =>
          repeats.forEach(({ first, last }) => shade(plot, edges[first - 1], edges[last], "loop")),
      ],
      draw: [
        (plot) => {
          const at = position();
          if (!at || at.step < 1 || at.step > minutes.length) return;
          markPosition(plot, Math.max(edges[at.step - 1], edges[at.step] - at.stepMinutesLeft));
        },
      ],
    },
  };
  const columns = traces.map(({ legs }) => legs.flatMap(({ from, to }) => [from, to]));
  return plotIn(box, options, [times, ...columns]);
}

function progress({ minutes, position }) {
  if (!position) return "Position unknown";
  const { state, step, stepMinutesLeft, minutesLeft } = position;
  return [
    state,
    minutes.length !== 1 &&
      `step ${step}${minutes.length ? ` of ${minutes.length}` : ""}, ${hoursAndMinutes(stepMinutesLeft)} to go`,
    minutesLeft !== null && `${hoursAndMinutes(minutesLeft)} left in all`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function figure({ traces, repeats }, box) {
  const keys = traces.map(({ label, unit }, index) =>
    el(`span.key.colour${index}`, `${label}, ${unit}`),
  );
  const loops = repeats.map(({ first, last, cycles }) =>
    el("span.key.loop", `Steps ${first}–${last} × ${cycles}`),
  );
  return el("figure", el("figcaption", keys, loops, el("span.unit", "h:min")), box);
}

export function program() {
  const title = el("h3");
  const place = el("p.place");
  const holder = el("div");
  const element = el("section.program", { hidden: true }, title, place, holder);
  let drawn;
  let plot;
  let position;
  return {
    element,
    update({ program: running }) {
      element.hidden = !running;
      if (!running) return;
      position = running.position;
      setText(title, running.title);
      setText(place, progress(running));
      place.dataset.quality = position ? "good" : "bad";
      const steps = JSON.stringify([running.minutes, running.traces, running.repeats]);
      if (steps === drawn) return plot?.redraw(false);
      drawn = steps;
      const box = el("div.plot");
      const isKnown = running.minutes.length > 0;
      holder.replaceChildren(
        isKnown ? figure(running, box) : el("p.empty", "Its steps are not known yet."),
      );
      plot = isKnown ? draw(box, running, () => position) : undefined;
    },
  };
}
