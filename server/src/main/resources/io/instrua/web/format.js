// Values, names and times in words.

export const nodeId = (instrument, path) => `ns=2;s=${instrument}.${path}`;

export const lastName = (path) => path.slice(path.lastIndexOf(".") + 1);

export const parentOf = (path) => path.slice(0, Math.max(0, path.lastIndexOf(".")));

/** `TimeSignals` is `Time signals`; `DI` stays. */
export const spaced = (name) =>
  name.replace(/([a-z])([A-Z])(?=[a-z])/g, (_, last, first) => `${last} ${first.toLowerCase()}`);

export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

const two = (number) => String(number).padStart(2, "0");

export function clock(time) {
  const at = new Date(time);
  return `${two(at.getHours())}:${two(at.getMinutes())}:${two(at.getSeconds())}`;
}

export function day(time) {
  const at = new Date(time);
  return `${at.getFullYear()}-${two(at.getMonth() + 1)}-${two(at.getDate())}`;
}

/** In the browser's time zone, with the date unless it is today's. */
export const moment = (time) =>
  day(time) === day(Date.now()) ? clock(time) : `${day(time)} ${clock(time)}`;

export const hoursAndMinutes = (minutes) =>
  minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${two(minutes % 60)} min`;

/** A value without its unit. */
export function valueText(tag, value) {
  if (tag.type === "DateTime") return moment(value);
  if (tag.type === "Double") {
    const rounded = Number(value.toFixed(3)) || Number(value.toPrecision(3));
    if (tag.unit === "V") return value.toFixed(3);
    return tag.unit === "°C" && Number.isInteger(rounded) ? rounded.toFixed(1) : String(rounded);
  }
  return tag.states.length ? spaced(value) : String(value);
}

const STATUS_WORDS = {
  Uncertain_NoCommunicationLastUsableValue: "Last known",
  Uncertain_LastUsableValue: "Last known",
  Bad_WaitingForInitialData: "Not read yet",
  Bad_NoCommunication: "No link",
  Bad_CommunicationError: "No link",
  Bad_StateNotActive: "Not active",
  Bad_NotSupported: "Not fitted",
};

/** The statuses that say that there is nothing to know, and not that something is wrong. */
const IDLE = ["Bad_StateNotActive", "Bad_NotSupported"];

/** Unpacks a value from the server. `quality` is good, uncertain, bad or idle. */
export function reading(sent) {
  if (typeof sent !== "object") return { value: sent, quality: "good", status: "Good", words: "" };
  const { status, value, since } = sent;
  const quality = value !== null ? "uncertain" : IDLE.includes(status) ? "idle" : "bad";
  const words = STATUS_WORDS[status] ?? spaced(status.slice(status.indexOf("_") + 1));
  return { value, quality, status, words, since };
}

export const severityTone = (severity) => (severity >= 700 ? "bad" : "warning");
