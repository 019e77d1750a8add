// All of an instrument's tags, folded by group. Only open groups are built and updated.
import { copy, el, panel } from "./dom.js";
import { count, nodeId } from "./format.js";
import { groupBy } from "./layout.js";
import { tagLink, value } from "./widgets.js";

const groupOf = (tag) => (tag.path.includes(".") ? tag.path.split(".")[0] : "General");

export function copyButton(instrument, path) {
  const id = nodeId(instrument, path);
  return el("button.copy", "Copy NodeId", { title: id, onclick: () => copy(id) });
}

function row(instrument, tag) {
  const shown = value(tag);
  const name = el(
    "a",
    tagLink(instrument, tag),
    el("code", tag.path),
    tag.label && el("b", tag.label),
  );
  return {
    ...shown,
    element: el(
      "div.tag",
      el("div", name, el("span.meta", tag.description)),
      shown.element,
      copyButton(instrument, tag.path),
    ),
  };
}

function fold(instrument, name, tags) {
  let rows;
  let latest;
  const element = el("details", el("summary", name, el("span.meta", count(tags.length, "tag"))));
  function update(live) {
    latest = live;
    if (!element.open) return;
    if (!rows) {
      rows = tags.map((tag) => row(instrument, tag));
      element.append(...rows.map((each) => each.element));
    }
    rows.forEach((each) => each.update(live));
  }
  element.ontoggle = () => update(latest);
  return { element, update };
}

export function tagList(instrument, tags) {
  const folds = [...groupBy(tags, groupOf)].map(([name, members]) =>
    fold(instrument, name, members),
  );
  return {
    element: panel(
      "All tags",
      el(
        "div.folds",
        folds.map((each) => each.element),
      ),
    ),
    update: (live) => folds.forEach((each) => each.update(live)),
  };
}
