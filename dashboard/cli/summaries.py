"""Each command's rows, rounded and set out for people to read."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import pandas as pd

from dashboard.ui import formats, words
from simcore.base.axes import ADULT_BANDS, FIFTH_LABELS
from simcore.base.checks import tally
from simcore.base.text import one_line, span
from simcore.budget.report import Report as BudgetReport
from simcore.budget.scenario import Scenario as Budget
from simcore.measures.counts import OUTCOMES
from simcore.models.cvd.people_file import COLUMNS
from simcore.models.lifecourse.outcomes import HEADLINES
from simcore.models.sodium.scenario import UNITED_STATES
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
CHANGE_COLUMNS: Columns = {
    "outcome": ("Outcome", str),
    "baseline": ("With no action", formats.level),
    **{key: RESULT_COLUMNS[key] for key in ("prevented", "interval")},
    "prevented_noise": ("Noise", formats.effect),
    **{key: RESULT_COLUMNS[key] for key in ("prevented_pct", "sii_change_pct", "rii_change_pct")},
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


def package(rows: pd.DataFrame) -> Iterator[str]:
    yield from _value(rows)
    yield from results(rows, ranked=False)


def changes(rows: pd.DataFrame) -> Iterator[str]:
    """A simulation's results, less each condition's years and deaths where there are many."""
    first = rows.iloc[0]
    american = first["area"] == UNITED_STATES.id
    yield from [first["name"]] if american else _value(rows)
    area = UNITED_STATES.label if american else label_of(first["area"])
    yield f"{area}, {span(first['start_year'], first['years'])}"
    main = rows["outcome"].isin(HEADLINES) | rows["outcome"].str.startswith("cases_")
    shown = rows[main] if len(rows) > MOST_ROWS else rows
    yield from _aligned(_with_intervals(shown), CHANGE_COLUMNS)
    yield ""
    for note, noted in shown[shown["note"] != ""].groupby("note"):
        yield str(note) if len(noted) == len(shown) else f"{', '.join(noted['outcome'])}: {note}"
    yield "Noise is the simulation's standard error. A negative change narrows inequality."
    costs = "Hospital costs" if "life_expectancy_sii_change" in rows else "Costs"
    prices = "" if american else f"{costs} are in {first['price_year']} prices. "
    yield f"{prices}--format csv gives every measure, unrounded."


def policy(rows: pd.DataFrame) -> Iterator[str]:
    total = rows.iloc[0].to_dict()
    yield from changes(rows)
    yield ""
    yield f"People treated: {formats.people(total['treated'])}. For life, with money discounted:"
    gap = {"life_expectancy_sii_change": "Change in the gap in life expectancy"}
    for labels, write in (
        (words.LIFETIME_HEALTH, formats.effect),
        (words.LIFETIME_MONEY, formats.price),
        (gap, formats.days),
    ):
        yield from (f"  {v}: {words.with_interval(total, k, write)}" for k, v in labels.items())
    price = total["cost_per_qaly_gbp"]
    yield f"  Cost per QALY: {'no ratio' if pd.isna(price) else formats.price(price)}"
    yield "Treatment costs are as entered. nonfatal_chd is heart disease, and nonfatal_cbvd stroke."


def plan(scenario: Budget, report: BudgetReport) -> Iterator[str]:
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
    yield from _aligned(_with_intervals(report.allocation), allocation)
    yield ""
    yield from _aligned(report.rivals, rivals)
    yield ""
    if unused := words.unused_spending(scenario.present_spend_gbp, report.present_unused_gbp):
        yield unused
    yield f"Not usefully spent: {formats.money(report.unspent_gbp)}. Fifth 1 is the most deprived."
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


def _value(rows: pd.DataFrame) -> Iterator[str]:
    total = rows.iloc[0].to_dict()
    yield total["name"]
    yield f"QALYs gained, discounted: {words.with_interval(total, 'discounted_qalys')}"
    yield f"Net monetary benefit: {words.with_interval(total, 'net_benefit_gbp', formats.price)}"
    if pd.isna(chance := total["chance_cost_effective"]):
        yield "No cost was given for bringing this about."
    else:
        yield f"Chance of being cost-effective: {formats.chance(chance)}"
    yield ""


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
