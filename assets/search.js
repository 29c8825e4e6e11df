// Turns each menu of areas into a search box (an ARIA combobox). The menu stays, unseen, and holds
// the choice, so nothing else needs to know.
(() => {
  const MENUS = "#choose-area, select:is([name=area], [name=borrows_from], [name=shares_from])";
  const MOST_SHOWN = 30;
  const showers = new WeakMap();
  let otherNames = {}; // by area: its old names and its codes
  let asked = null;

  const plain = (text) =>
    ` ${text.toLowerCase().replaceAll("&", " and ").replace(/[^\p{L}\p{N}]+/gu, " ").trim()}`;
  const made = (tag, properties, attributes = {}) => {
    const element = Object.assign(document.createElement(tag), properties);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return element;
  };

  function entries(menu) {
    let heading = "";
    return [...menu.options].flatMap((option) => {
      // Dash's menu has no groups, so a disabled option heads each one.
      if (option.disabled && !option.hidden) heading = option.value;
      if (option.disabled) return [];
      return { value: option.value, label: option.text, kind: option.parentNode.label ?? heading };
    });
  }

  // Whole names come first, then names that start so, then any word, then any other name.
  function matches(menu, typed) {
    const text = plain(typed);
    const words = text.trim().split(" ");
    const has = (name) => words.every((word) => plain(name).includes(` ${word}`));
    const ranked = entries(menu).map((entry) => {
      const name = plain(entry.label);
      const also = has(entry.label) ? undefined : otherNames[entry.value]?.find(has);
      const rank = [name === text, name.startsWith(text), has(entry.label), also].findIndex(Boolean);
      return { ...entry, also, rank };
    });
    return ranked.filter(({ rank }) => rank >= 0).sort((a, b) => a.rank - b.rank);
  }

  function enhance(menu) {
    const id = `${menu.id}-search`;
    const list = made("ul", { id: `${id}-list`, hidden: true }, { role: "listbox", "aria-label": "Areas" });
    const status = made("p", { className: "hint" }, { role: "status" });
    const box = made(
      "input",
      { id, autocomplete: "off", spellcheck: false, placeholder: "Type a name or a code" },
      {
        role: "combobox",
        "aria-autocomplete": "list",
        "aria-controls": list.id,
        "aria-expanded": false,
        "aria-describedby": menu.getAttribute("aria-describedby") ?? `${menu.id}-hint`,
      },
    );
    let found = [];
    let active = -1;
    let chosen = "";

    function highlight(at) {
      active = at;
      [...list.children].forEach((item, index) => item.setAttribute("aria-selected", index === at));
      if (at < 0) return box.removeAttribute("aria-activedescendant");
      box.setAttribute("aria-activedescendant", list.children[at].id);
      list.children[at].scrollIntoView({ block: "nearest" });
    }

    function open() {
      const typed = box.value === chosen ? "" : box.value;
      const all = matches(menu, typed);
      found = typed ? all.slice(0, MOST_SHOWN) : all;
      list.replaceChildren(
        ...found.map(({ label, kind, also }, at) => {
          const item = made("li", { id: `${id}-${at}`, textContent: label }, { role: "option" });
          const about = [kind, also && `matches “${also}”`].filter(Boolean).join("; ");
          item.append(" ", made("small", { textContent: about }));
          return item;
        }),
      );
      list.hidden = !found.length;
      box.setAttribute("aria-expanded", !list.hidden);
      status.className = found.length ? "unseen" : "hint";
      status.textContent = found.length ? `${all.length} found` : "No area has that name or code.";
      highlight(typed && found.length ? 0 : -1);
    }

    function close() {
      Object.assign(box, { value: chosen }).setAttribute("aria-expanded", false);
      list.hidden = true;
      status.textContent = "";
      highlight(-1);
    }

    function choose({ value, label }) {
      chosen = label;
      close();
      if (value === menu.value) return;
      menu.value = value;
      menu.dispatchEvent(new Event("change", { bubbles: true }));
    }

    box.addEventListener("focus", () => {
      box.select();
      asked ??= fetch("areas.json")
        .then((answer) => answer.json())
        .then((names) => {
          otherNames = names;
          if (document.activeElement === box && box.value !== chosen) open();
        })
        .catch(() => (asked = null));
    });
    box.addEventListener("click", () => list.hidden && open());
    box.addEventListener("blur", close);
    box.addEventListener("change", (event) => event.stopPropagation());
    box.addEventListener("input", (event) => {
      event.stopPropagation();
      open();
    });
    box.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step && list.hidden) open();
      else if (step) highlight(active < 0 && step < 0 ? found.length - 1 : (active + step + found.length) % found.length);
      else if (event.key === "Enter") active >= 0 && choose(found[active]);
      else if (event.key === "Escape") close();
      else return;
      event.preventDefault();
    });
    list.addEventListener("mousedown", (event) => event.preventDefault()); // which keeps the focus
    list.addEventListener("click", ({ target }) => {
      const at = [...list.children].indexOf(target.closest("li"));
      if (at >= 0) choose(found[at]);
    });

    const holder = made("div", { className: "search" });
    holder.append(box, list, status);
    menu.labels[0].htmlFor = id;
    Object.assign(menu, { hidden: true, focus: () => box.focus() }).after(holder);
    showers.set(menu, (value) => {
      const typing = document.activeElement === box && box.value !== chosen;
      chosen = [...menu.options].find((option) => option.value === value)?.text ?? "";
      if (!typing) box.value = chosen;
    });
  }

  // `area` is the sidebar's choice, which Dash may not have put in its menu yet.
  function showAreas(area) {
    for (const menu of document.querySelectorAll(MENUS)) {
      const inSidebar = menu.id === "choose-area";
      if (!showers.has(menu)) enhance(menu);
      if (!inSidebar || area) showers.get(menu)(inSidebar ? area : menu.value);
    }
  }

  window.healthgap = { ...window.healthgap, showAreas };
})();
