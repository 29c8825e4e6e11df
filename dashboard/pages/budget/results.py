"""What the results page says about the best plan for a budget."""

import math
from collections.abc import Iterator
from dataclasses import fields
from functools import cached_property
from typing import ClassVar

import pandas as pd

from dashboard.address.choices import Choices
from dashboard.pages.budget.frontier import (
    GAP_HELP,
    NARROWING,
    frontier_card,
    outcome_of,
    setting_of,
)
from dashboard.pages.plan.cohort import inputs
from dashboard.pages.plan.cohort.notes import notes_for
from dashboard.pages.plan.cohort.results import BaselineResults
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.assumptions import YOURS, Line, given_lines, text_of
from dashboard.ui.content import Card, CardMaker, Column, KeyFigure, Notice, Summary, Table
from dashboard.ui.figures import Mark, Screen, ranked_bars
from dashboard.ui.figures.frontier import against_curve
from simcore.actions.catalogue import SETS_DIFFER, actions
from simcore.base.axes import FIFTH_LABELS
from simcore.base.settings import settings
from simcore.base.text import listed
from simcore.budget.market import Score
from simcore.budget.report import PRESENT, BudgetReport
from simcore.budget.scenario import AIMS, GAP, QALYS, SWITCHES, Budget
from simcore.models.interface import Findings
from simcore.models.interface.action import SETS

LEFT_OVER = 0.01  # of the budget: less is only the change from buying in whole people
SAME_SUM = 0.05  # within which two plans can be compared as a percentage


class BudgetResults(BaselineResults[BudgetReport]):
    """What to buy and for whom, how sure that is, and how other ways to spend compare."""

    sheets: ClassVar = {"": "plan"}

    @property
    def scenario(self) -> Budget:
        return self.report.scenario

    def links(self, choices: Choices) -> list[tuple[str, str]]:
        return [("Open this plan in Build", choices.opening(self._found["plan"]).link("build"))]

    def outcome(self, chosen: str) -> str:
        """The aim settles it."""
        return self.scenario.gap_outcome

    def summary(self, outcome: str) -> Summary:
        scenario = self.scenario
        gain = outcome_of(self.scenario)
        best = self._found["rivals"].iloc[0]
        row = self.report.total(scenario.gap_outcome)
        key = QALYS if scenario.aim == QALYS else "prevented"
        ends = formats.interval(row[f"{key}_lower"], row[f"{key}_upper"])
        funded = self._options[self._options["funded"]]
        if funded.empty:
            return Summary("Nothing on offer can be bought with this budget, and do any good.")
        is_harm = best["health"] < 0
        said = formats.interval(-row[f"{key}_upper"], -row[f"{key}_lower"]) if is_harm else ends
        gap = (
            ""
            if math.isnan(best["narrowing_pct"])
            else f", and {words.gap_would(-best['narrowing_pct'], 'the gap')}"
        )
        return Summary(
            f"Spent {'for this aim' if is_harm else 'well'}, {formats.money(scenario.budget)} "
            f"would {gain.would(best['health'])}"
            f"{f' (95% interval {said})' * bool(said)} in {scenario.area.label}, "
            f"{scenario.span}{gap}.",
            words.sentences(*self._purchases(), self._against_rivals()),
            [
                KeyFigure(
                    words.capital(gain.gained),
                    formats.effect(best["health"]),
                    ends and f"95% interval {ends}",
                ),
                KeyFigure(
                    "Gap narrowed",
                    formats.percent(best["narrowing_pct"]),
                    "In the slope index (SII)",
                ),
                KeyFigure(
                    "Spent", formats.money(best["spent_gbp"]), f"In {scenario.price_year} prices"
                ),
                KeyFigure(
                    "People treated" if self._has_services else "People reached",
                    formats.people(row["treated"]),
                    f"Options funded: {len(funded)}",
                ),
            ],
        )

    def notices(self) -> list[Notice]:
        scenario, unspent = self.scenario, self._found["unspent_gbp"]
        why = (
            "Everything else that would help is used up, past a limit, or dearer than what is left."
        )
        idle = Notice(why, f"{formats.money(unspent)} cannot be spent usefully")
        harm = Notice(
            "Its aim or limits favour something that makes people poorer, such as a tax.",
            "This plan harms health overall",
            "warning",
        )
        return [
            *[harm] * bool(self._found["rivals"]["health"].iloc[0] < 0),
            *[Notice(self._unused_spending)] * bool(self._unused_spending),
            *[idle] * (unspent > LEFT_OVER * scenario.budget),
        ]

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        if self._found["allocation"].empty:
            return [self._choices(screen), *self._other(), self.assumptions()]
        engine, outcome = self.report.engine, self.outcome(outcome)
        result = self.breakdown(engine, outcome, screen)
        known = not math.isnan(engine.total(outcome)["prevented"])
        return [
            self._allocation(screen),
            *self._other(),
            self._frontier(screen),
            self._returns(screen),
            self._choices(screen),
            *([result.over_time(), result.by_quintile()] if known else []),
            self._rivals(),
            *self.value(screen),
            self.assumptions(),
        ]

    def _purchases(self) -> Iterator[str]:
        """The largest, and any policy that takes nothing from the budget."""
        funded, rows = self._options[self._options["funded"]], self._found["allocation"]
        if (first := funded.iloc[0])["cost_gbp"] > 0:
            yield f"{first['name']} gets most: {formats.money(first['cost_gbp'])}."
        if len(free := funded[funded["cost_gbp"] <= 0]):
            gained = rows.loc[rows["intervention"].isin(free["intervention"]), "prevented"].sum()
            yield (
                f"The plan includes {listed(list(free['name']))}, which would "
                f"{words.cost_would(free['cost_gbp'].sum())} and "
                f"{outcome_of(self.scenario).would(gained)}."
            )

    def _allocation(self, screen: Screen) -> Card:
        rows, gain = self._found["allocation"], outcome_of(self.scenario)
        marks = [
            Mark(
                f"{actions()[str(key)].short_name}, {_fifths(list(part['simd_quintile']))}",
                max(cost := part["cost_gbp"].sum(), 0),
                text=f"{'Raises ' * bool(cost < 0)}{formats.money(abs(cost))}",
            )
            for key, part in rows.groupby("intervention")
        ]
        fifth = self._found["poorest_fifth"]
        whom = words.FIFTH_NAMES[fifth] + ", the poorest here" * (fifth > 1)
        poorest = rows.loc[rows["simd_quintile"] == fifth, "cost_gbp"].clip(lower=0).sum()
        spent = rows["cost_gbp"].clip(lower=0).sum()
        columns = [
            Column("name", "Option"),
            Column("fifth", "Deprivation fifth"),
            tables.REACHED,
            tables.COST,
            tables.prevented_column(gain),
        ]
        return self.card(
            "allocation",
            f"{poorest / spent:.0%} of the money goes to {whom}"
            if spent
            else "The plan spends nothing",
            "What to buy, and for whom; fifth 1 is the most deprived",
            Table(rows.assign(fifth=rows["simd_quintile"].map(FIFTH_LABELS)), columns),
            [
                "The Data view gives the people to treat in each fifth. The gains are from the "
                "full model, run on this plan. The optimiser itself expected "
                f"{formats.level(self._found['estimate'])}.",
                "A policy's cost is shared among the fifths by the people whom it reaches.",
                words.INTERVALS,
            ],
            ranked_bars(sorted(marks, key=lambda mark: -mark.x), "Spending (£)", screen),
            half=False,
        )

    def _other(self) -> list[Card]:
        rows, gain = (
            self._found["other"].sort_values("cost_gbp", ascending=False),
            outcome_of(self.scenario),
        )
        if rows.empty:
            return []
        other = self.scenario.other
        name, gained = SETS[other.evidence_set], words.capital(gain.gained)
        columns = [
            tables.NAME,
            tables.REACHED,
            tables.COST,
            Column("prevented", gained, formats.effect),
        ]
        source = words.source(other.baseline, other.area, notes_for(other.engines).study)
        return [
            CardMaker(
                f"{formats.money(other.budget)} in {other.area.label}, {other.span}.", source
            )(
                "other-set",
                f"From the other set of evidence, most would go to: {rows['name'].iloc[0]}",
                f"What the same budget would buy from {name}. {SETS_DIFFER.removesuffix('.')}",
                Table(rows, columns),
                ["To see that plan in full, edit this one and change “Choose from”."],
                half=False,
            )
        ]

    def _frontier(self, screen: Screen) -> Card:
        frontier, gain = self._found["frontier"], outcome_of(self.scenario)
        title = "The plan that does most for health also narrows the gap most"
        if frontier["narrowing_pct"].map(formats.percent).nunique() > 1:
            first, last = frontier.iloc[0], frontier.iloc[-1]
            title = (
                f"Narrowing the gap by {formats.percent(last['narrowing_pct'])} instead of "
                f"{formats.percent(first['narrowing_pct'])} means "
                f"{formats.effect(first['health'] - last['health'])} "
                f"fewer {gain.gained}"
            )
        plans = [
            (row["name"], Score(**{field.name: row[field.name] for field in fields(Score)}))
            for row in tables.records(self._found["rivals"])
        ]
        return frontier_card(
            self.scenario,
            frontier,
            plans,
            title if len(frontier) else "There is no clear gap here to narrow",
            screen,
        )

    def _returns(self, screen: Screen) -> Card:
        scenario, rows, gain = self.scenario, self._found["returns"], outcome_of(self.scenario)
        key, heading, unit = (
            ("narrowing_pct", NARROWING.heading, "1% off the gap")
            if scenario.aim == GAP
            else ("health", words.capital(gain.gained), f"{gain.thing} {gain.done}")
        )
        price = f"gbp_per_{key}"
        following = rows.loc[rows["budget_gbp"] > scenario.budget, price].head(1).mean()
        money, size = words.money_unit(rows["budget_gbp"].max())
        here = rows[rows["budget_gbp"] == scenario.budget].iloc[0]
        mark = Mark("Your budget", scenario.budget / size, here[key], "Your budget")
        curve = (
            "The best plan for each budget",
            rows["budget_gbp"].to_numpy() / size,
            rows[key].to_numpy(),
        )
        return self.card(
            "returns",
            "A little more money would buy nothing more"
            if math.isnan(following)
            else f"With a larger budget, each further {unit} would cost about "
            f"{formats.price(following)}",
            f"{heading} at each budget",
            Table(
                rows,
                [
                    Column("budget_gbp", "Budget (£)", formats.money),
                    Column("spent_gbp", "Usefully spent (£)", formats.money),
                    Column(key, heading, formats.level),
                    Column(
                        price, f"Cost of each further {unit} (£)", formats.price, tables.NO_RATIO
                    ),
                ],
            ),
            [
                "The best buys come first, so each further pound does less. A flat line means that "
                "nothing useful is left to buy. A step is a policy becoming affordable."
            ],
            against_curve(curve, [mark], (f"Budget ({money})", heading), screen.half),
        )

    def _choices(self, screen: Screen) -> Card:
        rows = self._options.sort_values(["chance_funded", "cost_gbp"], ascending=False)
        shown = rows[rows["funded"] | (rows["chance_funded"] > 0)]
        marks = [
            Mark(
                actions()[row["intervention"]].short_name
                + " (not in the plan)" * (not row["funded"]),
                100 * row["chance_funded"],
                text=formats.runs(row["chance_funded"]),
            )
            for row in tables.records(shown)
        ]
        chances = list(map(formats.runs, rows.loc[rows["funded"], "chance_funded"].sort_values()))
        ends = list(dict.fromkeys(chances[:1] + chances[-1:]))
        often = "between " * (len(ends) > 1) + " and ".join(ends)
        return self.card(
            "sureness",
            f"Allowing for uncertainty, the plan's choices hold in {often} of the runs"
            if often
            else "Nothing is funded",
            f"How often each option is funded, in {self.scenario.draws} plans made with other "
            "plausible effects and costs",
            Table(
                rows,
                [
                    Column("name", "Option"),
                    Column("cost_gbp", "In the plan (£)", formats.money),
                    Column("chance_funded", "Runs that fund it", formats.runs),
                    Column("why", "Why no more"),
                ],
            ),
            [
                "An option that is nearly always funded is a "
                "safe choice. One that comes and goes is close to its rivals. Services for "
                "the same risk factor take turns, as they need the same people.",
                words.INTERVALS,
            ],
            ranked_bars(marks, "Share of plans (%)", screen.half) if marks else None,
        )

    def _rivals(self) -> Card:
        gained = words.capital(outcome_of(self.scenario).gained)
        return self.card(
            "rivals",
            self._against_rivals().removesuffix(".") or "There is no other plan to set it against",
            "The plan beside other ways to spend",
            Table(
                self._found["rivals"],
                [
                    Column("name", "Plan"),
                    Column("spent_gbp", "Spent (£)", formats.money),
                    Column("health", gained, formats.effect),
                    NARROWING,
                    Column("rii_change_pct", "Change in relative inequality (%)", words.gap_change),
                ],
            ),
            [
                "An even split gives each service the same sum, and shares out what one cannot "
                "use. It and your present spending go to people in proportion to need.",
                GAP_HELP,
                words.INEQUALITY,
            ],
        )

    def _against_rivals(self) -> str:
        rivals, gain = self._found["rivals"], outcome_of(self.scenario)
        if len(rivals) < 2:
            return ""
        best, rival = rivals.iloc[0], rivals.iloc[1]
        dearer, better = (best[key] - rival[key] for key in ("spent_gbp", "health"))
        is_same_sum = abs(dearer) <= SAME_SUM * best["spent_gbp"]
        who = rival["name"] + f", of {formats.money(rival['spent_gbp'])}," * (not is_same_sum)
        if rival["name"] == PRESENT and self._unused_spending:
            who = "The part of your present spending that can be modelled"
        if self.scenario.aim == GAP:
            return f"{who} would {words.gap_would(-rival['narrowing_pct'], 'the gap')}."
        said = f"{who} would {gain.would(rival['health'])}."
        if is_same_sum and rival["health"] > 0:
            share = formats.share(abs(better / rival["health"]))
            return f"{said} The plan does {share} {'more' if better >= 0 else 'less'}."
        return (
            f"{said} The plan spends {formats.money(abs(dearer))} "
            f"{'more' if dearer >= 0 else 'less'}, for {formats.effect(abs(better))} "
            f"{'more' if better >= 0 else 'fewer'} {gain.gained}."
        )

    def settings(self) -> Iterator[Line]:
        """The aim and limits, and then the plan's standard settings."""
        yield from self._limits()
        yield from (one for one in inputs.lines(self.report.engine.scenario) if one[2:] != YOURS)

    def _limits(self) -> Iterator[Line]:
        document = self.scenario.document
        yield "Set of evidence", SETS[self.scenario.evidence_set], *YOURS
        yield "Aim", AIMS[self.scenario.aim], *YOURS
        yield from ((label, "Yes", *YOURS) for key, label in SWITCHES.items() if document.get(key))
        for key in sorted({"equality_weight_pct", "capacity_pct"} & document.keys()):
            yield settings()[key].label, text_of(document[key]), *YOURS
        for option in document.get("options", []):
            yield from given_lines(actions()[option["id"]].name, option, {}, ["id"])

    @property
    def _unused_spending(self) -> str:
        stated, unused = self.scenario.present_spend_gbp, self._found["present_unused_gbp"]
        return words.unused_spending(stated, unused)

    @property
    def _has_services(self) -> bool:
        return any(actions()[key].individual for key in self._found["allocation"]["intervention"])

    @property
    def _found(self) -> Findings:
        return self.report.findings

    @cached_property
    def _options(self) -> pd.DataFrame:
        return self._found["options"].sort_values("cost_gbp", ascending=False)

    @cached_property
    def card(self) -> CardMaker:
        return CardMaker(
            setting_of(self.scenario),
            words.source(self.scenario.baseline, self.scenario.area, self.notes.study),
        )


def _fifths(fifths: list[int]) -> str:
    if len(fifths) == len(FIFTH_LABELS):
        return "all fifths"
    return f"fifth{'s' * (len(fifths) > 1)} {listed(list(map(str, fifths)))}"
