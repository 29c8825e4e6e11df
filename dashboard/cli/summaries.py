"""Each command's rows, rounded and set out for people to read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import pandas as pd

from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.scorecard import scorecard_table, stays_note
from dashboard.ui.content import Column, Series, Table
from simcore.actions.catalogue import GRADE_RULE, SETS_DIFFER, left_out
from simcore.actions.library import Programme
from simcore.actions.plan.report import PlanReport
from simcore.base.axes import ADULT_BANDS, FIFTH_LABELS, SEXES
from simcore.base.checks import tally
from simcore.base.text import one_line, span
from simcore.budget.report import BudgetReport
from simcore.measures.counts import OUTCOMES
from simcore.measures.economics import PRICE_YEAR
from simcore.measures.scorecard import MODELS_DIFFER, Scorecard
from simcore.models.cvd.people_file import COLUMNS
from simcore.models.interface import Report, Scenario
from simcore.models.interface.action import SETS
from simcore.models.lifecourse.notes import STAYS_COUNTED
from simcore.models.lifecourse.outcomes import HEADLINES
from simcore.places.catalogue import label_of
from simcore.places.local_figures import Target, measures

MOST_ROWS = 40

REACHED = Column("treated", "Reached", formats.people)
COST = Column("cost_gbp", "Cost or transfer", formats.money)
PREVENTED = Column("prevented", "Prevented", formats.effect, ranged=True)
EFFECTS = [
    PREVENTED,
    Column("prevented_pct", "% of all", formats.percent),
    Column("sii_change_pct", "SII change", formats.change),
    Column("rii_change_pct", "RII change", formats.change),
]
INTERVENTION = Column("intervention", "Intervention")
TODAY = [
    Column("sex", "Sex"),
    Column("quintile", "Fifth"),
    Column("population", "People", formats.whole),
    Column("deaths", "Deaths", formats.level),
    Column("premature_deaths", "Under 75", formats.level),
    Column("premature_death_rate", "Per 100,000", formats.level),
    Column("excess_premature_deaths", "Excess", formats.level),
    Column("life_expectancy", "Life expectancy", formats.years),
    Column("life_expectancy_sii", "Its gap (SII)", formats.years, "none"),
]
PERSON_COLUMNS = [
    Column("sex", "Sex"),
    Column("age", "Age", formats.exact),
    Column("life_expectancy", "Life expectancy", formats.years),
    Column("cvd_risk_10_years", "10-year risk", formats.share),
    Column("qalys", "QALYs", formats.years),
    Column("cost_gbp", "Hospital costs", formats.money),
    Column("outside_cohort", ""),
]


def results(rows: pd.DataFrame, ranked: bool = True) -> Iterator[str]:
    first = rows.iloc[0]
    where = f"{label_of(first['area'])}, {span(first['start_year'], first['years'])}"
    graded = [Column("evidence", "Evidence")] * ranked
    sets = rows.groupby("evidence_set") if ranked else [("", rows)]
    for (key, some), (outcome, label) in product(sets, OUTCOMES.items()):
        yield f"{label}: {where}" + f". {SETS.get(str(key))}" * (len(sets) > 1 or key == "recent")
        chosen = some[some["outcome"] == outcome]
        chosen = chosen.sort_values("prevented", ascending=False) if ranked else chosen
        yield from _aligned(Table(chosen, [INTERVENTION, REACHED, *EFFECTS, COST, *graded]))
        yield ""
    if "model" in rows and (rows["model"] == Programme.model).any():
        yield f"For recent actions, stays are only {STAYS_COUNTED}."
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
    first = rows.iloc[0]
    counted = words.headcount(first.get("people_who_quit", 0), first.get("fewer_obese", 0))
    yield from [counted] * bool(counted)
    yield ""
    if isinstance(report, PlanReport) and len(report.parts) > 1:
        for part in report.parts:
            yield f"Alone: {part.scenario.title}"
            yield from (
                [*_aligned(scorecard_table({"Estimate": part.scorecard})), ""]
                if part.scorecard
                else []
            )
    if rows["intervention"].nunique() > 1:
        yield from results(rows, ranked=False)
        return
    main = rows["outcome"].isin(HEADLINES) | rows["outcome"].str.startswith("cases_")
    shown = rows[main] if len(rows) > MOST_ROWS else rows
    columns = Column("outcome", "Outcome"), tables.EXPECTED, *EFFECTS, tables.NOISE
    yield from _aligned(Table(shown, [one for one in columns if one.key in shown]))
    yield ""
    for note, noted in shown[~shown["note"].isin(["", *report.cautions])].groupby("note"):
        yield f"{', '.join(noted['outcome'])}: {note}"
    yield "A negative change in the SII or RII narrows inequality."
    yield "--format csv gives every measure, unrounded."


def scorecards(plans: Sequence[Scorecard]) -> Iterator[str]:
    """One after another, each with its cautions."""
    for at, plan in enumerate(plans):
        named = {"Estimate": plan}
        yield from [""] * bool(at)
        yield f"{plan.name}: {plan.area.label}, {span(plan.period.start, len(plan.period))}"
        yield from _aligned(scorecard_table(named))
        yield f"Money is in {PRICE_YEAR} prices. {stays_note(named)}"
        yield from (f"Caution: {caution}" for caution in plan.cautions)
    yield from ["", MODELS_DIFFER] * (len({plan.engines for plan in plans}) > 1)


def places(rows: pd.DataFrame) -> Iterator[str]:
    texts = rows.fillna("")
    widths = {name: texts[name].str.len().max() for name in texts}
    for row in (dict(zip(texts, texts, strict=True)), *texts.to_dict("records")):
        yield "  ".join(str(text).ljust(widths[name]) for name, text in row.items()).rstrip()


def actions(rows: pd.DataFrame) -> Iterator[str]:
    for key, some in rows.groupby("evidence_set"):
        yield SETS[str(key)]
        yield from places(some[["id", "name", "theme", "level", "payer", "evidence"]])
        yield ""
    yield from (f"{row['id']}: {row['note']}" for row in tables.records(rows) if row["note"])
    yield from (f"Left out: {name}. {why}" for name, why in left_out().values())
    yield GRADE_RULE
    yield "--format csv adds who is eligible, the costs and the sources."


def today(rows: pd.DataFrame) -> Iterator[str]:
    yield f"{label_of(rows['area'][0])}, {rows['year'][0]}"
    yield from _aligned(Table(rows, TODAY))
    yield "Fifth 1 is the most deprived. All but the population are modelled, for one year."
    yield "Excess deaths are those before 75 beyond the rates of the place's least deprived fifth."
    if rows["life_expectancy_sii"].isna().all():
        yield "Everyone here is in one fifth, so there is no gap to measure."


def plan(report: BudgetReport) -> Iterator[str]:
    scenario, found = report.scenario, report.findings
    gained = words.capital(words.aimed_at(scenario.health_outcome).gained)
    allocation = [INTERVENTION, Column("simd_quintile", "Fifth"), REACHED, COST]
    allocation += (
        replace(PREVENTED, heading=gained),
        Column("chance_funded", "Funded in draws", formats.runs),
    )
    rivals = [
        Column("name", "Plan"),
        Column("spent_gbp", "Spent", formats.money),
        Column("health", gained, formats.effect),
        Column("narrowing_pct", "SII narrowed", formats.percent),
    ]
    yield f"{scenario.title}: {scenario.area.label}, {scenario.span}"
    yield from _aligned(Table(found["allocation"], allocation))
    yield ""
    yield from _aligned(Table(found["rivals"], rivals))
    yield ""
    if len(found["other"]):
        yield f"From {SETS[scenario.other.evidence_set]}, it would buy this instead. {SETS_DIFFER}"
        bought = [INTERVENTION, REACHED, COST, Column("prevented", gained, formats.effect)]
        yield from [*_aligned(Table(found["other"], bought)), ""]
    if unused := words.unused_spending(scenario.present_spend_gbp, found["present_unused_gbp"]):
        yield unused
    unspent = formats.money(found["unspent_gbp"])
    yield f"Not usefully spent: {unspent}. Fifth 1 is the most deprived."
    yield from (f"Caution: {caution}" for caution in report.cautions)
    yield f"Costs are in {scenario.price_year} prices. --format csv gives the plan, unrounded."


def people(rows: pd.DataFrame) -> Iterator[str]:
    """Each is named by the first of the user's own columns, if there is one."""
    own = [name for name in rows.loc[:, :"life_expectancy"].columns[:-1] if name not in COLUMNS]
    yield from _aligned(Table(rows, [*(Column(name, name) for name in own[:1]), *PERSON_COLUMNS]))
    yield ""
    yield "Life expectancy is the expected age at death. The risk is not the ASSIGN score."
    yield f"QALYs and costs are for life, undiscounted, in {rows['price_year'][0]} prices."
    yield "For planning, not clinical advice. --format csv gives every column, unrounded."


def projection(rows: pd.DataFrame) -> Iterator[str]:
    yield f"{label_of(rows['area'].iloc[0])}, people aged 30 to 99, with no action"
    years, named = rows.groupby("year").sum(numeric_only=True), {"population": "People"} | HEADLINES
    figures = (Series(label, years[key].to_numpy(), formats.level) for key, label in named.items())
    yield from _aligned(Table.of(("Year", list(years.index)), *figures))
    yield ""
    yield "--format csv gives every condition, by year, deprivation fifth, sex and age."


def population(rows: pd.DataFrame) -> Iterator[str]:
    people = rows["population"]
    fifths = rows.pivot_table("population", "quintile", "sex", "sum")
    table = Table.of(
        ("Deprivation fifth", list(fifths.index.map(FIFTH_LABELS))),
        *(Series(sex.title(), fifths[sex].to_numpy(), formats.whole) for sex in SEXES),
        Series("Share", fifths.sum(axis=1).to_numpy() / people.sum(), "{:.1%}".format),
    )
    yield f"People: {formats.whole(people.sum())}"
    if (rows["age_from"] == ADULT_BANDS[0]).any():
        adults = people[rows["age_from"] >= ADULT_BANDS[0]].sum()
        yield f"Aged {ADULT_BANDS[0]} and over: {formats.whole(adults)}"
    yield from _aligned(table)
    yield ""
    yield "--out AREA.toml saves it, for --area. --format csv gives every subgroup."


def rates(rows: pd.DataFrame) -> Iterator[str]:
    records = rows.astype(object).where(rows.notna(), None).to_dict("records")
    groups = [Target(**{str(key): value for key, value in row.items()}).group for row in records]
    columns = (
        Column("measure", "Measure"),
        Column("group", "For"),
        Column("value", "Value", formats.exact),
    )
    yield from _aligned(
        Table(rows.assign(measure=rows["measure"].map(measures()), group=groups), columns)
    )
    yield ""
    yield "Risk factors are percentages. Deaths and stays are numbers a year."


def checks(rows: pd.DataFrame) -> Iterator[str]:
    fitted = rows["calibrated"].map({True: "  calibrated", False: ""})
    verdicts = rows["passed"].map({True: "ok", False: "MISS"}) + fitted
    yield from _aligned(
        Table(rows.assign(verdict=verdicts), [*tables.CHECKS, Column("verdict", "Result")])
    )
    yield ""
    for reason, missed in rows[~rows["passed"]].groupby("known_miss"):
        yield from (f"MISS {figure}" for figure in missed["figure"])
        yield f"     {str(reason) or 'Not explained.'}"
    yield tally(rows)


def _aligned(table: Table) -> Iterator[str]:
    """Each interval has a column of its own."""
    cells, rows = [], [row for _, row in table.printed()]
    for at, column in enumerate(table.columns):
        cells.append([one_line(text) for text in (column.heading, *(row[at].text for row in rows))])
        cells += [["95% interval", *(row[at].interval for row in rows)]] * column.ranged
    widths = [max(map(len, column)) for column in cells]
    for name, *figures in zip(*cells, strict=True):
        padded = (figure.rjust(width) for figure, width in zip(figures, widths[1:], strict=True))
        yield "  ".join([name.ljust(widths[0]), *padded]).rstrip()
