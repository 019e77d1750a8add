// Trends from history, with holes shown as holes.
import { get, refresher } from "./api.js";
import { el, setText } from "./dom.js";
import { clock, day, moment, valueText } from "./format.js";
import { axis, colour, numberAxis, plotIn, shade } from "./plot.js";

export const RANGES = {
  "10 min": 600,
  "1 h": 3600,
  "8 h": 8 * 3600,
  "24 h": 24 * 3600,
  "7 d": 7 * 24 * 3600,
  "45 d": 45 * 24 * 3600,
};
export const SHORTEST = RANGES["10 min"];
const BUCKETS = 400;
const TICKS_MS = [
  15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400, 172_800, 604_800, 1_296_000,
].map((seconds) => seconds * 1000);

/** The newest buckets are empty only because history has not caught up with them. */
const LAG_MS = 2000;

/** Three points for a bucket, so that its peaks show. The last is a gap if it has a hole. */
function corners(column, beginsRecord) {
  if (!column) return [null, null, null];
  const { min, max, last, hole } = column;
  const peaks = max - last <= last - min ? [min, max] : [max, min];
  // Where a record begins, the hole is the wait for the first value.
  return [...peaks, hole && !beginsRecord ? null : last];
}

function points(trace) {
  const first = trace.findIndex(Boolean);
  return trace.flatMap((column, bucket) => corners(column, first > 0 && bucket === first));
}

/** uPlot's columns, the span to show, and the spans in which the first trace has holes. */
export function toSeries({ from, step, traces }, fitsRecord) {
  const length = traces[0].length;
  const at = (bucket) => from + bucket * step;
  const first = traces[0].findIndex(Boolean);
  const holes = [];
  traces[0].forEach((column, bucket) => {
    const isPending = !column && at(length) - at(bucket + 1) < LAG_MS;
    if (first < 0 || bucket <= first || isPending || (column && !column.hole)) return;
    if (holes.at(-1)?.[1] === at(bucket)) holes.at(-1)[1] = at(bucket + 1);
    else holes.push([at(bucket), at(bucket + 1)]);
  });
  const times = Array.from({ length: length * 3 }, (_, index) => at(index / 3));
  const start = fitsRecord && first > 0 ? Math.min(at(first), at(length) - 60_000) : from;
  return {
    data: [times, ...traces.map(points)],
    span: [start, at(length)],
    holes,
  };
}

function timeLabels(_plot, splits, _axis, _space, increment) {
  const label = (time) => {
    if (increment >= 86_400_000 || clock(time) === "00:00:00") return day(time).slice(5);
    return increment >= 60_000 ? clock(time).slice(0, 5) : clock(time);
  };
  return splits.map(label);
}

function valueAxis(tag) {
  const states = tag.type === "Boolean" ? ["off", "on"] : tag.states;
  if (!states.length) return numberAxis();
  return axis({
    size: states.length > 2 ? 110 : 46,
    incrs: [1],
    space: 14,
    values: (_, splits) => splits.map((n) => states[n] ?? ""),
  });
}

/** Wide enough that a steady value looks steady, and its last digit's noise looks small. */
function valueRange(tag, min, max) {
  if (tag.type === "Boolean") return [-0.1, 1.1];
  if (min === null) return [0, 1];
  const margin = Math.max((max - min) * 0.1, tag.unit === "V" ? 0.01 : 1);
  return [min - margin, max + margin];
}

/** One chart of `traces`, each { tag, title, colour, dashed }, over the last `seconds()`. */
export function trend(instrument, traces, seconds) {
  const { tag: lead } = traces[0];
  const box = el("div.plot");
  const note = el("span.note");
  const figures = traces.map(() => el("b"));
  const keys = traces.map((trace, index) =>
    el(
      `span.key.colour${trace.colour}${trace.dashed ? ".dashed" : ""}`,
      trace.title,
      figures[index],
    ),
  );
  const element = el("figure.trend", el("figcaption", keys, note, el("span.unit", lead.unit)), box);
  let shown;
  let plot;
  let remark = "";

  function showCursor({ cursor: { idx }, data }) {
    traces.forEach(({ tag }, index) => {
      const number = data[index + 1][idx];
      const text = number == null ? "–" : valueText(tag, tag.states[number] ?? number);
      setText(figures[index], idx == null ? "" : text);
    });
    setText(note, idx == null ? remark : moment(data[0][idx]));
  }

  const options = () => ({
    ms: 1,
    scales: {
      x: { range: () => shown.span },
      y: { range: (_, min, max) => valueRange(lead, min, max) },
    },
    axes: [axis({ size: 24, space: 64, incrs: TICKS_MS, values: timeLabels }), valueAxis(lead)],
    cursor: { y: false, drag: { x: false }, points: { show: false } },
    series: [
      {},
      ...traces.map((trace) => ({
        stroke: () => colour(`series${trace.colour}`),
        width: trace.dashed ? 1 : 1.75,
        dash: trace.dashed ? [5, 5] : undefined,
        pxAlign: 0,
        points: { show: false },
      })),
    ],
    hooks: {
      drawClear: [
        (drawn) => shown.holes.forEach(([from, to]) => shade(drawn, from, to, "doubt-soft")),
      ],
      setCursor: [showCursor],
    },
  });

  const fresh = refresher({
    ask: () =>
      get("trend", {
        instrument,
        paths: traces.map(({ tag }) => tag.path),
        seconds: seconds(),
        buckets: BUCKETS,
      }),
    period: () => Math.min(Math.max((seconds() * 1000) / BUCKETS, 2500), 300_000),
    show(answer) {
      if (!box.isConnected) return;
      shown = toSeries(answer, seconds() === SHORTEST);
      const isEmpty = !answer.traces.some((trace) => trace.some(Boolean));
      remark = isEmpty
        ? "No Good value in this time"
        : shown.holes.length
          ? "Shaded: no Good value"
          : "";
      element.classList.remove("failed");
      if (plot) plot.setData(shown.data);
      else plot = plotIn(box, options(), shown.data);
      showCursor(plot);
    },
    fail(error) {
      element.classList.add("failed");
      setText(note, (remark = `Not up to date: ${error.message}`));
    },
  });
  return { element, update: fresh.tick, restart: fresh.restart };
}
