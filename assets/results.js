// Putting results on the page, and the buttons that need no server.
(() => {
  const CONFIRM_MS = 2000;
  const views = new Map(); // by card id, so that a view outlasts a change of choices

  function showView(card) {
    const buttons = [...card.querySelectorAll("button.view")];
    const chosen = buttons.find(({ value }) => value === views.get(card.id)) ?? buttons[0];
    card.dataset.view = chosen.value;
    for (const button of buttons) button.setAttribute("aria-pressed", button === chosen);
  }

  // `html` comes from ui/templates/blocks.html, which escapes all text.
  function fill(holder, html) {
    const plots = [...holder.querySelectorAll(".chart > *")].map((plot) => [
      plot.closest(".card").id,
      plot,
    ]);
    holder.innerHTML = html;
    // Plotly redraws a chart faster than it makes a new one.
    for (const [id, plot] of plots) {
      const chart = holder.querySelector(`#${id} .chart`);
      if (chart) chart.append(plot);
      else Plotly.purge(plot);
    }
    for (const card of holder.querySelectorAll(".card")) {
      showView(card);
      window.healthgap.applySort(card);
    }
    window.healthgap.drawCharts();
  }

  async function copy(text, button) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // Browsers withhold the clipboard from plain http, as on a workshop's network.
      prompt("Copy this:", text);
      return;
    }
    document.getElementById("status").textContent = "Copied";
    button.classList.add("done");
    setTimeout(() => button.classList.remove("done"), CONFIRM_MS);
  }

  const actions = {
    view(button) {
      const card = button.closest(".card");
      views.set(card.id, button.value);
      showView(card);
      window.healthgap.drawCharts();
    },
    sort: (button) => window.healthgap.sortBy(button.closest("th")),
    save: (button) => window.healthgap.saveImage(button.closest(".card"), button.value),
    "copy-link": (button) =>
      window.healthgap
        .editsKept()
        .then(() => copy(new URL(`./${window.healthgap.link()}`, location).href, button)),
    "copy-text"(button) {
      const parts = button.closest(".summary").querySelectorAll(".headline, .detail");
      const cautions = document.querySelectorAll("#results .cautions li");
      copy(
        [...parts, ...cautions]
          .map((part) => part.textContent)
          .join(" ")
          .trim(),
        button,
      );
    },
    reload: () => location.reload(),
  };

  document.addEventListener("click", ({ target }) => {
    const button = target.closest("button");
    const name = Object.keys(actions).find((name) => button?.classList.contains(name));
    if (name) actions[name](button);
  });

  window.healthgap = { ...window.healthgap, fill };
})();
