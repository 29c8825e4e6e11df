"""From a scenario to each cohort's rates, at the central values or at a draw of them."""

import math
from collections.abc import Callable

import numpy as np

from simcore.base.axes import Array
from simcore.measures.uncertainty import Z
from simcore.models.sodium.inputs import EVENTS, by_sex, cohorts, column, parameter
from simcore.models.sodium.scenario import SodiumScenario

Scores = Callable[[str], float]  # each named quantity's distance from its centre, in SDs

THRESHOLDS = ("low_sodium_threshold_upper_mg", "low_sodium_threshold_lower_mg")
FURTHER_THRESHOLDS = (1500, 1200)
COLUMNS = ("hypertension", "heart_attacks", "strokes", "heart_attack_deaths", "stroke_deaths")
MONTHS, GRAM = 12, 1000


def central(name: str) -> float:
    return 0


def thresholds() -> Array:
    """The low intakes under which people are counted, in mg of sodium a day, highest first."""
    return np.array([*map(parameter, THRESHOLDS), *FURTHER_THRESHOLDS])


def net_cut(scenario: SodiumScenario, intake: Array) -> Array:
    return scenario.net_share * intake - scenario.amounts["added_sodium_mg"]


def rates(scenario: SodiumScenario, count: int, key: list[int], scores: Scores = central) -> Array:
    """By [arm, cohort, column], from `count` people in each cohort."""
    from simcore.models.sodium.kernel import People, simulate  # numba is slow to import

    errors = np.array([scores(f"intake of cohort {at}") for at in range(len(cohorts()))])
    intake = column("sodium_mean_mg") + column("sodium_se_mg") * errors
    cut = net_cut(scenario, intake)
    spread = column("sodium_sd_one_day_mg" if scenario.as_published else "sodium_sd_usual_mg")
    variance = np.log1p((spread / intake) ** 2)
    odds, upper = parameter("low_sodium_odds_ratio"), parameter("low_sodium_odds_ratio_high")
    odds *= math.exp(scores("low sodium") * math.log(upper / odds) / Z)
    ages = np.arange(column("age_max").max() + 1)

    def drawn(name: str) -> float:
        return 1 + scores(name) * parameter(f"{name}_sd")

    def rising(name: str) -> Array:
        each = ([by_sex(f"{event}_{name}_{term}")[:, None] for term in "ab"] for event in EVENTS)
        return np.stack([a * np.exp(b * ages) for a, b in each], axis=-1)

    def columns(*names: str) -> Array:
        return np.stack(list(map(column, names)), axis=-1)

    slopes = [[parameter(f"{e}_slope_{term}") for term in ("age2", "age", "const")] for e in EVENTS]
    people = People(
        ages=columns("age_min", "age_max"),
        hypertensive=column("hypertension_prev"),
        on_medicine=column("bp_meds_prev"),
        pressure=columns("sbp_mean", "sbp_sd", "dbp_mean", "dbp_sd").reshape(-1, 2, 2),
        high=np.array([parameter("sbp_threshold"), parameter("dbp_threshold")]),
        history=columns("prior_mi_prev", "prior_stroke_prev"),
        history_risk=np.array([parameter(f"history_risk_gamma_{p}") for p in ("shape", "scale")]),
        history_fatality=parameter("history_fatality_multiplier"),
        intake=np.stack([np.log(intake) - variance / 2, variance**0.5, 1 - cut / intake], axis=-1),
        thresholds=thresholds(),
        harm=(odds - 1) * scenario.low_sodium_harm,
        rate=MONTHS * rising("monthly"),
        fatality=rising("fatality"),
        fall=drawn("pressure_response") * pressure_fall(scenario, cut, ages),
        halving=drawn("risk_response") * np.stack([np.polyval(s, ages) for s in slopes], axis=-1),
    )
    return simulate(people, count, np.random.default_rng(key))


def pressure_fall(scenario: SodiumScenario, cut: Array, ages: Array) -> Array:
    """In mmHg, by [cohort, age, hypertensive]."""
    cut, age, high = np.ix_(cut, ages, np.arange(2.0))
    black = (cohorts()["race"] == "nh_black").to_numpy()[:, None, None]
    equation = scenario.choices["equation"]
    if equation == "main":
        # The paper adds its term for age whatever the cut, so that no cut at all has an effect.
        older = parameter("sbp_per_year_of_age") * np.maximum(age - parameter("sbp_age_centre"), 0)
        dose = 1 if scenario.as_published else cut / parameter("sbp_reference_cut_mg")
        fall = parameter("sbp_per_mmol") * cut / parameter("sodium_mg_per_mmol") + older * dose
    elif equation == "mozaffarian":
        older = parameter("moz_age") * (age - parameter("moz_age_centre"))
        others = parameter("moz_hypertensive") * high + parameter("moz_black") * black
        fall = cut / parameter("moz_reference_cut_mg") * (parameter("moz_base") + older + others)
    else:
        usual, larger = (
            np.array([parameter(f"sbp_per_g_{who}{s}tensive") for s in ("normo", "hyper")])
            for who in ("", "black_")
        )
        # These are per gram of salt, and the paper applies them per gram of sodium.
        grams = cut / GRAM * (1 if scenario.as_published else parameter("salt_per_sodium"))
        fall = grams * np.where(black & (equation == "black"), larger, usual)
    return fall + np.zeros(np.broadcast_shapes(cut.shape, age.shape, high.shape))
