"""What the life-course model rests on, as tables and sentences for its pages."""

from collections.abc import Iterator, Mapping
from functools import cache

from dashboard.ui import background
from dashboard.ui.cards.assumptions import YOURS, Line, given_lines, line, text_of
from dashboard.ui.content import Card, CardMaker, Table
from simcore.base.inputs import rows_of, sources, table
from simcore.base.settings import settings
from simcore.base.text import listed, span
from simcore.models.lifecourse.care_costs import COST_SETS, unit_costs
from simcore.models.lifecourse.change_reader import LEVEL_LABELS
from simcore.models.lifecourse.changes import changeable
from simcore.models.lifecourse.conditions import Condition, conditions, illnesses
from simcore.models.lifecourse.disease_rates import own_measures
from simcore.models.lifecourse.exposures import CALIBRATED_TO, exposures, is_calibrated, salt_level
from simcore.models.lifecourse.scenario import SWITCHES, LifecourseScenario
from simcore.places.catalogue import ENGLAND, Area
from simcore.places.notes import lender

STAR_MEANS = "A star marks rates that are partly assumed"
MAJOR_ILLNESS = (
    "Major illness means a Cambridge Multimorbidity Score over 1.5. The score adds up a person's "
    "conditions by how much care they need. Cancer or dementia is enough alone, and so are "
    "diabetes and chronic pain together. Working age here is 30 to 69."
)
ADMISSIONS = (
    "Unplanned admissions are not all that hospitals see. They are those wholly due to alcohol, "
    "one for each new case of heart disease or stroke, and those that living with these conditions "
    "adds, at English rates."
)
EXPECTANCY = (
    "This is what a 30-year-old could expect if that year's rates of death and illness lasted for "
    "life. Women and men count equally."
)
CONDITION_LABELS = {"with_conditions": "Only those with", "without_conditions": "Not those with"}
PRESSURE_LABEL = "Blood pressure follows weight"
LABELS = {
    **LEVEL_LABELS,
    **CONDITION_LABELS,
    "moves_pressure": PRESSURE_LABEL,
    "treated": "People treated a year",
    "targeting": "Who gets it",
    "quit_pct": "Share who stop for a year because of it (%)",
    "quintiles": "Deprivation fifths (1 is the most deprived)",
    "sex": "Sex",
    "cost_gbp": "Yearly cost (£)",
}
ALCOHOL_STAYS = "admissions for alcohol, at the price of an average stay"
SHOWN_APART = ("exposure", "start_year", "delivery_years", "also")


def starred(condition: Condition) -> str:
    """Its name, with a star if its rates are partly assumed."""
    return condition.name + "*" * bool(condition.assumed)


def basis_card(area: Area, card: CardMaker) -> Card:
    """A table of which inputs are local to this area, which borrowed and which assumed."""
    return card(
        "basis",
        "Where each rate comes from",
        "What is local, what is borrowed and what is assumed",
        background.text_table(["Input", "Basis", "Source"], _basis(area)),
        [background.BASES_HELP, "Ethnicity and region are left out, for want of figures."],
        half=False,
    )


def evidence() -> Mapping[str, tuple[str, Table]]:
    """For a workbook's appendix."""
    return {"Relative risks": ("Relative risks and their lags", risks())}


@cache
def risks() -> Table:
    """A row for each condition and cause, with its range of relative risks and its lag in years."""
    names = {one.id: one.name for one in conditions()}
    names |= {key: one.name for key, one in exposures().items()}
    pairs = table("lifecourse/relative_risks.csv").groupby(["condition", "exposure"])
    lines = (
        (
            names[str(condition)],
            names.get(str(exposure), str(exposure).replace("_", " ").capitalize()),
            " to ".join(dict.fromkeys(f"{end:.2f}" for end in rows["rr"].agg(["min", "max"])))
            + _measured(rows["form"].iloc[0], rows["level"].iloc[0]),
            f"{rows['lag_years'].iloc[0]:g}",
            listed(list(rows["basis"].unique())),
            listed(list(rows["source"].unique())),
        )
        for (condition, exposure), rows in pairs
    )
    headings = ["Condition", "Cause", "Relative risk", "Delay in years", "Basis", "Source"]
    return background.text_table(headings, sorted(lines))


def _measured(form: str, level: float) -> str:
    return {
        "per_unit_above": f" for each {level:g} more",
        "per_unit_below": f" for each {level:g} less",
        "power": " for each 2.7-fold rise",
        "quit_curve": ", as the share of a smoker's extra risk that is left",
        "quit_doubling": " for each doubling",
    }.get(form, "")


def _basis(area: Area) -> Iterator[tuple[str, str, str]]:
    nation = area.nation
    borrowed = "borrowed from England; " * (nation != ENGLAND.nation)
    people, deaths = (
        (sources()[f"lifecourse/england_{name}.csv"] for name in ("projection", "mortality"))
        if area == ENGLAND
        else map(nation.source, ("projection", "deaths_by_council"))
    )
    if area.local and area.local.ages:
        yield "Population at the start", *background.LOCAL
    yield "Population", people.basis, f"{people.source} {people.method}"
    yield "Death rates", *_calibrated(area, "deaths", deaths.source)
    for one in exposures().values():
        if is_calibrated(one.id, area):
            surveys = nation.source("prevalence").source
            yield one.name, *_calibrated(area, CALIBRATED_TO[one.id], surveys)
        elif one.id == "salt" and (salt_level(nation) != 1).any():
            yield one.name, f"calibrated to {nation}'s level", one.source
        else:
            yield one.name, borrowed + one.basis, one.source
    dying = nation.source("alcohol_death_rates").source
    yield "Deaths wholly due to alcohol", f"calibrated to {area.nation}'s rates", dying
    for row in rows_of("lifecourse/parameters.csv"):
        yield f"{row['label']}: {row['value']:g}", row["basis"], row["source"]
    for condition in illnesses():
        own = f"assumed {condition.assumed}" if condition.assumed else "estimated"
        if measures := own_measures(nation).get(condition.id):
            source = (
                f"{nation.source('disease_rates').source.partition(':')[0]}. The rest is from "
                f"England ({own}): {condition.source}"
            )
            yield starred(condition), f"calibrated to {nation}'s {listed(measures)}", source
        else:
            yield starred(condition), borrowed + own, condition.source


def _calibrated(area: Area, measure: str, source: str) -> tuple[str, str]:
    if area.local and area.local.has(measure):
        return "calibrated to your figures", background.LOCAL[1]
    if lender(area) != area:
        return f"borrowed from {lender(area).label}", source
    return "calibrated to this area", source


def lines(scenario: LifecourseScenario) -> Iterator[Line]:
    """What is changed, and what is assumed of trends and costs."""
    for change, given in zip(scenario.changes, scenario.document.get("changes", []), strict=True):
        exposure = changeable()[given["exposure"]]
        done = exposure.switchers or "changed"
        yield f"{exposure.name}: {done}", span(change.years.start, len(change.years)), *YOURS
        levels = {
            key: f"{text_of(given[key])} {exposure.unit}" for key in LEVEL_LABELS if key in given
        }
        yield from given_lines(exposure.name, given | levels, LABELS, SHOWN_APART)
        for other in given.get("also", []):
            name = f"{changeable()[other['exposure']].name}, in the same people"
            yield from given_lines(name, other, LABELS, SHOWN_APART)

    chosen, premises = scenario.document.get("assumptions", {}), scenario.premises
    if scenario.area != ENGLAND:
        trend = settings()["lifecourse_mortality_trend_pct"]
        yield line(
            trend, premises.mortality_trend_pct * premises.trends, "mortality_trend_pct" in chosen
        )
    for name, label in SWITCHES.items():
        origin = YOURS if name in chosen else ("assumed", "As in the published model")
        yield label, "Yes" if getattr(premises, name) else "No", *origin

    costed = [one.in_sentence for one in illnesses() if one.id in unit_costs(scenario.care_costs)]
    which = (
        "Every condition"
        if len(costed) == len(illnesses())
        else f"Only {listed([*costed, ALCOHOL_STAYS])}"
    )
    rows = table("lifecourse/care_costs.csv").query("cost_set == @scenario.care_costs")
    yield (
        "Costs of health care",
        f"{COST_SETS[scenario.care_costs]}. {which}",
        rows["basis"].mode()[0],
        "; ".join(rows["source"].unique()),
    )
