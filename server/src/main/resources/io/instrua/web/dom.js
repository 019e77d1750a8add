// Builds and updates elements. Text only ever goes in as text, never as markup.

/** An element such as `el("span.lamp", { title }, "text", child)`; falsy children are skipped. */
export function el(spec, ...content) {
  const [tag, ...classes] = spec.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  for (const item of content.flat()) {
    if (item instanceof Node || typeof item === "string") element.append(item);
    else if (item) Object.assign(element, item);
  }
  return element;
}

export const $ = (selector) => document.querySelector(selector);

/** Leaves equal text alone, so that a selection in it survives. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** A function that fills `element` from data, and does nothing while the data stays the same. */
export function filler(element, build) {
  let last;
  return (data) => {
    const next = JSON.stringify(data);
    if (next !== last) element.replaceChildren(...build(data).filter(Boolean));
    last = next;
  };
}

export function panel(title, ...content) {
  return el("section.panel", el("header", el("h2", title)), ...content);
}

/** A row of buttons of which one is pressed. `choices` maps labels to values. */
export function chooser(choices, chosen, onChoose) {
  const buttons = Object.entries(choices).map(([label, value]) =>
    el("button", label, {
      ariaPressed: String(value === chosen),
      onclick(event) {
        for (const button of buttons) button.ariaPressed = String(button === event.target);
        onChoose(value);
      },
    }),
  );
  return el("div.chooser", buttons);
}

let toastTimer;

export async function copy(text) {
  const toast = $("#toast");
  try {
    await navigator.clipboard.writeText(text);
    toast.textContent = `Copied ${text}`;
  } catch {
    toast.textContent = `The browser would not copy ${text}`;
  }
  toast.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (toast.hidden = true), 4000);
}
