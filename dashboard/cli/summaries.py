"""Each command's rows, rounded and set out for people to read."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from dashboard.ui import formats, words
from dashboard.ui.cards.scorecard import scorecard_table, stays_note
from simcore.base.axes import ADULT_BANDS, FIFTH_LABELS
from simcore.base.checks import tally
from simcore.base.text import one_line, span
from simcore.budget.report import BudgetReport
from simcore.measures.counts import OUTCOMES
from simcore.measures.economics import PRICE_YEAR
from simcore.measures.scorecard import Scorecard
from simcore.models.cvd.people_file import COLUMNS
from simcore.models.interface.report import Report
from simcore.models.interface.scenario import Scenario
from simcore.models.lifecourse.outcomes import HEADLINES
from simcore.places.catalogue import label_of
from simcore.places.local_figures import Target, measures

Columns = Mapping[str, tuple[str, Callable[[Any], str]]]

MOST_ROWS = 40

RESULT_COLUMNS: Columns = {
    "intervention": ("Intervention", str),
    "treated": ("Reached", formats.people),
    "prevented": ("Prevented", formats.effect),
    "interval": ("95% interval", str),
    "prevented_pct": ("% of all", formats.percent),
    "sii_change_pct": ("SII change", formats.change),
    "rii_change_pct": ("RII change", formats.change),
    "cost_gbp": ("Cost", formats.money),
}
SCENARIO_COLUMNS: Columns = {
    "outcome": ("Outcome", str),
    "baseline": ("With no action", formats.level),
    **{key: RESULT_COLUMNS[key] for key in ("prevented", "interval", "prevented_pct")},
    "prevented_noise": ("Noise", formats.effect),
    **{key: RESULT_COLUMNS[key] for key in ("sii_change_pct", "rii_change_pct")},
}
YEAR_COLUMNS: Columns = {
    "year": ("Year", str),
    "population": ("People", formats.level),
    **{key: (label, formats.level) for key, label in HEADLINES.items()},
}
PERSON_COLUMNS: Columns = {
    "sex": ("Sex", str),
    "age": ("Age", formats.exact),
    "life_expectancy": ("Life expectancy", formats.years),
    "cvd_risk_10_years": ("10-year risk", formats.share),
    "qalys": ("QALYs", formats.years),
    "cost_gbp": ("Hospital costs", formats.money),
    "outside_cohort": ("", str),
}
CHECK_COLUMNS: Columns = {
    "figure": ("Figure", str),
    "published": ("Published", formats.exact),
    "ours": ("Ours", lambda value: formats.rounded(value, 4)),
    "tolerance": ("Allowed", formats.effect),
    "passed": ("Result", lambda passed: "ok" if passed else "MISS"),
    "calibrated": ("", lambda calibrated: "calibrated" if calibrated else ""),
}


def results(rows: pd.DataFrame, ranked: bool = True) -> Iterator[str]:
    first = rows.iloc[0]
    rows = _with_intervals(rows)
    where = f"{label_of(first['area'])}, {span(first['start_year'], first['years'])}"
    for outcome, label in OUTCOMES.items():
        yield f"{label}: {where}"
        chosen = rows[rows["outcome"] == outcome]
        yield from _aligned(
            chosen.sort_values("prevented", ascending=False) if ranked else chosen, RESULT_COLUMNS
        )
        yield ""
    for (name, note), _ in rows[rows["note"] != ""].groupby(["intervention", "note"]):
        yield f"{name}: {note}"
    yield "A negative change in the SII or RII narrows inequality. A negative cost is revenue."
    yield f"Costs are in {first['price_year']} prices. --format csv gives every measure, unrounded."


def scenario(report: Report[Scenario]) -> Iterator[str]:
    """Its scorecard, and then its parts if it has any, or else its main outcomes."""
    asked, rows = report.scenario, report.rows
    if report.scorecard:
        yield from scorecards([report.scorecard])
    else:
        yield from [f"{asked.title}: {asked.area.label}, {asked.span}", *report.cautions]
    yield ""
    if rows["intervention"].nunique() > 1:
        yield from results(rows, ranked=False)
        return
    main = rows["outcome"].isin(HEADLINES) | rows["outcome"].str.startswith("cases_")
    shown = _with_intervals(rows[main] if len(rows) > MOST_ROWS else rows)
    yield from _aligned(shown, {k: v for k, v in SCENARIO_COLUMNS.items() if k in shown})
    yield ""
    for note, noted in shown[~shown["note"].isin(["", *report.cautions])].groupby("note"):
        yield f"{', '.join(noted['outcome'])}: {note}"
    yield "Any noise is the simulation's standard error. A negative change narrows inequality."
    yield "--format csv gives every measure, unrounded."


def scorecards(plans: Sequence[Scorecard]) -> Iterator[str]:
    """One after another, each with its cautions."""
    for at, plan in enumerate(plans):
        named = {"Estimate": plan}
        lines = [
            (name.text, cell.text, cell.interval)
            for _, (name, cell) in scorecard_table(named).printed()
        ]
        headings = "Measure", "Estimate", "95% interval"
        yield from [""] * bool(at)
        yield f"{plan.name}: {plan.area.label}, {span(plan.period.start, len(plan.period))}"
        yield from _aligned(pd.DataFrame(lines, columns=headings), {h: (h, str) for h in headings})
        yield f"Money is in {PRICE_YEAR} prices. {stays_note(named)}"
        yield from (f"Caution: {caution}" for caution in plan.cautions)


def plan(report: BudgetReport) -> Iterator[str]:
    scenario, found = report.scenario, report.findings
    gained = words.capital(words.aimed_at(scenario.health_outcome).gained)
    allocation: Columns = {
        "intervention": ("Intervention", str),
        "simd_quintile": ("Fifth", str),
        **{key: RESULT_COLUMNS[key] for key in ("treated", "cost_gbp")},
        "prevented": (gained, formats.effect),
        "interval": RESULT_COLUMNS["interval"],
        "chance_funded": ("Funded in draws", formats.chance),
    }
    rivals: Columns = {
        "name": ("Plan", str),
        "spent_gbp": ("Spent", formats.money),
        "health": (gained, formats.effect),
        "narrowing_pct": ("SII narrowed", formats.percent),
    }
    yield f"{scenario.title}: {scenario.area.label}, {scenario.span}"
    yield from _aligned(_with_intervals(found["allocation"]), allocation)
    yield ""
    yield from _aligned(found["rivals"], rivals)
    yield ""
    if unused := words.unused_spending(scenario.present_spend_gbp, found["present_unused_gbp"]):
        yield unused
    unspent = formats.money(found["unspent_gbp"])
    yield f"Not usefully spent: {unspent}. Fifth 1 is the most deprived."
    yield from (f"Caution: {caution}" for caution in report.cautions)
    yield f"Costs are in {scenario.price_year} prices. --format csv gives the plan, unrounded."


def people(rows: pd.DataFrame) -> Iterator[str]:
    """Each is named by the first of the user's own columns, if there is one."""
    own = [name for name in rows.loc[:, :"life_expectancy"].columns[:-1] if name not in COLUMNS]
    named = {name: (one_line(name), one_line) for name in own[:1]}
    yield from _aligned(rows, {**named, **PERSON_COLUMNS})
    yield ""
    yield "Life expectancy is the expected age at death. The risk is not the ASSIGN score."
    yield f"QALYs and costs are for life, undiscounted, in {rows['price_year'][0]} prices."
    yield "For planning, not clinical advice. --format csv gives every column, unrounded."


def projection(rows: pd.DataFrame) -> Iterator[str]:
    yield f"{label_of(rows['area'].iloc[0])}, people aged 30 to 99, with no action"
    yield from _aligned(rows.groupby("year", as_index=False).sum(numeric_only=True), YEAR_COLUMNS)
    yield ""
    yield "--format csv gives every condition, by year, deprivation fifth, sex and age."


def population(rows: pd.DataFrame) -> Iterator[str]:
    people = rows["population"]
    fifths = rows.pivot_table("population", "quintile", "sex", "sum").reset_index()
    fifths = fifths.assign(share=(fifths["female"] + fifths["male"]) / people.sum())
    columns: Columns = {
        "quintile": ("Deprivation fifth", FIFTH_LABELS.__getitem__),
        "female": ("Female", formats.whole),
        "male": ("Male", formats.whole),
        "share": ("Share", "{:.1%}".format),
    }
    yield f"People: {formats.whole(people.sum())}"
    if (rows["age_from"] == ADULT_BANDS[0]).any():
        adults = people[rows["age_from"] >= ADULT_BANDS[0]].sum()
        yield f"Aged {ADULT_BANDS[0]} and over: {formats.whole(adults)}"
    yield from _aligned(fifths, columns)
    yield ""
    yield "--out AREA.toml saves it, for --area. --format csv gives every subgroup."


def rates(rows: pd.DataFrame) -> Iterator[str]:
    records = rows.astype(object).where(rows.notna(), None).to_dict("records")
    groups = [Target(**{str(key): value for key, value in row.items()}).group for row in records]
    columns: Columns = {
        "measure": ("Measure", measures().__getitem__),
        "group": ("For", str),
        "value": ("Value", formats.exact),
    }
    yield from _aligned(rows.assign(group=groups), columns)
    yield ""
    yield "Risk factors are percentages. Deaths and stays are numbers a year."


def _with_intervals(rows: pd.DataFrame) -> pd.DataFrame:
    ends = rows["prevented_lower"], rows["prevented_upper"]
    return rows.assign(interval=list(map(formats.interval, *ends)))


def checks(rows: pd.DataFrame) -> Iterator[str]:
    yield from _aligned(rows, CHECK_COLUMNS)
    yield ""
    for reason, missed in rows[~rows["passed"]].groupby("known_miss"):
        yield from (f"MISS {figure}" for figure in missed["figure"])
        yield f"     {str(reason) or 'Not explained.'}"
    yield tally(rows)


def _aligned(rows: pd.DataFrame, columns: Columns) -> Iterator[str]:
    cells = [[heading, *map(text, rows[key])] for key, (heading, text) in columns.items()]
    widths = [max(map(len, column)) for column in cells]
    for name, *figures in zip(*cells, strict=True):
        padded = (figure.rjust(width) for figure, width in zip(figures, widths[1:], strict=True))
        yield "  ".join([name.ljust(widths[0]), *padded]).rstrip()
