"""Running a US scenario, and everything that there is to say about it."""

from functools import cache

import numpy as np
import pandas as pd

from simcore.base.axes import Array
from simcore.base.standardise import PER, standardised_rates
from simcore.measures.counts import QuintileResult
from simcore.measures.noise import Estimate
from simcore.measures.summary import BOUNDED, chances, health_figures, limits
from simcore.measures.uncertainty import Z, multipliers
from simcore.models.interface import Effort, Findings, Report, Row, as_rows
from simcore.models.sodium import engine
from simcore.models.sodium.inputs import BANDS, GROUPS, SHAPE, cohorts, column
from simcore.models.sodium.scenario import OUTCOMES, SodiumScenario

HALF_A_COHORT = 1000  # people in each draw
EVERYONE = "Everyone"
UNKNOWN = ("cost_gbp", "discounted_qalys", "chance_cost_effective")
GAPS = {"race": ("nh_black", "nh_white"), "income": ("low", "high"), "sex": ("male", "female")}
BEYOND_THE_PAPER_PCT = 35  # of foods swapped
WEAK_ON_INEQUALITY = (
    "The inequality figure is weak: richer groups report eating more sodium, so the same share off "
    "moves them more, and the model's gaps are too small to begin with."
)
ASSUMED = (
    "The targets for each food could not be had, so every group is assumed to get the same share "
    "off its sodium. The groups are rebuilt from the 2003 to 2010 national survey, and cover 186 "
    "million of 220 million adults. Nobody ages, and the model has no costs."
)


@cache
def members() -> pd.DataFrame:
    """Whether each cohort, a column, is in each group."""
    named = {
        name: cohorts()[by] == key for by, names in GROUPS.items() for key, name in names.items()
    }
    return pd.DataFrame(named).assign(**{EVERYONE: True}).T


def people_in(weights: str) -> Array:
    people = column("population")
    return people if weights == "population" else np.full_like(people, people.mean())


class SodiumReport(Report[SodiumScenario]):
    """In its rows, high blood pressure counts people, and the other outcomes count events."""

    def note_on(self, row: Row) -> str:
        return _note(self.scenario)

    def own_cautions(self) -> list[str]:
        return [_note(self.scenario), WEAK_ON_INEQUALITY, ASSUMED]

    def by_group(self, outcome: str) -> pd.DataFrame:
        """Rates are per 100,000, and for events per year."""
        names = ("baseline", "prevented", "prevented_lower", "prevented_upper")
        figures = PER * self.findings["by_group"][..., list(OUTCOMES).index(outcome)]
        low = 100 * self.findings["below"]
        below = {
            f"below_{threshold:.0f}_{arm}_pct": low[at, :, which]
            for which, threshold in enumerate(engine.thresholds())
            for at, arm in enumerate(("before", "after"))
        }
        return pd.DataFrame(
            {"group": members().index, **dict(zip(names, figures, strict=True)), **below}
        )

    def gaps(self, outcome: str) -> Array:
        """Between standardised rates, by [(before, change, its two ends), gap]."""
        return self.findings["gaps"][..., list(OUTCOMES).index(outcome)]


def work_out(scenario: SodiumScenario, effort: Effort) -> Findings:
    """The findings of a `SodiumReport`."""
    scores = cache(lambda name: multipliers(name, Z, scenario.draws, scenario.seed) - 1)

    def one(draw: int) -> list[Array]:
        keys = ([scenario.seed, draw, half] for half in range(2))
        return [
            engine.rates(scenario, HALF_A_COHORT, key, lambda n: scores(n)[draw]) for key in keys
        ]

    return _findings(scenario, np.array(list(effort.each(one, scenario.draws))))


def _findings(scenario: SodiumScenario, simulated: Array) -> Findings:
    """`simulated` is [draw, half, arm, cohort, column]."""
    people = people_in(scenario.choices["weights"])
    shares = members().to_numpy() * people
    shares = shares / shares.sum(axis=1, keepdims=True)
    pressure, attacks, strokes, *deaths = np.moveaxis(simulated[..., : len(engine.COLUMNS)], -1, 0)
    rates = np.stack([attacks + strokes, sum(deaths), pressure, attacks, strokes, *deaths], axis=-2)
    before, prevented = rates[:, :, 0].mean(axis=(0, 1)), rates[:, :, 0] - rates[:, :, 1]

    years = np.array([[1 if name == "hypertension" else len(scenario.period)] for name in OUTCOMES])
    grouped = (_grouped(years * r, people, "income") for r in (before, prevented))
    (baseline, baseline_rate), (counts, prevented_rate) = grouped
    incomes = _grouped(np.ones_like(people), people, "income")[0]
    drawn, mean = (
        health_figures(QuintileResult(incomes, baseline, some, baseline_rate, rate))
        for some, rate in [
            (counts, prevented_rate),
            (counts.mean(axis=(0, 1)), prevented_rate.mean(axis=(0, 1))),
        ]
    )
    draws = {name: Estimate.of(drawn[name]).draws for name in (*BOUNDED, "rii_change")}
    columns = {
        "mode": scenario.choices["mode"],
        "treated": people.sum(),
        "net_cut_mg": shares[-1] @ engine.net_cut(scenario, column("sodium_mean_mg")),
        **mean,
        **limits({name: draws[name] for name in BOUNDED}),
        "prevented_noise": Estimate.of(drawn["prevented"]).noise,
        **chances(draws),
        **dict.fromkeys(UNKNOWN, np.nan),
    }
    by_group = Estimate.of((prevented @ shares.T).swapaxes(-1, -2))
    gap_change = Estimate.of(-_gaps(prevented, people))
    return {
        "by_group": np.array([shares @ before.T, *by_group.ranged]),
        "gaps": np.array([_gaps(before, people), *gap_change.ranged]),
        "below": shares @ simulated[..., len(engine.COLUMNS) :].mean(axis=(0, 1)),
        **as_rows(columns, len(OUTCOMES)),
    }


def _grouped(rates: Array, people: Array, by: str) -> tuple[Array, Array]:
    """Counts and standardised rates by [..., group], from rates by [..., cohort].

    Women and men are each standardised for age alone.
    """

    def cells(values: Array) -> Array:
        every = values.reshape(*values.shape[:-1], *SHAPE)
        pattern = {"race": "...sari->...sar", "income": "...sari->...sai", "sex": "...sari->...as"}
        summed = np.einsum(pattern[by], every)
        return summed[..., None, :, :] if by == "sex" else summed

    counts = cells(rates * people)
    return counts.sum(axis=(-3, -2)), standardised_rates(counts, cells(people), BANDS)


def _gaps(rates: Array, people: Array) -> Array:
    """Per 100,000, by [..., gap, outcome]."""
    gaps = []
    for by, ends in GAPS.items():
        standardised = _grouped(rates, people, by)[1]
        first, second = (standardised[..., list(GROUPS[by]).index(end)] for end in ends)
        gaps.append(first - second)
    return np.stack(gaps, axis=-2)


def _note(scenario: SodiumScenario) -> str:
    amounts = scenario.amounts
    swapped = (100 - amounts["compliance_pct"]) * amounts["substitution_pct"] / 100
    unscaled = scenario.as_published and scenario.choices["equation"] == "main"
    unweighted = scenario.choices["weights"] == "equal"
    notes = [
        "As published, part of this effect would appear with no cut at all." * unscaled,
        "Every group counts equally, so these are not national figures." * unweighted,
        "It counts a disputed harm from very low sodium: a worst case." * scenario.low_sodium_harm,
        "More foods are swapped than the paper tried." * (swapped > BEYOND_THE_PAPER_PCT),
    ]
    return " ".join(filter(None, notes))
