// Asks the server each second, shows the view that the address names, and marks the page stale.
import { alarmList, isRinging } from "./alarms.js";
import { get } from "./api.js";
import { $, copy, el, filler, setText } from "./dom.js";
import { clock, moment } from "./format.js";
import { instrumentView } from "./instrument.js";
import { loadModels } from "./models.js";
import { overview } from "./overview.js";
import { startSearch } from "./search.js";

const PERIOD_MS = 1000;
const STALE_AFTER_MS = 4000;

const showAlarms = alarmList($("#alarms"));
const fillLinks = filler($("#links"), (links) => links.map(link));
let view;
let current;
let timer;
let isAsking = false;
let isWanted = false;
let heard = { at: Date.now(), time: null };

function link({ name, health, tone, alarms, isCurrent }) {
  const element = el(
    "a",
    { href: `#/${name}`, title: health, ariaCurrent: isCurrent ? "page" : null },
    el("span.name", name),
    alarms > 0 && el("span.badge", { title: "Active alarms" }, String(alarms)),
  );
  element.dataset.tone = tone;
  return element;
}

function markStale(reason) {
  const since = heard.time ? ` Everything below is as it was at ${moment(heard.time)}.` : "";
  document.body.classList.add("stale");
  document.title = "Stale · Instrua";
  setText($("#pulse"), "Stale");
  setText($("#stale"), `Stale: ${reason}${since} Trying again.`);
  $("#stale").hidden = false;
}

function show(state) {
  const ringing = state.alarms.filter(isRinging);
  fillLinks(
    state.instruments.map(({ name, health, tone }) => {
      const alarms = ringing.filter((alarm) => alarm.instrument === name).length;
      return { name, health, tone, alarms, isCurrent: name === current };
    }),
  );
  showAlarms(state.alarms);
  view.update(state);
  setText($("#pulse"), `Live ${clock(state.time)}`);
  setText($("#version"), `Version ${state.version}`);
  setText($("#endpoint"), state.endpoint);
  setText($("#problem"), state.historyProblem ?? "");
  $("#problem").hidden = !state.historyProblem;
  $("#endpoint").hidden = false;
  $("#stale").hidden = true;
  document.body.classList.remove("stale");
  document.title = `${ringing.length ? `(${ringing.length}) ` : ""}${current || "Overview"} · Instrua`;
}

/** Asks now, or as soon as the request under way has ended. A hidden page asks nothing. */
async function refresh() {
  isWanted = isAsking;
  if (isAsking || document.hidden) return;
  clearTimeout(timer);
  isAsking = true;
  try {
    const state = await get("state", { watch: view.watched() }, 10_000);
    const at = Date.now();
    await loadModels(state.instruments);
    show(state);
    heard = { at, time: state.time };
  } catch (error) {
    markStale(error.name === "Error" ? error.message : "the server does not answer.");
  }
  isAsking = false;
  timer = setTimeout(refresh, isWanted ? 0 : PERIOD_MS);
}

/** Catches a server that hangs, and a page that was hidden or asleep. */
function checkAge() {
  if (Date.now() - heard.at <= STALE_AFTER_MS || !$("#stale").hidden) return;
  markStale(document.hidden ? "the page was in the background." : "the server does not answer.");
}

function route() {
  const [, name = "", path] = location.hash.split("/");
  current = name;
  view?.close();
  view = name ? instrumentView(name, path) : overview(refresh);
  $("#home").ariaCurrent = name ? null : "page";
  $("#view").replaceChildren(view.element);
  scrollTo(0, 0);
  refresh();
}

$("#endpoint").onclick = (event) => copy(event.target.textContent);
addEventListener("hashchange", route);
document.addEventListener("visibilitychange", () => {
  checkAge();
  refresh();
});
setInterval(checkAge, 500);
startSearch();
route();
