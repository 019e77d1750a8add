// Finds tags and methods in all instruments. Enter or a click copies the NodeId.
import { get } from "./api.js";
import { $, copy, el } from "./dom.js";
import { nodeId } from "./format.js";

export function startSearch() {
  const input = $("#search input");
  const list = $("#found");
  let options = [];
  let chosen = 0;
  let typing;

  function open(isOpen) {
    list.hidden = !isOpen;
    input.ariaExpanded = String(isOpen);
  }

  function choose(index) {
    chosen = (index + options.length) % options.length;
    options.forEach((option, at) => (option.ariaSelected = String(at === chosen)));
    input.setAttribute("aria-activedescendant", options[chosen]?.id ?? "");
    options[chosen]?.scrollIntoView({ block: "nearest" });
  }

  function option({ instrument, path, label, description, isMethod }, index) {
    const id = nodeId(instrument, path);
    const onclick = (event) => {
      if (!event.target.closest("a")) copy(id);
      open(false);
    };
    return el(
      "div.option",
      { id: `found${index}`, role: "option", onclick },
      el("div", el("code", id), label && el("b", label), el("span.meta", description)),
      isMethod
        ? el("span.meta", "Method")
        : el("a.copy", { href: `#/${instrument}/${path}` }, "Show"),
    );
  }

  async function search() {
    const q = input.value;
    if (!q.trim()) return open(false);
    const { total, found } = await get("search", { q }).catch(() => ({ total: -1, found: [] }));
    if (q !== input.value) return;
    const more = total > found.length ? `The first ${found.length} of ${total}. ` : "";
    const none = total < 0 ? "The server does not answer." : "Nothing matches.";
    options = found.map(option);
    list.replaceChildren(
      ...options,
      el("p.empty", found.length ? `${more}Enter or a click copies the NodeId.` : none),
    );
    open(true);
    choose(0);
  }

  input.oninput = input.onfocus = () => {
    options = [];
    clearTimeout(typing);
    typing = setTimeout(search, 120);
  };
  input.onkeydown = async (event) => {
    if (event.key === "Escape") open(false);
    if (event.key === "Enter") {
      clearTimeout(typing);
      if (!options.length) await search();
      options[chosen]?.click();
    }
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (move) {
      event.preventDefault();
      choose(chosen + move);
    }
  };
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === input) return;
    event.preventDefault();
    input.select();
  });
  document.addEventListener("click", (event) => event.target.closest("#search") || open(false));
}
