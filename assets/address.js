// Keeps the address, the sidebar and the page in step. dashboard/shell/routing.py is the other half.
(() => {
  // The window width at which each of theme.py's screens begins.
  const SCREENS = { projector: 1760, laptop: 1260, tablet: 640, phone: 0 };
  const STAGES = { "big-stage": 1760, stage: 1260 };
  const SIDEBAR_BESIDE = 960;
  const PATIENCE_MS = 1500;

  const byId = (id) => document.getElementById(id);
  const setProps = (id, props) => window.dash_clientside.set_props(id, props);
  const here = () => location.pathname + location.search;
  function screen() {
    const among = document.body.classList.contains("presenting") ? { ...STAGES, ...SCREENS } : SCREENS;
    return Object.keys(among).find((name) => innerWidth >= among[name]);
  }

  let shown = null; // what the server last drew
  let held = null; // what the controls last said
  let amended = {}; // what a form has since put in the address
  let watch = null;
  let drawnFor = screen();

  const asQuery = (values) =>
    "?" +
    Object.entries(values)
      .map(([name, value]) => `${name}=${encodeURIComponent(value ?? "")}`)
      .join("&")
      .replaceAll("%3A", ":")
      .replaceAll("%2C", ",");

  function go(link) {
    const { pathname, search } = new URL(link, location);
    if (pathname + search !== here()) setProps("address", { pathname, search, hash: "" });
  }

  function showFields({ hints, errors, own }) {
    const option = document.querySelector("#choose-area [value=own]");
    Object.assign(option, { textContent: `${own} (your area)`, hidden: !own, disabled: !own });
    for (const field of document.querySelectorAll("[data-field]")) {
      const name = field.dataset.field;
      field.hidden = !(name in hints);
      const hint = field.querySelector(":scope > .hint");
      if (!hint) continue;
      hint.textContent = errors[name] ?? hints[name] ?? "";
      hint.classList.toggle("error", name in errors);
      const control = field.querySelector("input:not([hidden]), select:not([hidden])");
      control.setAttribute("aria-describedby", hint.id);
      control.setAttribute("aria-invalid", name in errors);
    }
    byId("choices").hidden = !Object.keys(hints).length;
  }

  function showMenu({ query, section, tools }) {
    for (const link of document.querySelectorAll("header a")) {
      link.search = query;
      const current = link.dataset.section ? link.dataset.section === section : link.pathname === location.pathname;
      if (current) link.setAttribute("aria-current", link.dataset.section ? "true" : "page");
      else link.removeAttribute("aria-current");
    }
    for (const tabs of document.querySelectorAll(".tabs")) tabs.hidden = tabs.getAttribute("aria-label") !== section;
    for (const [id, href] of Object.entries(tools)) Object.assign(byId(id), { href: href || "", hidden: !href });
    byId("present").hidden = !tools.briefing && !document.querySelector(".invitation");
  }

  function enterPage(page, isFirst) {
    document.body.dataset.page = page || "home";
    byId("choices").open = !page || innerWidth >= SIDEBAR_BESIDE;
    if (isFirst) return;
    scrollTo(0, 0);
    byId("heading").focus();
  }

  // Records an edit in the address, so that a reload keeps it, without drawing the page again.
  function amend(query) {
    history.replaceState(null, "", query);
    shown = { ...shown, query, address: here() };
    amended = Object.fromEntries(new URLSearchParams(query));
    document.body.dataset.shown = here();
    showMenu(shown);
  }

  // Draws the page again, even if its address is the one that Dash last saw.
  function redraw(query = location.search) {
    delete document.body.dataset.shown;
    if (query !== location.search) history.pushState(null, "", query);
    setProps("address", { search: query, hash: location.hash });
    setProps("again", { data: Date.now() });
  }

  // Asks for charts that are laid out for the window as it is now.
  function refit() {
    if (screen() === drawnFor) return;
    setProps("address", { search: location.search, hash: location.hash }); // which may have moved on
    setProps("screen", { data: (drawnFor = screen()) });
  }

  const link = () => shown.page + shown.query;
  window.healthgap = { ...window.healthgap, go, amend, redraw, refit, screen, link };
  window.dash_clientside = window.dash_clientside || {};
  window.dash_clientside.healthgap = {
    ...window.dash_clientside.healthgap,
    screen,

    chosen(...values) {
      if (!shown) return;
      const names = window.dash_clientside.callback_context.inputs_list.map(({ id }) =>
        id.replace("choose-", ""),
      );
      const query = asQuery(Object.fromEntries(names.map((name, at) => [name, values[at]])));
      // The server sets the controls too, and that must not add a step to the history.
      if (query === held) return;
      held = query;
      const now = Object.fromEntries(names.map((name, at) => [name, values[at]]));
      const kept = Object.entries(amended).filter(([name]) => now[name] === shown.values[name]);
      go(location.pathname + asQuery({ ...now, ...Object.fromEntries(kept) }));
    },

    shown(now) {
      if (now.page !== shown?.page) enterPage(now.page, !shown);
      byId("heading").textContent = now.heading;
      byId("lead").textContent = now.lead;
      [shown, amended] = [now, {}];
      clearInterval(watch);
      document.body.classList.remove("unreachable");
      byId("results").setAttribute("aria-busy", false);
      held = asQuery(now.values);
      for (const [id, value] of Object.entries(now.controls)) setProps(id, { value });
      document.title = `${now.heading} – healthgap`;
      document.body.dataset.shown = now.address;
      byId("status").textContent = now.announcement;
      showFields(now);
      window.healthgap.fill(byId("results"), now.html);
      window.healthgap.showAreas(now.values.area);
      showMenu(now);
      document.dispatchEvent(new Event("healthgap:drawn"));
    },

    // Dash says nothing when a request fails, which would leave old numbers under new choices.
    asked() {
      clearInterval(watch);
      if (shown?.address === here()) return;
      byId("results").setAttribute("aria-busy", true);
      const lost = () => document.body.classList.add("unreachable");
      watch = setInterval(
        () => fetch("assets/icon.svg", { cache: "no-store" }).catch(lost),
        PATIENCE_MS,
      );
    },
  };

  addEventListener("resize", refit);

  // Our own links change the page without loading the app again.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    const newTab = link?.target || event.ctrlKey || event.metaKey || event.shiftKey;
    if (!link || newTab || link.origin !== location.origin || link.hasAttribute("download")) return;
    event.preventDefault();
    if (link.hash) byId(link.hash.slice(1)).focus();
    else window.healthgap.editsKept().then(() => go(link.href));
  });
})();
