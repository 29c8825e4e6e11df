"""What the results page says about a salt policy."""

from collections.abc import Iterator
from typing import ClassVar, cast

from dashboard.pages.plan.cohort.inputs import YOURS, Line
from dashboard.pages.plan.lifecourse.inputs import assumed, line
from dashboard.pages.plan.lifecourse.results import RiskResults
from dashboard.ui import background, formats, words
from dashboard.ui.cards.breakdown import FIFTHS
from dashboard.ui.content import Card, Column, KeyFigure, Table
from dashboard.ui.figures.series import Series, columns, lines
from dashboard.ui.figures.theme import Screen
from simcore.base.axes import FIFTH_LABELS, QUINTILES
from simcore.base.inputs import rows_of
from simcore.base.settings import settings
from simcore.models.lifecourse.salt import costs, deal
from simcore.models.lifecourse.salt.scenario import DEAL, OUTCOMES, POLICIES, Scenario

DEATHS_ARE_LOW = (
    "Deaths are probably understated, as the high risk in the month after a heart attack or stroke "
    "is not modelled. Other illnesses that blood pressure affects are left out."
)
REBUILT = (
    "The study's own fit of salt intake could not be had. Both paths are rebuilt from its "
    "published slopes, with a step in 2011 that we estimated from later surveys, and which you "
    "can change."
)
SCOTTISH = (
    "Salt intake is assumed to have stayed at Scotland's 2014 level. Its spread, blood pressure "
    "and all costs are borrowed from England."
)


class SaltResults(RiskResults):
    sheets: ClassVar = {
        "cases_cvd": "cases",
        "deaths_cvd": "deaths",
        "cases_gastric_cancer": "cancer",
    }

    @property
    def _scenario(self) -> Scenario:
        return cast(Scenario, self.report.scenario)

    @property
    def _is_deal(self) -> bool:
        return self._scenario.policy == DEAL

    @property
    def _subject(self) -> str:
        return "Keeping up the earlier fall in salt" if self._is_deal else "This scenario"

    def _chances(self, row: words.Row) -> str:
        if not self._is_deal:
            return words.chances(row)
        return (
            "Put the other way, that is the extra toll under the Responsibility Deal. The chance "
            f"that the earlier fall beats the Deal is "
            f"{formats.chance(row['chance_improves_health'])}."
        )

    def _uncosted(self, row: words.Row) -> str:
        return "" if self._is_deal else super()._uncosted(row)

    def _gains(self, row: words.Row) -> list[KeyFigure]:
        return [
            KeyFigure(
                f"{name} {'saved' if pounds >= 0 else 'added'}",
                formats.price(abs(pounds)),
                f"Discounted, in {costs.PRICE_YEAR} prices",
            )
            for kind, name in costs.KINDS.items()
            for pounds in [row[f"discounted_{kind}_saved_gbp"]]
        ]

    def _cautions(self) -> list[str]:
        scottish = not self._scenario.area.in_england
        return [REBUILT * self._is_deal, SCOTTISH * scottish, DEATHS_ARE_LOW]

    def _own_cards(self, screen: Screen) -> tuple[list[Card], list[Card]]:
        outcomes = self._outcomes(OUTCOMES, "deaths_cvd", [DEATHS_ARE_LOW])
        return [self._intake(screen), outcomes], [self._costs(screen)]

    def _intake(self, screen: Screen) -> Card:
        years, intake = self._scenario.period, self._scenario.intake
        names = ("With the Deal", "Earlier fall") if self._is_deal else ("No action", "With action")
        series = [
            Series(name, grams, "{:.1f}".format) for name, grams in zip(names, intake, strict=True)
        ]
        return self._card(
            "intake",
            f"By {years[-1]} adults would eat {intake[1, -1]:.1f} g of salt a day, against "
            f"{intake[0, -1]:.1f} g",
            "Mean intake under 65, in grams a day",
            Table.of(
                (Column("year", "Year"), list(map(str, years))),
                *(
                    (Column(one.name, f"{one.name} (g)", formats.level), one.values)
                    for one in series
                ),
            ),
            [
                REBUILT
                if self._is_deal
                else "With no action, intake is taken to stay level, as "
                "surveys in England found from 2008 to 2019.",
                "Less salt does no more good below an ideal level of about 3.8 g a day, which is "
                "uncertain.",
            ],
            lines(years, series, "Grams a day", screen.half),
        )

    def _costs(self, screen: Screen) -> Card:
        """The findings hold [(mean, lower, upper), kind, quintile and then all]."""
        saved, scenario = self.report.findings["saved_by_quintile"], self._scenario
        present = [at for at, people in enumerate(self.report.findings["population"]) if people]
        fifths, kinds = [QUINTILES[at] for at in present], list(enumerate(costs.KINDS.values()))
        unit, scale = words.money_unit(abs(saved[0, :, present]).max())
        series = [Series(name, saved[0, at, present] / scale) for at, name in kinds]
        total = saved[0, :, -1].sum()
        return self._card(
            "costs",
            f"It would {'save' if total >= 0 else 'add'} about {formats.price(abs(total))} in "
            "health care and lost work",
            f"Savings by deprivation, in {costs.PRICE_YEAR} prices, discounted at "
            f"{scenario.assumptions['discount_pct']:g}% to {scenario.period.start}",
            Table.of(
                (
                    Column("fifth", "Deprivation"),
                    [*map(FIFTH_LABELS.get, fifths), "Everyone"],
                ),
                *(
                    (
                        Column(name, f"{name} (£)", formats.price, ranged=True),
                        saved[:, at, [*present, -1]],
                    )
                    for at, name in kinds
                ),
            ),
            [
                "Lost work is paid work lost to heart disease and stroke under 65, and to deaths "
                "from stomach cancer. It is left out of the net cost and the net benefit.",
                "The study discounts to 2018, and so gives larger sums for the same years."
                * self._is_deal
                or "Care for the same condition costs more in deprived neighbourhoods.",
            ],
            columns(list(map(str, fifths)), series, (FIFTHS, unit), screen),
            half=False,
        )

    def _settings(self) -> Table:
        return background.text_table(["Setting", "Value", "Basis", "Source"], self._lines())

    def _lines(self) -> Iterator[Line]:
        scenario, given = self._scenario, self._scenario.document
        yield "Policy", POLICIES[scenario.policy], *YOURS
        for name, (setting, value) in scenario.amounts.items():
            yield line(setting, value, name in given)
        if self._is_deal:
            yield "The earlier fall goes on", deal.DECLINES[given.get("decline", "linear")], *YOURS
        if "cost_gbp" in given:
            yield line(settings()["cost_gbp"], given["cost_gbp"], True)
        yield from assumed(scenario)
        tables = ["salt/trends.csv"] * self._is_deal + ["lifecourse/salt_response.csv"]
        for row in (row for path in tables for row in rows_of(path)):
            yield row["label"], formats.exact(row["value"]), row["basis"], row["source"]
        for row in rows_of("salt/costs.csv"):
            what = f"{words.outcome('cases_' + row['condition']).things}, {row['charged_per']}"
            label = f"{costs.KINDS[row['kind']]}: {what.replace('_', ' ')}"
            yield label, formats.money(row["cost_gbp"], 5), row["basis"], row["source"]
