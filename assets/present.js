// The presenter's view: one finding at a time, in large type. The address ends in its number.
(() => {
  const KEYS = { ArrowRight: 1, PageDown: 1, " ": 1, ArrowLeft: -1, PageUp: -1, Home: -99, End: 99 };
  const byId = (id) => document.getElementById(id);
  const slides = () => [
    ...document.querySelectorAll("#results :is(.invitation, .summary, .card:has(.chart), .cautions, #scorecard, #pinned-figures)"),
  ];
  const number = () => Number(location.hash.match(/^#slide-(\d+)$/)?.[1] ?? 0);
  const mark = (hash) => history.replaceState(null, "", location.pathname + location.search + hash);
  let invited = null;

  function show() {
    const all = slides();
    const at = Math.min(number(), all.length);
    document.body.classList.toggle("presenting", at > 0);
    all.forEach((slide, index) => slide.classList.toggle("on-stage", index + 1 === at));
    if (!at) return;
    byId("slide-number").textContent = `${at} of ${all.length}`;
    byId("status").textContent = all[at - 1].querySelector("h2, .headline, strong").textContent;
    scrollTo(0, 0);
    window.healthgap.drawCharts();
    const link = document.querySelector(".invitation")?.dataset.link ?? window.healthgap.link();
    if (link !== invited) window.healthgap.invite(byId("stage-invitation"), (invited = link));
  }

  function step(by) {
    mark(`#slide-${Math.max(1, Math.min(number() + by, slides().length))}`);
    show();
  }

  function set(on) {
    mark(on ? "#slide-1" : "");
    show();
    window.healthgap.refit();
    byId(on ? "next-slide" : "present").focus({ preventScroll: true });
  }

  document.addEventListener("click", ({ target }) => {
    const actions = {
      present: () => set(true),
      "leave-stage": () => set(false),
      "next-slide": () => step(1),
      "last-slide": () => step(-1),
    };
    if (Object.hasOwn(actions, target.id)) actions[target.id]();
  });

  document.addEventListener("keydown", (event) => {
    if (!document.body.classList.contains("presenting") || event.altKey || event.ctrlKey) return;
    if (event.key === "Escape") set(false);
    if (!(event.key in KEYS) || (event.key === " " && event.target.matches("button"))) return;
    event.preventDefault();
    step(KEYS[event.key]);
  });

  document.addEventListener("healthgap:drawn", () => {
    show();
    window.healthgap.refit();
  });
})();
