"""Background for pages and workbooks: our own prose, and tables made from the data files."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from dashboard.ui import formats
from dashboard.ui.content import Column, Table
from simcore.base.inputs import rows_of, sources, table
from simcore.base.settings import settings
from simcore.models.cohort.baselines import Baseline
from simcore.models.cohort.effects import RATES, IncomeEffect, timeline
from simcore.models.cohort.interventions import USERS_OWN, Intervention, interventions
from simcore.models.cohort.risk_factors import EVERYONE, risk_factors

TEXT = Path(__file__).parent / "text"
BASES_HELP = (
    "Published means taken as printed. Estimated means worked out by us from published figures. "
    "Calibrated means set so that the model matches a known total. Assumed means a judgement, "
    "with no figure behind it."
)
LOCAL = ("your area's own", USERS_OWN)
RATE_NAMES = {"mortality": "Death rate", "hospital": "Hospital rate"}
COST_UNITS = {
    "person": "per person, once",
    "km": "per km of road, once",
    "year": "a year for Scotland",
    "area year": "a year in this area",
}


@cache
def prose(name: str) -> str:
    """The Markdown in `text/<name>.md`."""
    return (TEXT / f"{name}.md").read_text(encoding="utf-8")


@cache
def entries(name: str) -> list[dict[str, Any]]:
    """Those listed in `text/<name>.toml`. They are shared, so do not change them."""
    found: list[dict[str, Any]] = tomllib.loads(
        (TEXT / f"{name}.toml").read_text(encoding="utf-8")
    )["entries"]
    return found


def glossary() -> Table:
    """Each term and its meaning, sorted by term."""
    return text_table(
        ["Term", "Meaning"], sorted((e["term"], e["meaning"]) for e in entries("glossary"))
    )


def input_tables() -> Table:
    """A row for each data file, with its basis, year, source and method."""
    return text_table(
        ["Input", "Basis", "Year", "Source and method"],
        ((s.title, s.basis, s.year, f"{s.source} {s.method}".strip()) for s in sources().values()),
    )


def single_figures() -> Table:
    """The constants, and then each setting that has a default, with their sources."""
    fixed = [
        (row["label"], formats.exact(row["value"]), row["basis"], row["year"], row["source"])
        for row in table("constants.csv").fillna({"year": "none"}).to_dict("records")
    ]
    editable = [
        (s.label, f"{s.default:,g} (you can set {s.range})", s.basis, s.year or "none", s.source)
        for s in settings().values()
        if not np.isnan(s.default)
    ]
    return text_table(["Figure", "Value", "Basis", "Year", "Source"], [*fixed, *editable])


def input_table(path: str, headings: Mapping[str, str]) -> Table:
    """Some columns of an input table as they stand, under these headings."""
    rows = ([str(row[key]).replace("_", " ") for key in headings] for row in rows_of(path))
    return text_table(list(headings.values()), map(tuple, rows))


def risk_factor_inputs() -> Table:
    """The cohort model's risk factors, with their ratios of death and hospital rates."""
    return text_table(
        ["Risk factor", "Definition", "Death rate ratio", "Hospital rate ratio", "Basis"],
        (
            (
                factor.name,
                factor.definition,
                f"{_by_sex(factor.mortality)} ({factor.mortality_source})",
                f"{_by_sex(factor.hospital)} ({factor.hospital_source})"
                if factor.hospital_source
                else formats.NOT_KNOWN,
                sources()["cohort/risk_factors.csv"].basis,
            )
            for factor in risk_factors().values()
            if factor is not EVERYONE
        ),
    )


def intervention_inputs() -> Table:
    """Each listed intervention's description, effect and 2015/16 cost, and an unshown `id`."""
    listed = text_table(
        ["Intervention", "What it is", "Effect", "Cost"],
        (
            (
                item.name,
                f"{item.description} {item.caveat}".strip(),
                f"{item.effect.basis.title()}: {item.effect_source}. Interval ± "
                f"{item.spread:.0%}, {item.spread_origin[0]}.",
                f"{unit_cost(item)}, in 2015/16 prices. Published: {item.cost_source}",
            )
            for item in interventions().values()
        ),
    )
    return Table(listed.rows.assign(id=list(interventions())), listed.columns)


def evidence(item: Intervention, baseline: Baseline) -> Table:
    """Every input behind one intervention's result on this baseline, with its basis and source."""
    return text_table(["Input", "Value", "Basis", "Source"], _evidence(item, baseline))


def _evidence(item: Intervention, baseline: Baseline) -> Iterator[tuple[str, ...]]:
    factor, listed = item.risk_factor, sources()["cohort/interventions.csv"]
    if factor is not EVERYONE:
        surveys, basis = (
            baseline.nation.source("prevalence"),
            sources()["cohort/risk_factors.csv"].basis,
        )
        yield "Who is at risk", factor.definition, surveys.basis, surveys.source
        yield "Their death rate ratio", _by_sex(factor.mortality), basis, factor.mortality_source
        if factor.hospital_source:
            yield (
                "Their hospital rate ratio",
                _by_sex(factor.hospital),
                basis,
                factor.hospital_source,
            )
        share = f"{item.eligible_people}: {100 * item.eligible_share:g}% of those at risk"
        yield "Who is eligible", share, listed.basis, item.eligible_source
    if item.on_roads:
        urban = baseline.nation.source("urban_share")
        yield "Who is eligible", item.eligible_people, urban.basis, urban.source
    if isinstance(item.effect, IncomeEffect):
        changes = ", ".join(f"{formats.exact(pct)}%" for pct in item.effect.income_change_pct)
        income = sources()["cohort/income_changes.csv"]
        yield "Change in income, from most to least deprived", changes, income.basis, income.source
    for rate, ratios in zip(RATES, item.effect.ratios(timeline(10))[:, :, 0], strict=True):
        first, tenth = _ratio_range(ratios[0]), _ratio_range(ratios[-1])
        value = first if first == tenth else f"{first} at first; {tenth} in the tenth year"
        basis, source = (
            ("none", "No study was found")
            if first == formats.NOT_KNOWN
            else (item.effect.basis, item.effect_source)
        )
        yield f"{RATE_NAMES[rate]} ratio, once treated", value, basis, source
    yield (
        "When the benefit starts",
        "At once, with no lag",
        "assumed",
        "Richardson 2019, section 4.4",
    )
    cost = f"{unit_cost(baseline.priced(item))}, in {baseline.price_year} prices"
    yield "Cost", cost, *cost_origin(item, baseline)
    yield (
        "Uncertainty in the effect",
        f"± {item.spread:.0%} (95%), before doubt about its gradient and causes",
        *item.spread_origin,
    )
    yield "Rates with no action", baseline.label, baseline.basis, baseline.source
    if not baseline.own_trend:
        trend = settings()["mortality_trend_pct"]
        yield trend.label, f"{trend.default:g}", trend.basis, trend.source


def cost_origin(item: Intervention, baseline: Baseline) -> tuple[str, str]:
    """Its basis and its source."""
    if baseline.is_local(item.id):
        return LOCAL
    listed = sources()["cohort/interventions.csv"]
    uprated = f", uprated from {listed.year}" * (baseline.price_year != listed.year)
    return listed.basis, item.cost_source + uprated


def unit_cost(item: Intervention) -> str:
    """Its cost and what that pays for, such as "£100 per person, once"."""
    return f"{formats.money(item.cost_gbp, 4)} {COST_UNITS[item.cost_per]}"


def _by_sex(ratios: tuple[float, ...]) -> str:
    women, men = ratios
    return f"{women:.2f}" if women == men else f"{women:.2f} for women, {men:.2f} for men"


def _ratio_range(ratios: np.ndarray) -> str:
    if np.isnan(ratios).any():
        return formats.NOT_KNOWN
    return " to ".join(dict.fromkeys(f"{ratio:.4f}" for ratio in (ratios.min(), ratios.max())))


def text_table(headings: list[str], rows: Iterable[tuple[object, ...]]) -> Table:
    """One whose cells are all shown as text, with each heading as its column's key."""
    return Table(pd.DataFrame(rows, columns=headings), [Column(name, name) for name in headings])
