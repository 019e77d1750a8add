// Every instrument as a card, with the events and the clients. Only cards in sight get values.
import { isRinging, liveOf } from "./alarms.js";
import { el, filler, panel, setText } from "./dom.js";
import { count, moment } from "./format.js";
import { fitted } from "./models.js";
import { program } from "./program.js";
import { timeline } from "./timeline.js";
import { SHORTEST, trend } from "./trend.js";
import { glance, heading, value } from "./widgets.js";

const MOST_WATCHED = 64;

function card(name) {
  const head = heading(el("h2", el("a", { href: `#/${name}` }, name)));
  const body = el("div.body");
  const element = el("article.panel.card.waiting", head.element, body);
  element.dataset.instrument = name;
  let layout;
  let parts = [];

  function build() {
    const [readouts, lamps] = glance(name, layout);
    const isControlled = layout.readouts.some((readout) => readout.setpoint);
    const chart =
      isControlled && layout.charts.length > 0 && trend(name, layout.charts[0], () => SHORTEST);
    const mode = layout.mode && value(layout.mode);
    parts = [readouts, chart, program(), lamps].filter(Boolean);
    body.replaceChildren(...parts.map((part) => part.element));
    head.mode.replaceChildren(mode?.element ?? "");
    if (mode) parts.push(mode);
    element.classList.toggle("tall", chart !== false);
  }

  return {
    element,
    update(summary, state) {
      head.update(summary);
      const next = fitted(summary);
      element.classList.toggle("waiting", !next);
      if (!next) return;
      if (next !== layout) {
        layout = next;
        build();
      }
      const live = liveOf(summary, state);
      parts.forEach((part) => part.update(live));
    },
  };
}

function clientRow({ application, user, address, security, since, subscriptions, items }) {
  return el(
    "li",
    el("b", application || "Unnamed client"),
    el("span.meta", `${user} at ${address} · security ${security}`),
    el(
      "span.meta",
      `${count(items, "item")} in ${count(subscriptions, "subscription")} · since ${moment(since)}`,
    ),
  );
}

function tally({ instruments, alarms, clients }) {
  const healthy = instruments.filter(({ tone }) => tone === "good").length;
  return [
    `${healthy} of ${count(instruments.length, "instrument")} healthy`,
    count(alarms.filter(isRinging).length, "active alarm"),
    clients && count(clients.length, "client"),
  ]
    .filter(Boolean)
    .join(" · ");
}

export function overview(refresh) {
  const cards = new Map();
  const inSight = new Set();
  const grid = el("div.cards");
  const summaryLine = el("p.product");
  const events = timeline("");
  const clientList = el("ul.clients", { tabIndex: 0 });
  const clients = panel("OPC UA clients", clientList);
  const fillClients = filler(clientList, (all) =>
    all.length ? all.map(clientRow) : [el("li.empty", "None connected.")],
  );
  const fillGrid = filler(grid, (names) => {
    observer.disconnect();
    inSight.clear();
    for (const name of cards.keys()) if (!names.includes(name)) cards.delete(name);
    return names.map((name) => {
      if (!cards.has(name)) cards.set(name, card(name));
      observer.observe(cards.get(name).element);
      return cards.get(name).element;
    });
  });
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        inSight[isIntersecting ? "add" : "delete"](target.dataset.instrument);
      }
      if (entries.some((entry) => entry.isIntersecting)) refresh();
    },
    { rootMargin: "300px" },
  );
  return {
    element: el(
      "div.columns",
      el("div", el("div.title", el("h1", "Overview"), summaryLine), grid),
      el("aside", events.element, clients),
    ),
    watched: () => [...inSight].slice(0, MOST_WATCHED),
    update(state) {
      setText(summaryLine, tally(state));
      fillGrid(state.instruments.map(({ name }) => name));
      state.instruments.forEach((summary) => cards.get(summary.name).update(summary, state));
      events.update(state);
      clients.hidden = !state.clients;
      fillClients(state.clients ?? []);
    },
    close: () => observer.disconnect(),
  };
}
