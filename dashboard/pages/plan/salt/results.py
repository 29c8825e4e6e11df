"""What the results page says about a salt policy."""

from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar, cast

from dashboard.pages.plan.lifecourse.notes import LIFECOURSE
from dashboard.pages.plan.lifecourse.results import RiskResults
from dashboard.ui import formats, words
from dashboard.ui.cards.assumptions import YOURS, Line, line, table_lines
from dashboard.ui.cards.breakdown import Fifths
from dashboard.ui.content import Card, Series, Summary, Table
from dashboard.ui.figures import Screen, lines
from simcore.base.inputs import rows_of
from simcore.base.settings import settings
from simcore.models.lifecourse.salt import costs, deal
from simcore.models.lifecourse.salt.scenario import (
    DEAL,
    DEATHS_ARE_LOW,
    OUTCOMES,
    POLICIES,
    REBUILT,
    SaltScenario,
)

SALT = replace(
    LIFECOURSE,
    study="Laverty and others (2019)",
    youngest=30,
    oldest=84,
    over_time="The line adds up each year's gain. It starts slowly, as salt takes two years to "
    "change heart disease and stroke (five in the Deal study), and eight for stomach cancer.",
    savings="Savings are the health care for heart disease, stroke and stomach cancer that would "
    "not be needed. They are not cash that a board can take out, and leave out lost work.",
)


class SaltResults(RiskResults):
    """As for any risk factor, with salt's own outcomes, the path of intake and lost work."""

    notes = SALT
    sheets: ClassVar = {
        "cases_cvd": "cases",
        "deaths_cvd": "deaths",
        "cases_gastric_cancer": "cancer",
    }

    @property
    def _scenario(self) -> SaltScenario:
        return cast(SaltScenario, self.report.scenario)

    @property
    def _is_deal(self) -> bool:
        return self._scenario.policy == DEAL

    @property
    def subject(self) -> str:
        return "Keeping up the earlier fall in salt" if self._is_deal else "This scenario"

    def summary(self, outcome: str) -> Summary:
        said = super().summary(outcome)
        chance = self.report.total(outcome)["chance_improves_health"]
        toll = (
            "Put the other way, that is the extra toll under the Responsibility Deal. The chance "
            f"that the earlier fall beats the Deal is {formats.chance(chance)}."
        )
        return replace(said, detail=toll) if self._is_deal else said

    def _own_cards(self, screen: Screen) -> tuple[list[Card], list[Card]]:
        outcomes = self._outcomes(OUTCOMES, "deaths_cvd", [DEATHS_ARE_LOW])
        return [self._intake(screen), outcomes], [self._costs(screen)]

    def _intake(self, screen: Screen) -> Card:
        years, intake = self._scenario.period, self._scenario.intake
        names = ("With the Deal", "Earlier fall") if self._is_deal else ("No action", "With action")
        series = [
            Series(name, grams, "{:.1f}".format) for name, grams in zip(names, intake, strict=True)
        ]
        return self.card(
            "intake",
            f"By {years[-1]} adults would eat {intake[1, -1]:.1f} g of salt a day, against "
            f"{intake[0, -1]:.1f} g",
            "Mean intake under 65, in grams a day",
            Table.of(
                ("Year", years),
                *(Series(f"{one.name} (g)", one.values, formats.level) for one in series),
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
        fifths = Fifths(self.report.findings["population"])
        kinds = list(enumerate(costs.KINDS.values()))
        present = fifths.present
        unit, scale = words.money_unit(abs(saved[0, :, present]).max())
        series = [Series(name, saved[0, at, present] / scale) for at, name in kinds]
        total = saved[0, :, -1].sum()
        return self.card(
            "costs",
            f"It would {'save' if total >= 0 else 'add'} about {formats.price(abs(total))} in "
            "health care and lost work",
            f"Savings by deprivation, in {costs.PRICE_YEAR} prices, discounted at "
            f"{scenario.assumptions['discount_pct']:g}% to {scenario.period.start}",
            Table.of(
                fifths.and_everyone,
                *(
                    Series.ranged(f"{name} (£)", saved[:, at, [*present, -1]], formats.price)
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
            fifths.chart(series, unit, screen),
            half=False,
        )

    def _own_settings(self) -> Iterator[Line]:
        scenario, given = self._scenario, self._scenario.document
        yield "Policy", POLICIES[scenario.policy], *YOURS
        for name, (setting, value) in scenario.amounts.items():
            yield line(setting, value, name in given)
        if self._is_deal:
            yield "The earlier fall goes on", deal.DECLINES[given.get("decline", "linear")], *YOURS
        if "cost_gbp" in given:
            yield line(settings()["cost_gbp"], given["cost_gbp"], True)
        for path in ["salt/trends.csv"] * self._is_deal + ["lifecourse/salt_response.csv"]:
            yield from table_lines(path)
        for row in rows_of("salt/costs.csv"):
            what = f"{words.outcome('cases_' + row['condition']).things}, {row['charged_per']}"
            label = f"{costs.KINDS[row['kind']]}: {what.replace('_', ' ')}"
            yield label, formats.money(row["cost_gbp"], 5), row["basis"], row["source"]
