// Live values. A widget is { element, update({ values, alarmed }) }; `alarmed` maps paths to tones.
import { el, setText } from "./dom.js";
import { moment, reading, valueText } from "./format.js";

const statusLine = ({ status, since }) => (since ? `${status} since ${moment(since)}` : status);

/** A value with its unit, and in words what is wrong with it unless it is Good. */
export function value(tag) {
  const number = el("span.number");
  const unit = el("span.unit", tag.unit);
  const doubt = el("span.doubt");
  const element = el("span.value", number, unit, doubt);
  return {
    element,
    update({ values, alarmed }) {
      const now = reading(values[tag.index]);
      setText(number, now.value === null ? "–" : valueText(tag, now.value));
      setText(doubt, now.words);
      unit.hidden = now.value === null || !tag.unit;
      element.dataset.quality = now.quality;
      element.dataset.alarm = alarmed.get(tag.path) ?? "";
      element.title = statusLine(now);
    },
  };
}

export function group(element, parts) {
  return { element, update: (live) => parts.forEach((part) => part.update(live)) };
}

export const tagLink = (instrument, tag) => ({ href: `#/${instrument}/${tag.path}` });

function readout(instrument, { title, tag, setpoint }) {
  const parts = [tag, setpoint].filter(Boolean).map(value);
  const element = el(
    "a.readout",
    tagLink(instrument, tag),
    el("span.caption", title),
    parts[0].element,
    setpoint && el("span.setpoint", "Setpoint ", parts[1].element),
  );
  return group(element, parts);
}

function lamp(instrument, { tag, name }) {
  const short = name.match(/\d+$/)?.[0] ?? name;
  const element = el(
    "a.lamp",
    tagLink(instrument, tag),
    tag.label ? `${short}  ${tag.label}` : short,
  );
  element.classList.toggle("labelled", Boolean(tag.label));
  return {
    element,
    update({ values, alarmed }) {
      const now = reading(values[tag.index]);
      const state = now.value === null ? "unknown" : now.value ? "on" : "off";
      Object.assign(element.dataset, {
        state,
        quality: now.quality,
        alarm: alarmed.get(tag.path) ?? "",
      });
      element.title = element.ariaLabel = `${tag.label ?? tag.path}: ${state}, ${statusLine(now)}`;
    },
  };
}

function lampRow(instrument, { title, lamps }) {
  const parts = lamps.map((each) => lamp(instrument, each));
  const row = el(
    "div.lamps",
    parts.map((part) => part.element),
  );
  return group(el("div.lamp-row", el("span.caption", title), row), parts);
}

/** The readouts and the lamps of a layout, as two widgets. */
export function glance(instrument, layout) {
  const readouts = layout.readouts.map((each) => readout(instrument, each));
  const rows = layout.lampRows.map((each) => lampRow(instrument, each));
  const box = (spec, parts) =>
    group(
      el(
        spec,
        parts.map((part) => part.element),
      ),
      parts,
    );
  return [
    box(
      readouts.length > 3 || !layout.readouts.some(({ tag }) => tag.unit)
        ? "div.readouts.many"
        : "div.readouts",
      readouts,
    ),
    box("div.lamp-rows", rows),
  ];
}

/** An instrument's name, product, health and last error. */
export function heading(title) {
  const product = el("span.product");
  const mode = el("span.mode");
  const health = el("span.pill");
  const error = el("p.last-error", { hidden: true });
  return {
    element: el("div.heading", el("header", title, mode, health), product, error),
    mode,
    update(summary) {
      setText(product, `${summary.product} · ${summary.line}`);
      setText(health, summary.health);
      setText(error, `Last error: ${summary.lastError}`);
      health.dataset.tone = error.dataset.tone = summary.tone;
      error.hidden = !summary.lastError;
    },
  };
}
