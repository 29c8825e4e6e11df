"""Places today beside what was recorded, and the life table's arithmetic beside a published one."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from simcore.base.axes import QUINTILES, SEXES
from simcore.base.checks import NO_INTERVAL, Check
from simcore.base.inputs import grid
from simcore.base.life_table import life_expectancy
from simcore.places.calibration import EXPECTANCIES
from simcore.places.catalogue import COUNCIL, of_kind, whole
from simcore.places.nations import ENGLISH, SCOTTISH
from simcore.places.population import life_table
from simcore.profiles.gap import CAUSES, Gap
from simcore.profiles.today import Today

DEATHS_SHARE, COUNCIL_YEARS, FIFTH_YEARS, TABLE_YEARS = 0.05, 0.5, 0.2, 0.15
UNFITTED_YEARS = 1  # about the 95% interval of a middling council's own figure
LEAST_POINTS = 2  # of the gap, for a cause whose share is small
PUBLISHED_CAUSES = {
    "coronary": "chd",
    "stroke": "stroke",
    "lung_cancer": "lung_cancer",
    "chronic_lower_respiratory": "copd",
    "dementia": "dementia",
}
WHO = {"female": "women", "male": "men"}
SCOTTISH_MISS = (
    "The published figure is for 2020 to 2022, when COVID-19 shortened lives, and a small "
    "council's moves by a year or more by chance. Ours is fitted to deaths in 2023/24."
)
CAUSE_MISS = (
    "The published shares are of underlying causes in 2014 to 2016. Ours are the life-course "
    "model's, whose gradient for each cause is estimated from its cases and their survival."
)

check = partial(Check, "today")


def checks() -> list[Check]:
    return [*_english_lives(), *_scottish_lives(), *_causes(), *_published_table()]


def _english_lives() -> Iterator[Check]:
    for area in of_kind(ENGLISH, COUNCIL):
        today = Today(area)
        observed, figure = today.observed, f"England today, {area.name}"
        deaths = observed["deaths"]
        yield check(
            f"{figure}: deaths", deaths, today.deaths[-1].sum(), DEATHS_SHARE * deaths, True
        )
        for sex, key, ours in zip(SEXES, EXPECTANCIES, today.overall_life_expectancy, strict=False):
            if key in observed:
                name = f"{figure}: {WHO[sex]}'s life expectancy"
                yield check(name, observed[key], ours, COUNCIL_YEARS, calibrated=True)
    rows, lives = (
        ENGLISH.table("life_expectancy_by_quintile"),
        Today(whole(ENGLISH)).life_expectancy,
    )
    wanted = grid(rows, "life_expectancy", sex=SEXES, quintile=QUINTILES)
    for who, fifth in np.ndindex(wanted.shape):
        name = f"England today, fifth {QUINTILES[fifth]}: {WHO[SEXES[who]]}'s life expectancy"
        pair = float(wanted[who, fifth]), float(lives[who, fifth])
        yield check(name, pair[0], pair[1], FIFTH_YEARS, calibrated=True)


def _scottish_lives() -> Iterator[Check]:
    """The published years had COVID-19 in them, so each council is set against the average one."""
    councils, rows = of_kind(SCOTTISH, COUNCIL), SCOTTISH.table("checks/life_expectancy")
    codes = [area.councils[0] for area in councils]
    published = grid(rows, "life_expectancy", council_code=codes, sex=SEXES)
    ours = np.array([Today(area).overall_life_expectancy[: len(SEXES)] for area in councils])
    for at, sex in enumerate(SEXES):
        theirs, mine, lives = published[:, at], ours[:, at], f"{WHO[sex]}'s life expectancy"
        unfitted = partial(check, tolerance=UNFITTED_YEARS, known_miss=SCOTTISH_MISS)
        yield unfitted(f"Scotland today, the average council: {lives}", theirs.mean(), mine.mean())
        for area, *pair in zip(councils, theirs - theirs.mean(), mine - mine.mean(), strict=True):
            yield unfitted(f"Scotland today, {area.name}: {lives}, less the average's", *pair)


def _causes() -> Iterator[Check]:
    years = Gap(Today(whole(ENGLISH))).by_cause
    shares = 100 * years / years.sum(axis=1, keepdims=True)
    rows = ENGLISH.table("checks/gap_by_cause").set_index(["sex", "cause"])["share_pct"]
    for sex, each in zip(SEXES, shares, strict=True):
        for theirs, cause in PUBLISHED_CAUSES.items():
            published, ours = rows[sex, theirs], each[list(CAUSES).index(cause)]
            name = (
                f"England today, share of {WHO[sex]}'s gap in life expectancy (%): {CAUSES[cause]}"
            )
            allowed = max(NO_INTERVAL * published, LEAST_POINTS)
            yield check(name, published, ours, allowed, known_miss=CAUSE_MISS)


def _published_table() -> Iterator[Check]:
    dying = life_table(ENGLISH, "qx")
    ours = life_expectancy((dying / (1 - dying / 2))[..., None])[:, 0]
    rows = ENGLISH.table("checks/life_expectancy")
    for sex, *pair in zip(SEXES, grid(rows, "life_expectancy", sex=SEXES), ours, strict=True):
        name = f"England's life table, from its rates: {WHO[sex]}'s life expectancy at birth"
        yield check(name, pair[0], pair[1], TABLE_YEARS)
