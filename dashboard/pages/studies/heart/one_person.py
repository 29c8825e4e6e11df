"""What the Heart health page says about one person."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dashboard.address.choices import Choices
from dashboard.pages.plan.heart.notes import HEART
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.content import (
    Block,
    Card,
    CardMaker,
    KeyFigure,
    Links,
    Notice,
    Series,
    Summary,
    Table,
    View,
)
from dashboard.ui.figures import Screen, by_age
from simcore import InputError
from simcore.base.text import listed
from simcore.models.cvd.engine import DISCOUNT_PCT
from simcore.models.cvd.equations import EVENTS, FACTORS
from simcore.models.cvd.notes import HEART_LIMITS
from simcore.models.cvd.outside import TELLING, miss_in_words
from simcore.models.cvd.profile import TREATED_FROM, Profile
from simcore.models.cvd.scenario import PRICE_YEAR
from simcore.models.cvd.treatments import LOWER_PRESSURE

HEADING = "How long might someone like this live?"
LEAD = (
    "Set a person's risk factors under “Your choices”. This is for planning, not clinical advice."
)
SOURCE = f"{words.INDEPENDENT} {HEART.study}. Estimates for planning, not clinical advice."
TREATMENTS = {
    "quitting": "Stopping smoking",
    "pressure": f"Blood pressure {LOWER_PRESSURE.sbp_fall:g} lower",
    "statin": "A statin",
}
EVENT_NAMES = ("Heart disease", "Stroke", "Death from either", "Other death")
FIRST_EVENTS = (
    "Only the first thing to happen is counted. Heart disease and stroke mean a hospital stay that "
    "the person survives for 28 days. Deaths from either include other diseases of the heart and "
    "blood vessels."
)
STATIN_LIMIT = (
    "This is a limit of the model, and no reason to stop a statin. After a first heart attack the "
    "model forgets smoking, diabetes, pressure and cholesterol, and is generous to the young. So "
    "for someone at high risk, above all a smoker, surviving one can look safer than avoiding it."
)


def view(choices: Choices, screen: Screen) -> View:
    try:
        cards = ProfileCards(choices.profile, screen)
    except InputError as error:
        return View(HEADING, LEAD, [Notice(str(error), "One choice needs a look", "empty")])
    cautions = filter(None, [HEART_LIMITS, *map(miss_in_words, TELLING)])
    blocks: list[Block] = [
        cards.summary(),
        *cards.warnings(),
        cards.gains(),
        cards.survival(),
        cards.events(),
        cards.chances(),
        cards.totals(),
        Notice("\n".join(cautions), "Before you quote this", "cautions"),
        Links(
            [
                ("See charts by deprivation", choices.link("heart", heart="charts")),
                ("Try a policy for an area", choices.link("heart", heart="policy")),
            ]
        ),
    ]
    return View(HEADING, LEAD, blocks, "one person")


@dataclass(frozen=True)
class ProfileCards:
    profile: Profile
    screen: Screen

    def summary(self) -> Summary:
        life = self.profile.figure("life_expectancy")[0]
        risk, best = self.profile.figure("cvd_risk_10_years")[0], self._gains[0].argmax()
        return Summary(
            f"{words.capital(self._who)} with these risk factors could expect to live to about "
            f"{life:.0f}, and has a {formats.share(risk)} chance of heart disease or a stroke "
            "within ten years.",
            "That is an average over many such people, who start free of both. It is not the "
            "ASSIGN score that clinicians use.",
            [
                self._key("Life expectancy", "life_expectancy", formats.years),
                self._key("Ten-year risk", "cvd_risk_10_years", formats.share),
                self._key("Healthy years ahead (QALYs)", "qalys", formats.years),
                KeyFigure(
                    "Most to gain",
                    f"{formats.effect(self._gains[0, best])} years",
                    self._names[best],
                ),
            ],
        )

    def warnings(self) -> list[Notice]:
        unusual = (
            f"{'. '.join(self.profile.unusual)}. The study behind the model had few such people, "
            "or none, so these figures are less sure than their intervals suggest."
        )
        harm = self._gains[0, list(self.profile.treatments).index("statin")] < 0
        return [
            *[Notice(unusual, "Outside the study's range", "warning")] * bool(self.profile.unusual),
            *[Notice(STATIN_LIMIT, "Why a statin seems to shorten life here", "warning")]
            * bool(harm),
        ]

    def gains(self) -> Card:
        best = self._gains[0].argmax()
        years = Series.ranged("Years of life added", self._gains)
        named = Table.of(("Change", self._names), replace(years, key="prevented")).rows
        return self._card(
            "gains",
            f"{self._names[best]} would add most: about {formats.effect(self._gains[0, best])} "
            "years of life"
            if self._gains[0, best] > 0
            else "The model finds no gain from a statin here",
            "Years of life added by each change alone, with 95% intervals",
            Table.of(
                ("Change", self._names),
                years,
                Series.ranged("QALYs added", self.profile.change("qalys")),
                Series.ranged(
                    "Change in ten-year risk (points)",
                    100 * self.profile.change("cvd_risk_10_years"),
                ),
            ),
            [
                "Each change starts now and lasts for life. Someone who stops smoking at once gets "
                "the risk of someone who never smoked, which overstates the gain.",
                f"A lower blood pressure is shown only from {TREATED_FROM} mmHg up.",
                "A statin takes about a quarter off harmful cholesterol. Side effects are not "
                "counted, beyond a small burden of taking tablets.",
                HEART.intervals,
            ],
            tables.prevented_bars(named, years.name, self.screen),
            half=False,
        )

    def survival(self) -> Card:
        best = self._gains[0].argmax()
        arms = [self.profile.alive_by_age(one) for one in self.profile.treatments.values()]
        now = Series("As now", 100 * self.profile.alive_by_age(), formats.percent)
        series = [
            now,
            *(Series(n, 100 * v, formats.percent) for n, v in zip(self._names, arms, strict=True)),
        ]
        later = min(20, len(self._ages) - 1)
        return self._card(
            "survival",
            f"About {formats.percent(now.values[later])} would be alive at {self._ages[later]}",
            "Share still alive at each age",
            self._age_table(series),
            ["The chart shows the change that adds most. The Data view has them all."],
            by_age(self._ages, [now, series[1 + best]], "Alive (%)", self.screen.half),
        )

    def events(self) -> Card:
        series = [
            Series(name, 100 * values, formats.percent)
            for name, values in zip(EVENT_NAMES, self.profile.events_by_age(), strict=True)
        ]
        other = self.profile.figure(f"lifetime_{EVENTS[-1]}")[0]
        return self._card(
            "events",
            f"About {formats.share(1 - other)} would have heart disease or a stroke in their life",
            "Share who have had each first event, by age",
            self._age_table(series),
            [FIRST_EVENTS],
            by_age(self._ages, series, "Share (%)", self.screen.half),
        )

    def chances(self) -> Card:
        soon, ever = (
            100 * np.array([self.profile.figure(name.format(event)) for event in EVENTS]).T
            for name in ("{}_10_years", "lifetime_{}")
        )
        return self._card(
            "chances",
            f"About {formats.percent(soon[0, -2])} would have a fatal first case within ten years",
            "The chance of each first event, with 95% intervals",
            Table.of(
                ("First event", EVENT_NAMES),
                Series.ranged("In ten years (%)", soon, formats.percent),
                Series.ranged("In their life (%)", ever, formats.percent),
            ),
            [FIRST_EVENTS, HEART.intervals],
        )

    def totals(self) -> Card:
        qalys, costs = (
            np.array([self.profile.figure(f"{kind}{name}") for kind in ("", "discounted_")]).T
            for name in ("qalys", "cost_gbp")
        )
        return self._card(
            "totals",
            f"Their hospital care would cost about {formats.price(costs[0, 0])}",
            f"Over the rest of their life, from all causes, in {PRICE_YEAR} prices",
            Table.of(
                ("Counted", ["In full", "Discounted"]),
                Series.ranged("QALYs", qalys, formats.years),
                Series.ranged("Hospital costs (£)", costs, formats.money),
            ),
            [
                HEART.qalys,
                f"Discounting counts each later year for {DISCOUNT_PCT:g}% less. The price year is "
                "assumed.",
            ],
        )

    def _key(self, label: str, name: str, write: Callable[[float], str]) -> KeyFigure:
        value, lower, upper = self.profile.figure(name)
        return KeyFigure(
            label, write(value), f"95% interval {formats.interval(lower, upper, write)}"
        )

    def _age_table(self, series: list[Series]) -> Table:
        return Table.of(
            ("Age", self._ages),
            *(Series(f"{one.name} (%)", one.values, formats.percent) for one in series),
        )

    @cached_property
    def _gains(self) -> np.ndarray:
        return self.profile.change("life_expectancy")

    @property
    def _names(self) -> list[str]:
        return [TREATMENTS[key] for key in self.profile.treatments]

    @property
    def _ages(self) -> list[int]:
        return list(map(int, self.profile.ages))

    @property
    def _who(self) -> str:
        return f"a {'man' if self.profile.sex == 'male' else 'woman'} of {self._ages[0]}"

    @cached_property
    def _card(self) -> CardMaker:
        has = dict(zip(FACTORS, self.profile.person, strict=True))
        traits = [
            f"deprivation score {has['simd_score']:.0f}",
            f"{has['cigarettes_per_day']:g} cigarettes a day",
            f"pressure {has['sbp']:g}",
            f"cholesterol {has['total_cholesterol']:g}",
            f"HDL {has['hdl_cholesterol']:g}",
            *["diabetes"] * bool(has["diabetes"]),
            *["a family history"] * bool(has["family_history"]),
        ]
        return CardMaker(f"For {self._who}, with {listed(traits)}.", SOURCE)
