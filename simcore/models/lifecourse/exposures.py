"""Risk factors: how each is spread among people, and how that moves over the years."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache

import numpy as np

from simcore.base.axes import OLDEST_AGE, QUINTILES, SEXES, Array
from simcore.base.inputs import constant, rows_of, table, wide
from simcore.models.lifecourse import alcohol
from simcore.models.lifecourse.demography import LAST_YEAR, RATES_YEAR, Place
from simcore.models.lifecourse.grids import (
    DECADES,
    FIFTHS,
    between_middles,
    by_decade,
    parameter,
    ramps,
)
from simcore.models.lifecourse.kernel import tables as k
from simcore.places.catalogue import ENGLAND, Area
from simcore.places.nations import ENGLISH, Nation
from simcore.places.rates import current

LOG_TIME_ORIGIN, EARLIEST_TREND_YEAR = 2000, 2003  # as in the paper
STEP_WIDTH = 1e-5  # of rank
DRAWN_ONCE = ("smoking_status", "years_since_quitting")
SMOKING_INPUTS = (*DRAWN_ONCE, "cigarettes_per_day")
MADE_FROM = {
    **dict.fromkeys(
        ("current_smoker", "smoking_years", "pack_years", *SMOKING_INPUTS), SMOKING_INPUTS
    ),
    "passive_smoking": ("passive_smoking", *SMOKING_INPUTS),
    "met_minutes": ("active_days",),
    "fruit_and_vegetables": ("fruit", "vegetables"),
    "ldl_fall": ("statin",),
    **dict.fromkeys(("alcohol_excess", "alcohol_harm"), ("alcohol",)),
}
SALT_SURVEY_YEAR = "2014"  # when both nations had one
CALIBRATED_TO = {"bmi": "obesity", "smoking_status": "smoking"}

Points = tuple[Array, Array]  # ranks and values, by [sex, age, quintile, point]


@dataclass(frozen=True)
class Exposure:
    id: str
    name: str
    unit: str
    form: str  # centiles, steps or ranges
    lowest: float
    highest: float
    best: float  # the level against which its harm is measured
    factor: str  # the risk factor under which that harm is reported, if it is
    changeable: bool
    switch_to: int  # for a yes or no, what a change makes it
    switchers: str  # and who they are; empty for an amount
    hint: str  # for whoever changes it
    caution: str  # for whoever quotes the result
    basis: str
    source: str


@cache
def exposures() -> dict[str, Exposure]:
    """Every risk factor that a simulated person has, by id."""
    rows = rows_of("lifecourse/exposures.csv")
    for row in rows:
        row.update(best=row["best"] or 0, changeable=row["changeable"] == "yes")
    return {row["id"]: Exposure(**row) for row in rows}


def history_rows() -> list[str]:
    return list(dict.fromkeys([*k.NAMED_ROWS, *exposures()]))


def log_time(years: Array) -> Array:
    """Years since the rates' year, slowing as they pass so that no trend runs away."""
    since = np.maximum(years, EARLIEST_TREND_YEAR) - LOG_TIME_ORIGIN
    span = RATES_YEAR - LOG_TIME_ORIGIN
    return span * np.log(since / span)


def people_table(place: Place, needed: Collection[str], with_trends: bool) -> k.People:
    """For the exposures that the `needed` rows of a history are made from."""
    wanted = {source for name in needed for source in MADE_FROM.get(name, (name,))}
    drawn = [one for one in exposures().values() if one.id in wanted]
    curves = [_without_flats(ramps(*distribution(one, place.area))) for one in drawn]
    stops = np.cumsum([curve.shape[-2] for curve in curves], dtype=int)
    layout = [
        (history_rows().index(one.id), stop - curve.shape[-2], stop, one.id in DRAWN_ONCE)
        for one, curve, stop in zip(drawn, curves, stops, strict=True)
    ]
    none = np.empty((len(SEXES), len(k.AGES), len(QUINTILES), 0, 3))
    moves = table("lifecourse/smoking_transitions.csv")
    smoking = [by_decade(moves, move, sex=SEXES, quintile=QUINTILES) for move in ("start", "quit")]
    met = ("least", "trials", "chance", "minutes_least", "minutes_extra")
    return k.People(
        drawn=np.array(layout, np.uint16).reshape(-1, 4),
        highest=np.array([one.highest for one in drawn], np.float32),
        mixing=np.linalg.cholesky(correlations([one.id for one in drawn])).astype(np.float32),
        by_rank=np.concatenate([none, *curves], axis=-2).swapaxes(1, 2).astype(np.float32, "C"),
        trends=_trends(place, [one.id for one in drawn], with_trends).astype(np.float32),
        smoking=np.stack(smoking, axis=-1).astype(np.float32, "C"),
        relapse=ramps(*table("lifecourse/smoking_relapse.csv").to_numpy().T).astype(np.float32),
        first_cigarette_age=constant("first_cigarette_age"),
        rank_step=constant("rank_step"),
        met=np.array([constant(f"met_{name}") for name in met], np.float32),
        salt=np.zeros(5, np.float32),  # which `salt_response` fills, as it is drawn
        ldl_fall=parameter("statin_ldl_fall"),
        obese_bmi=constant("obese_bmi"),
        alcohol=np.array(
            [parameter(f"alcohol_{n}") for n in ("threshold", "least_excess")], np.float32
        ),
        alcohol_lags=alcohol.lags(place).astype(np.float32),
    )


def correlations(names: list[str]) -> Array:
    """Of the normal scores whose ranks have the listed correlations."""
    matrix = np.eye(len(names))
    for row in rows_of("lifecourse/exposure_correlations.csv"):
        if row["exposure_a"] in names and row["exposure_b"] in names:
            a, b = names.index(row["exposure_a"]), names.index(row["exposure_b"])
            matrix[a, b] = matrix[b, a] = 2 * np.sin(np.pi * row["rank_correlation"] / 6)
    return matrix


def distribution(exposure: Exposure, area: Area) -> Points:
    """Ranks from 0 to 1, and the exposure's value at each in its own unit, before any trend.

    The two broadcast together to [sex, age from 30, quintile, point].
    """
    calibrated = is_calibrated(exposure.id, area)
    if exposure.form == "centiles":
        ranks, values = _centiles(exposure.id)
        if calibrated and exposure.id == "bmi":
            obese = 1 - share_with("obesity", area)[..., None]
            climbed = np.clip((obese - ranks[:-1]) / np.diff(ranks), 0, 1)
            at_threshold = values[..., 0] + (climbed * np.diff(values)).sum(axis=-1)
            values = values * (constant("obese_bmi") / at_threshold)[..., None]
        if exposure.id == "salt":
            values = values * salt_level(area.nation)[:, None, None, None]
        return ranks, values
    shares, values = _shares(exposure.id)
    if calibrated and exposure.id == "smoking_status":
        smoke, gave_up = share_with("smoking", area), shares[..., 1]
        shares = np.stack([np.maximum(1 - gave_up - smoke, 0), gave_up, smoke], axis=-1)
    above = np.cumsum(shares[..., ::-1], axis=-1)[..., ::-1]  # the share at this value or higher
    if exposure.form == "ranges":
        shares = np.maximum(shares, STEP_WIDTH)  # ramps need points that differ
        return shares.cumsum(axis=-1) - shares / 2, values
    edges = 1 - above[..., 1:, None] + [0, STEP_WIDTH]
    return edges.reshape(*shares.shape[:-1], -1), values.repeat(2)[1:-1]


def share_above(name: str, level: float, area: Area) -> Array:
    """Of a risk factor that is given by centiles, by [sex, age from 30, quintile]."""
    ranks, values = distribution(exposures()[name], area)
    passed = np.clip((level - values[..., :-1]) / np.diff(values), 0, 1)
    return 1 - ranks[0] - passed @ np.diff(ranks)


def is_calibrated(exposure: str, area: Area) -> bool:
    """Whether it is fitted to the area's prevalence, as only weight and smoking can be."""
    return exposure in CALIBRATED_TO and area != ENGLAND


def share_with(factor: str, area: Area) -> Array:
    """The share from 0 to 1 who have a risk factor, by [sex, age from 30, quintile].

    They are the same figures as the cohort model's current baseline.
    """
    return current(area, factor)[:, np.minimum(k.AGES, OLDEST_AGE)]


def salt_level(nation: Nation) -> Array:
    """Its intake over England's by [sex], which is 1 if it has no survey."""
    surveys = table("lifecourse/salt_surveys.csv").query("year == @SALT_SURVEY_YEAR")
    grams = surveys.set_index("nation")[list(SEXES)]
    return (grams / grams.loc[ENGLISH.folder]).reindex([nation.folder], fill_value=1).to_numpy()[0]


def _without_flats(curve: Array) -> Array:
    rising = np.flatnonzero(curve[..., 2].any(axis=(0, 1, 2)))
    return curve[..., np.union1d([0], rising), :]


@cache
def _centiles(name: str) -> Points:
    rows = table("lifecourse/exposure_centiles.csv").query("exposure == @name")
    columns = list(rows.filter(regex=r"^p\d+$"))
    values = wide(rows, list(map(str, columns)), sex=SEXES, age_from=DECADES, quintile=QUINTILES)
    ranks = np.array([int(str(column)[1:]) / 100 for column in columns])
    return ranks, between_middles(values, DECADES, axis=1)


@cache
def _shares(name: str) -> tuple[Array, Array]:
    rows = table("lifecourse/exposure_shares.csv").query("exposure == @name")
    values = sorted(rows["value"].unique())
    shares = wide(rows, FIFTHS, sex=SEXES, age_from=DECADES, value=values).swapaxes(-1, -2)
    shares = between_middles(shares, DECADES, axis=1)
    return shares / shares.sum(axis=-1, keepdims=True), np.array(values)


def _trends(place: Place, names: list[str], with_trends: bool) -> Array:
    years = np.arange(place.base_year - k.LEAD_IN, LAST_YEAR + 1, dtype=float)
    time = log_time(years if with_trends else np.full_like(years, place.base_year))
    trends = np.ones((len(SEXES), len(years), len(names), 2))
    for row in rows_of("lifecourse/exposure_trends.csv"):
        if row["exposure"] in names:
            fitted = is_calibrated(row["exposure"], place.area)
            since = time - time[k.LEAD_IN] * fitted
            where = SEXES.index(row["sex"]), slice(None), names.index(row["exposure"])
            trends[(*where, int(row["of"] == "share"))] = np.exp(row["annual_change"] * since)
    return trends
