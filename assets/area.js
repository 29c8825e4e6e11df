// The area page. The server keeps nothing, so the files are held here and sent with each change.
(() => {
  const MOST_BYTES = 60_000_000; // simcore/uploads/sheets/reader.py
  let files = {};
  let asked = 0;

  const form = () => document.getElementById("area");
  const results = () => document.getElementById("results");
  const say = (text) => form() && (form().querySelector(".message").textContent = text);
  const entered = () => [...new FormData(form())].filter(([, value]) => typeof value === "string");
  const remember = () => (sessionStorage.healthgapArea = JSON.stringify([own(), entered()]));
  const own = () => new URLSearchParams(location.search).get("own");

  // Whatever is being typed, and whatever is unfolded, outlasts the new form.
  function show(html) {
    const { id, name, value, type } = document.activeElement;
    const summaries = () => [...form().querySelectorAll("summary")];
    const open = summaries().flatMap((one) => (one.parentNode.open ? one.textContent : []));
    const alike = () => [...form().elements].filter((box) => name && box.name === name);
    const at = alike().indexOf(document.activeElement);
    window.healthgap.fill(results(), html);
    window.healthgap.showAreas();
    document.getElementById(id)?.focus({ preventScroll: true }); // a search box, which has no name
    for (const one of summaries()) one.parentNode.open ||= open.includes(one.textContent);
    for (const [upload, file] of Object.entries(files)) {
      const holder = new DataTransfer();
      holder.items.add(file);
      if (form().elements[upload]) form().elements[upload].files = holder.files;
    }
    const box = alike()[at];
    box?.focus({ preventScroll: true });
    if (box && type === "text") box.value = value;
  }

  async function send(boxes = entered(), more = {}) {
    const body = new FormData();
    const all = { ...files, screen: window.healthgap.screen(), ...more };
    for (const [name, value] of [...boxes, ...Object.entries(all)]) body.append(name, value);
    const mine = ++asked;
    results().setAttribute("aria-busy", true);
    const answer = await window.healthgap.ask(`area/read${location.search}`, body);
    if (mine !== asked || !form()) return;
    if (answer.opened) files = {};
    if (answer.html) show(answer.html);
    say(answer.refused ?? "");
    remember();
    results().setAttribute("aria-busy", false);
  }

  document.addEventListener("change", ({ target }) => {
    if (target.form?.id !== "area") return;
    const file = target.files?.[0];
    if (!file) return send();
    const others = Object.entries(files).filter(([name]) => name !== target.name);
    if (others.reduce((sum, [, one]) => sum + one.size, file.size) > MOST_BYTES) {
      target.value = "";
      return say(`Files can be at most ${MOST_BYTES / 1e6} MB in all.`);
    }
    if (/\.toml$/i.test(file.name)) return send(entered(), { saved: file });
    files[target.name] = file;
    send(entered().filter(([name]) => !name.startsWith(`${target.name}.`))); // the last file's answers
  });

  document.addEventListener("submit", (event) => {
    if (event.target.id !== "area") return;
    event.preventDefault();
    if (event.submitter.value === "remove rates") delete files.rates;
    send(entered(), { action: event.submitter.value });
  });

  // After a reload or a visit to another page, unless the area has changed meanwhile.
  document.addEventListener("healthgap:drawn", () => {
    const [before, boxes] = JSON.parse(sessionStorage.healthgapArea ?? "[]");
    if (form() && boxes && before === own()) send(boxes);
    else if (form()) files = {};
  });
})();
