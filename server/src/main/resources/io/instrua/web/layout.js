// Decides from an instrument's model what to show at a glance. It knows no type of instrument.
import { lastName, parentOf, spaced } from "./format.js";

const FEWEST_LAMPS = 4;

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

const unnumbered = (path) => path.replace(/\d+$/, "");

/** Booleans under one parent make a row, and so do the first Booleans of numbered siblings. */
function lampRows(tags) {
  const booleans = tags.filter((tag) => tag.type === "Boolean" && parentOf(tag.path));
  const rows = [];
  const firsts = [];
  for (const [parent, members] of groupBy(booleans, (tag) => parentOf(tag.path))) {
    if (members.length >= FEWEST_LAMPS) {
      rows.push({
        title: parent,
        lamps: members.map((tag) => ({ tag, name: lastName(tag.path) })),
      });
    } else if (unnumbered(parent) !== parent) {
      firsts.push({ tag: members[0], name: lastName(parent) });
    }
  }
  for (const [family, lamps] of groupBy(firsts, ({ tag }) => unnumbered(parentOf(tag.path)))) {
    rows.push({ title: spaced(parentOf(family) || family), lamps });
  }
  return rows;
}

/** Each top-level group's first value with a unit, or else its raw counts, and its setpoint. */
function readouts(tags) {
  const analogue = tags.filter((tag) => tag.unit !== null);
  return [...groupBy(analogue, (tag) => parentOf(tag.path) || tag.path)]
    .filter(([group]) => !group.includes("."))
    .map(([group, members]) => {
      const tag = members.find((each) => each.unit) ?? members[0];
      const setpoint = members.find((each) => lastName(each.path) === "ActiveSetpoint");
      return { title: tag.label ?? (tag.unit ? spaced(group) : tag.path), tag, setpoint };
    });
}

/** `tags` are those that this unit has. */
export function layOut(tags) {
  const principal = tags.filter((tag) => tag.principal);
  const shown = readouts(principal);
  const trended = shown.filter(({ tag }) => tag.hasTrend);
  return {
    mode: principal.find((tag) => tag.states.length && !parentOf(tag.path)),
    readouts: shown,
    lampRows: lampRows(principal),
    charts: [
      ...groupBy(trended, ({ tag }) => tag.unit || lastName(tag.path) + tag.type).values(),
    ].map((members) =>
      members
        .slice(0, 8)
        .flatMap(({ title, tag, setpoint }, colour) => [
          { tag, title, colour },
          ...(setpoint?.hasTrend
            ? [{ tag: setpoint, title: "Setpoint", colour, dashed: true }]
            : []),
        ]),
    ),
  };
}
