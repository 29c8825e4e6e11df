"""What each action's figures rest on, as tables."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from dashboard.ui import formats
from dashboard.ui.background import LOCAL, by_sex, text_table
from dashboard.ui.content import Table
from simcore.actions.catalogue import TODAY, actions, design_of, grade, left_out
from simcore.actions.library import Effect, Programme
from simcore.base.inputs import rows_of, sources
from simcore.base.settings import settings
from simcore.models.cohort.baselines import Baseline
from simcore.models.cohort.effects import RATES, IncomeEffect, timeline
from simcore.models.cohort.interventions import Intervention
from simcore.models.cohort.risk_factors import EVERYONE
from simcore.models.interface.action import SETS, Action
from simcore.models.lifecourse.changes import changeable

Line = tuple[str, ...]

RATE_NAMES = {"mortality": "Death rate", "hospital": "Hospital rate"}
COST_UNITS = {
    "person": "per person, once",
    "person year": "per person, for each year on it",
    "uk year": "a year for the UK, shared by population",
    "local year": "a year in this area",
    "km": "per km of road, once",
    "year": "a year for Scotland",
    "area year": "a year in this area",
}
COURSES = {
    "in_force": "for as long as it is in place",
    "builds": "reached over {years:g} years, and then held",
    "ramps": "reached in year {years:g}, and then held",
    "fades": "fading to nothing over {years:g} years",
    "holds": "until the end of year {years:g}",
    "while_taken": "while it is taken",
    "relapse": "before some start again",
}


def catalogue() -> Table:
    """Each action's description, evidence and cost, and an unshown `id`."""
    listed = text_table(
        ["Action", "Set", "What it is", "Evidence", "Cost and payer"],
        (
            (
                item.name,
                SETS[item.evidence_set],
                f"{item.description} {item.caveat}".strip(),
                f"{grade(item).capitalize()}. {item.effect_source}.",
                f"{unit_cost(TODAY.priced(item) if isinstance(item, Intervention) else item)}; "
                f"{item.payer}. {item.cost_source}.",
            )
            for item in actions().values()
        ),
    )
    return Table(listed.rows.assign(id=list(actions())), listed.columns)


def omissions() -> Table:
    return text_table(["Policy", "Why it is left out"], left_out().values())


def of(item: Action, baseline: Baseline) -> Table:
    """Every input behind one action's result on this baseline, with its basis and source."""
    shared = [
        (
            "Grade of evidence",
            f"{grade(item).capitalize()}. {design_of(item)}",
            "assumed",
            "Our rule",
        ),
        (
            "Who can act, and who pays",
            f"{item.level.title()}; {item.payer}",
            "assumed",
            "Our reading",
        ),
    ]
    lines = [*_LINES[item.model](item, baseline), *shared]
    return text_table(["Input", "Value", "Basis", "Source"], lines)


def _recent(item: Programme, baseline: Baseline) -> Iterator[Line]:
    share = f": {100 * item.eligible_share:g}% of those at risk" * (item.eligible_share < 1)
    yield (
        "Who is eligible",
        item.eligible_people + share,
        "estimated",
        item.eligible_source or "As in its study",
    )
    basis = "estimated" + ", read at second hand" * (item.read == "second_hand")
    for at, effect in enumerate(item.effects):
        name = "A further effect" if at else "Effect"
        yield name, _effect(effect), basis, effect.source or item.effect_source
    stops = {
        f"{item.first_year_stop_pct:g}% in the first year, and then": item.first_year_stop_pct > 0,
        f"{item.stop_pct:g}% a year": item.stop_pct > 0,
    }
    if any(stops.values()):
        yield "Who stops", " ".join(filter(stops.get, stops)), "assumed", "As for its effect"
    figures = {row["name"]: row for row in rows_of("actions/figures.csv")}
    for name in ["mmhg_per_kg"] * item.moves_pressure + ["quit_odds_per_tenth"] * bool(
        item.gradient
    ):
        yield tuple(str(figures[name][key]) for key in ("label", "value", "basis", "source"))
    if not item.gradient:
        yield "Effect by deprivation", "The same in every fifth", "assumed", "No study gives it"
    prices = f", in {baseline.price_year} prices" * (not np.isnan(item.cost_gbp))
    yield "Cost", unit_cost(item) + prices, *cost_origin(item, baseline)
    if item.spread:
        yield "Uncertainty in the effect", f"± {item.spread:.0%} (95%)", *item.spread_origin
    risks = sources()["lifecourse/relative_risks.csv"]
    yield "From there to illness and deaths", "See the Methods page", risks.basis, risks.source


def _effect(effect: Effect) -> str:
    exposure, size = changeable()[effect.exposure], formats.exact(round(effect.size, 3))
    moves = "falls" if effect.value < 0 else "rises"
    what = {
        "shift": f"{exposure.name} {moves} by {size} {exposure.unit}",
        "scale": f"{exposure.name} falls by {effect.size:.1%}",
        "quit_pct": f"{size}% more stop smoking",
        "start": "Treatment works as in its trials",
    }[effect.change]
    who = {"female": " in women", "male": " in men", "": ""}[effect.sex]
    who += f" from age {effect.min_age:g}" * bool(effect.min_age)
    return f"{what}{who}, {COURSES[effect.course].format(years=effect.years)}"


def _triple_i(item: Intervention, baseline: Baseline) -> Iterator[tuple[str, ...]]:
    factor, listed = item.risk_factor, sources()["cohort/interventions.csv"]
    if factor is not EVERYONE:
        surveys, basis = (
            baseline.nation.source("prevalence"),
            sources()["cohort/risk_factors.csv"].basis,
        )
        yield "Who is at risk", factor.definition, surveys.basis, surveys.source
        yield "Their death rate ratio", by_sex(factor.mortality), basis, factor.mortality_source
        if factor.hospital_source:
            yield (
                "Their hospital rate ratio",
                by_sex(factor.hospital),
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


def cost_origin(item: Action, baseline: Baseline) -> tuple[str, str]:
    """Its basis and its source."""
    if isinstance(item, Programme):
        prices = f"Uprated from {item.price_year}" if item.price_year else "No price year is stated"
        is_known = not np.isnan(item.cost_gbp)
        return (
            ("estimated", f"{item.cost_source}. {prices}")
            if is_known
            else ("none", item.cost_source)
        )
    if baseline.is_local(item.id):
        return LOCAL
    listed = sources()["cohort/interventions.csv"]
    uprated = f", uprated from {listed.year}" * (baseline.price_year != listed.year)
    return listed.basis, item.cost_source + uprated


def unit_cost(item: Action) -> str:
    """Its cost and what that pays for, such as "£100 per person, once"."""
    if np.isnan(item.cost_gbp):
        return formats.NOT_KNOWN
    return f"{formats.money(item.cost_gbp, 4)} {COST_UNITS[item.cost_per]}"


def _ratio_range(ratios: np.ndarray) -> str:
    if np.isnan(ratios).any():
        return formats.NOT_KNOWN
    return " to ".join(dict.fromkeys(f"{ratio:.4f}" for ratio in (ratios.min(), ratios.max())))


_LINES: dict[str, Callable[[Any, Baseline], Iterator[Line]]] = {
    Intervention.model: _triple_i,
    Programme.model: _recent,
}
