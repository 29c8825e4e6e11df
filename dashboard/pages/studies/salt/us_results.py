"""What the results page says about a scenario for the United States."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import ClassVar

from dashboard.ui import background, formats, words
from dashboard.ui.cards import tables
from dashboard.ui.cards.assumptions import YOURS, Line, setting_lines, table_lines
from dashboard.ui.cards.summary import headline
from dashboard.ui.content import Card, CardMaker, Column, KeyFigure, Notice, Series, Summary, Table
from dashboard.ui.figures import Mark, Screen, ranked_bars
from dashboard.ui.model_notes import ModelNotes
from dashboard.ui.results import Results
from simcore.models.sodium.engine import thresholds
from simcore.models.sodium.inputs import GROUPS
from simcore.models.sodium.report import GAPS, SodiumReport
from simcore.models.sodium.scenario import CHOICES, LABELS, OUTCOMES

MODES = Notice(
    "As published, blood pressure in the over-50s falls by a fixed amount on top of the cut, so "
    "that no cut at all would prevent 2 to 3% of heart attacks and strokes. Our default scales "
    "that amount to the dose, so no cut has no effect. The two agree at a cut of 1,000 mg. The "
    "default also corrects a slip between salt and sodium in two of the paper's other equations, "
    "and uses people's usual intake in place of one day's.",
    "Why the two versions differ",
)
COUNTED = (
    "High blood pressure counts the people who have it at any one time. The rest are totals for "
    "the ten years."
)
US = ModelNotes(
    study="Choi, Brandeau and Basu (2016)",
    youngest=18,
    oldest=85,
    intervals="A 95% interval allows for uncertainty in each group's intake, in how far blood "
    "pressure falls, and in how far risk falls with it. The last two widths are assumed, as the "
    "paper gives none.",
)


class UsResults(Results[SodiumReport]):
    """The effect in each group, on the gaps between groups, and on very low intake."""

    notes = US
    assumptions_help = background.BASES_HELP, "The workbook lists the equations' other parameters."
    sheets: ClassVar = dict(zip(OUTCOMES, ("events", "deaths", "pressure"), strict=False))

    def summary(self, outcome: str) -> Summary:
        row, low = self.report.total(outcome), self.report.by_group(outcome).iloc[-1]
        said, cut = super().summary(outcome), f"{formats.effect(row['net_cut_mg'])} mg"
        before, after = (
            formats.percent(low[f"below_2000_{arm}_pct"]) for arm in ("before", "after")
        )
        figures = [
            *said.figures,
            KeyFigure("Sodium cut", cut, "A day, for the average adult"),
            KeyFigure("Adults under 2,000 mg a day", after, f"Against {before} with no action"),
        ]
        text = headline(
            row, self.subject, "the United States", self.report.scenario.span, [], "people"
        )
        return Summary(text, said.detail, figures)

    def notices(self) -> list[Notice]:
        return [MODES]

    def evidence(self) -> Mapping[str, tuple[str, Table]]:
        named = {key: key.title() for key in ("name", "value", "unit", "basis", "source")}
        table = background.input_table("sodium/parameters.csv", named)
        return {"Equations": ("The model's parameters", table)}

    def cards(self, outcome: str, screen: Screen) -> list[Card]:
        if not self.report.rows["prevented"].any():
            return [self.assumptions()]
        return [
            self._by_group(outcome, screen),
            tables.outcomes_card(self.report.rows, list(OUTCOMES)[1], self.card, [COUNTED]),
            self._gaps(outcome),
            self._low_sodium(screen),
            self.assumptions(),
        ]

    def _by_group(self, outcome: str, screen: Screen) -> Card:
        rows, things = self.report.by_group(outcome), words.outcome(outcome)
        unit = "per 100,000 adults" + " a year" * (outcome != "hypertension")
        most = rows.set_index("group")["prevented"].abs().idxmax()
        gained = tables.prevented_column(things)
        return self.card(
            "by-group",
            f"The effect is largest in the group “{most}”",
            f"{gained.heading} {unit}, with 95% intervals",
            Table(rows, [Column("group", "Group"), tables.EXPECTED, gained]),
            [
                "These rates are not adjusted for age, so a younger group gains less. The gaps "
                "in the next table are adjusted.",
                US.intervals,
            ],
            tables.prevented_bars(rows.assign(name=rows["group"]), words.capital(unit), screen),
            half=False,
        )

    def _gaps(self, outcome: str) -> Card:
        before, *change = self.report.gaps(outcome)
        names = [f"{GROUPS[by][a]} against {GROUPS[by][b]}" for by, (a, b) in GAPS.items()]
        wider = abs(before[0] + change[0][0]) > abs(before[0])
        return self.card(
            "gaps",
            f"It would {'widen' if wider else 'narrow'} the gap between Black and White adults, "
            f"moving it by about {formats.effect(abs(change[0][0]))} per 100,000",
            f"Gaps in {words.outcome(outcome).things} per 100,000 adults"
            f"{' a year' * (outcome != 'hypertension')}, adjusted for age and sex",
            Table.of(
                ("Gap", names),
                Series("With no action", before, formats.level),
                Series.ranged("Change", change),
            ),
            [
                "Each gap is the first group's rate less the second's.",
                "The model's risks depend only on age, sex and earlier events, so it finds much "
                "smaller gaps in heart attacks and strokes by race and income than really exist.",
            ],
        )

    def _low_sodium(self, screen: Screen) -> Card:
        rows = self.report.by_group(next(iter(OUTCOMES)))
        marks = [
            Mark(
                row["group"],
                row["below_2000_after_pct"],
                text=f"{formats.percent(row['below_2000_after_pct'])}, from "
                f"{formats.percent(row['below_2000_before_pct'])}",
            )
            for row in tables.records(rows)
        ]
        below = [
            Column(f"below_{mg:.0f}_{arm}_pct", f"Under {mg:,.0f} mg, {name} (%)", formats.percent)
            for mg in thresholds()
            for arm, name in (("before", "no action"), ("after", "with action"))
        ]
        most = rows.set_index("group")["below_2000_after_pct"].idxmax()
        return self.card(
            "low-sodium",
            f"Very low intake would be commonest in the group “{most}”",
            "Share of each group that eats under 2,000 mg of sodium a day",
            Table(rows, [Column("group", "Group"), *below]),
            [
                "Some studies link intake under 3,000 or 2,000 mg with more heart disease and "
                "death. That is disputed, and no harm is counted unless you ask for it.",
                "The Data view has every threshold. 2,000 mg of sodium is 5 g of salt.",
            ],
            ranked_bars(marks, "Share under 2,000 mg", screen),
            half=False,
        )

    def settings(self) -> Iterator[Line]:
        scenario = self.report.scenario
        for name, chosen in scenario.choices.items():
            yield LABELS[name], CHOICES[name][chosen], *YOURS
        yield from setting_lines(scenario.amounts, scenario.document)
        yield LABELS["low_sodium_harm"], "Yes" if scenario.low_sodium_harm else "No", *YOURS
        yield from super().settings()
        yield from table_lines("sodium/parameters.csv")

    @cached_property
    def card(self) -> CardMaker:
        scenario = self.report.scenario
        version = CHOICES["mode"][scenario.choices["mode"]].lower()
        setting = f"{scenario.title}; United States, {scenario.span}, {version}."
        return CardMaker(setting, US.source_line(scenario.area))
