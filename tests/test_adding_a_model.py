"""How to add a model: write it, and list it in `MODELS` and `PRESENTERS`. The rest follows."""

import io
import json
import multiprocessing

import numpy as np
import openpyxl
import pytest

import simcore
from dashboard.app import create_app
from dashboard.jobs import local
from dashboard.pages.presenters import PRESENTERS, Presenter
from dashboard.ui.content import Fieldset, Form
from simcore.base.documents import read_file, to_link
from simcore.measures.appraisal import Account, Appraisal
from simcore.measures.counts import QuintileResult
from simcore.measures.economics import PRICE_YEAR
from simcore.measures.scorecard import Effects, scored
from simcore.measures.summary import BOUNDED, health_figures, limits
from simcore.models.interface import Model, Report, Scenario, ScenarioReader, as_rows
from simcore.plans.registry import MODELS
from tests.caller import Caller

CAUTION = "Nobody has ever shown that a leaflet does this."


@pytest.mark.skipif(
    "fork" not in multiprocessing.get_all_start_methods(),
    reason="Only a forked job can see a model that was added while the test ran.",
)
def test_a_model_that_is_listed_works_everywhere(monkeypatch, tmp_path, command):
    def read(document):
        top = ScenarioReader(document, "leaflets")
        area, treated = top.area(), top.setting("treated", 0)
        assumptions = top.assumptions()
        clean = top.checked(treated=treated, **top.draws())
        return Scenario(clean, area, range(2025, 2029), assumptions, PRICE_YEAR)

    def work_out(scenario, effort):
        """Each year, a hundred leaflets at £30 each prevent one death in the poorest fifth."""
        treated, people = scenario.document["treated"], np.full(5, 100_000.0)
        expected = np.array([500.0, 400, 300, 200, 100])  # deaths, and so rates too
        yearly = np.tile([treated / 100, 0, 0, 0, 0], (scenario.years, 1))

        def found(strength):
            deaths = np.multiply.outer(strength, yearly)
            prevented = deaths.sum(axis=-2)
            health = health_figures(
                QuintileResult(people, expected, prevented, expected, prevented)
            )
            effects = Effects(
                deaths=deaths, rate_before=expected, rate_after=expected - prevented, stays=np.nan
            )
            # Each death put off is worth 20 years and 10 QALYs, and saves no care.
            gains = np.stack([20 * deaths, 10 * deaths, 0 * deaths, 0 * deaths], axis=-3)
            return health, effects, Account(gains, np.array([30.0 * treated, 0, 0, 0]))

        health, effects, account = found(1.0)
        drawn_health, drawn_effects, accounts = found(np.resize([0.5, 1.5], scenario.draws))
        row = health | limits({name: drawn_health[name] for name in BOUNDED})
        appraisal = Appraisal(scenario.terms, account, accounts)
        return as_rows(row, 1) | scored(
            treated, people, scenario.price_year, effects, drawn_effects, appraisal
        )

    class LeafletReport(Report):
        def own_cautions(self):
            return [CAUTION]

    def form(top):
        boxes = [top.title(), top.area(), top.number("treated")]
        opening, closing = Fieldset("opening", "Leaflets", "", boxes), Fieldset("closing", "Draws")
        return Form("leaflets", opening, closing)

    model = Model(
        id="leaflets", name="Leaflets", read=read, work_out=work_out, report=LeafletReport
    )
    monkeypatch.setitem(MODELS, "leaflets", model)
    monkeypatch.setitem(PRESENTERS, "leaflets", Presenter("build", form))

    # From a file. 48 deaths take 48 off an SII of 500, and £36,000 buys 480 QALYs.
    file = tmp_path / "leaflets.toml"
    file.write_text(
        'model = "leaflets"\ntitle = "Leaflets"\narea = "Fife"\ntreated = 1200\n'
        "[assumptions]\ndiscount_pct = 0"
    )
    known = {
        "premature_deaths_prevented": 48,
        "premature_deaths_prevented_lower": 24,
        "premature_deaths_prevented_upper": 72,
        "sii_change_pct": -9.6,
        "cost_per_qaly_gbp": 75,
        "net_benefit_gbp": 480 * 20_000 - 36_000,
        "cautions": CAUTION,
    }
    assert simcore.run(file)[["area", "prevented"]].to_numpy().tolist() == [["council:fife", 48]]
    assert simcore.scorecard(file).loc[0, list(known)].to_dict() == pytest.approx(known)

    # On the command line.
    assert json.loads(command("run", file, "--format", "json")[1])[0]["prevented"] == 48
    (row,) = json.loads(command("scorecard", file, "--format", "json")[1])
    assert {name: row[name] for name in known} == pytest.approx(known)
    for name in ("run", "scorecard"):
        printed = " ".join(command(name, file)[1].split())
        assert "Premature deaths prevented 48 24 to 72" in printed
        assert f"Caution: {CAUTION}" in printed

    # In a background job, and then on the results page.
    monkeypatch.setenv("HEALTHGAP_CACHE", str(tmp_path))
    monkeypatch.setattr(local, "_context", lambda: multiprocessing.get_context("fork"))
    client, link = create_app().server.test_client(), to_link(read_file(file))
    user, query = Caller(client), f"?scenario={link}"
    assert "data-scenarios" in user.page("/scenario", query)["html"]
    assert user.run(link) == {"finished": True}
    page = user.page("/scenario", query)["html"]
    assert "48 premature deaths (95% interval 24 to 72) in Fife over 2025 to 2028" in page
    assert all(part in page for part in ("−9.6%", "£75", f"<li>{CAUTION}</li>"))

    # In the workbook.
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"/download/scenario.xlsx{query}").data))
    figures = {name: values for name, *values in book["Scorecard"].values}
    assert figures["Premature deaths prevented"] == [48, 24, 72]
    assert figures["Cost per QALY (£)"] == [75, 50, 150]
    assert CAUTION in [cell.value for cell in book["Choices"]["A"]]
