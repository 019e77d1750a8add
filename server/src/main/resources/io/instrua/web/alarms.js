// The alarms that are active or wait for an acknowledgement, worst first.
import { el, filler, setText } from "./dom.js";
import { count, moment, severityTone } from "./format.js";

const MOST_UNFOLDED = 4;

export const isRinging = (alarm) => alarm.active && !alarm.shelved;

const tone = (alarm) => severityTone(alarm.severity);

/** What the widgets of one instrument need. */
export function liveOf(summary, state) {
  const own = state.alarms.filter((alarm) => alarm.instrument === summary.name && isRinging(alarm));
  return {
    ...summary.detail,
    alarmed: new Map(own.reverse().map((alarm) => [alarm.input, tone(alarm)])),
  };
}

function row(alarm) {
  const state = [
    alarm.active ? "Active" : "Cleared",
    alarm.acknowledged ? "acknowledged" : "not acknowledged",
    alarm.shelved && "shelved",
  ];
  const element = el(
    "a.alarm",
    { href: alarm.input ? `#/${alarm.instrument}/${alarm.input}` : "#/" },
    el("span.severity", { title: "Severity, 1 to 1000" }, String(alarm.severity)),
    el("span.message", el("b", alarm.instrument), " ", alarm.message),
    !alarm.confirmed && el("span.doubt", "Last known"),
    el("span.state", state.filter(Boolean).join(", ")),
    el("time", moment(alarm.since)),
  );
  element.dataset.tone = isRinging(alarm) ? tone(alarm) : "plain";
  return element;
}

export function alarmList(element) {
  const top = el("div");
  const rest = el("div");
  const summary = el("summary");
  const more = el("details", summary, rest);
  // It holds the first alarm's place, so that the page does not jump when one comes.
  const none = el("p.alarm.none", "No active alarms");
  element.append(none, top, more);
  const [fillTop, fillRest] = [top, rest].map((part) => filler(part, (alarms) => alarms.map(row)));
  return (alarms) => {
    const ringing = alarms.filter(isRinging).length;
    const open = Math.min(ringing, MOST_UNFOLDED);
    const folded = [
      ringing > open && count(ringing - open, "more active alarm"),
      alarms.length > ringing &&
        `${count(alarms.length - ringing, "alarm")} shelved, or cleared but not acknowledged`,
    ];
    element.hidden = false;
    none.hidden = ringing > 0;
    more.hidden = alarms.length === open;
    setText(summary, folded.filter(Boolean).join("; "));
    fillTop(alarms.slice(0, open));
    fillRest(alarms.slice(open));
  };
}
