"""What the kernel reads and writes: plain arrays, and the meaning of their positions.

A curve is a run of ramps, each [steepness, offset, rise], which `maths.curve` adds up.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float32]
Whole: TypeAlias = NDArray[np.uint16]  # unsigned, which spares numba a test at every index

LANES = 32  # people who are stepped together
YOUNGEST, OLDEST, BAND_WIDTH = 30, 99, 5
AGES = tuple(range(YOUNGEST, OLDEST + 1))
BANDS = AGES[::BAND_WIDTH]
LEAD_IN = 10  # years of exposure before a cohort's first, which is the longest lag

# The rows of a person's history that the kernel knows by name. Other exposures follow them.
NAMED_ROWS = (
    "smoking_status",
    "years_since_quitting",
    "current_smoker",
    "cigarettes_per_day",
    "smoking_years",
    "pack_years",
    "share_of_habit",
    "years_since_cutting",
    "passive_smoking",
    "active_days",
    "met_minutes",
    "fruit",
    "vegetables",
    "fruit_and_vegetables",
    "salt",
    "sbp",
    "statin",
    "ldl_fall",
    "alcohol",
    "alcohol_excess",
    "alcohol_harm",
    "bmi",
    "obese",
    "first_reached",
    "spent",
)
(
    STATUS,
    QUIT_YEARS,
    SMOKES,
    CIGARETTES,
    SMOKING_YEARS,
    PACK_YEARS,
    KEPT,
    CUT_YEARS,
    PASSIVE,
    ACTIVE_DAYS,
    MET_MINUTES,
    FRUIT,
    VEGETABLES,
    FRUIT_AND_VEGETABLES,
    SALT,
    SBP,
    STATIN,
    LDL_FALL,
    ALCOHOL,
    ALCOHOL_EXCESS,
    ALCOHOL_HARM,
    BMI,
    OBESE,
    FIRST_REACHED,
    SPENT,
) = range(len(NAMED_ROWS))

# The columns of a tally. After them, each condition has its cases, years lived and deaths.
TOTALS = (
    "person_years",
    "deaths",
    "years_with_major_illness",
    "score",
    "conditions",
    "unplanned_admissions",
    "qalys",
    "treated",
    "spent",
    "smokers",
    "obese",
)
YEARS, DEATHS, MAJOR, SCORE, COUNT, ADMISSIONS, QALYS, TREATED, SPENDING = range(len(TOTALS) - 2)
YEARS_SMOKING, YEARS_OBESE = range(SPENDING + 1, len(TOTALS))
PER_CONDITION = ("cases", "years_with", "deaths")
CASES, YEARS_WITH, DEATHS_FROM = range(len(PER_CONDITION))
CHANCE, RISK_IN_CASES, RISK = range(3)  # the columns of a tally of the start

CURVE, PER_UNIT, POWER, QUIT_SHARE, QUIT_RATIO = range(5)  # forms of relative risk
LIFELONG, CURED, SPELL = range(3)  # courses
COURSE, RECURS, CURED_AFTER, GROUP, KILLS, PRONE, SCALED = range(7)  # a condition's traits
START, ONSET, FATALITY, FIRST_FATALITY, ONE_YEAR, LONGER = range(6)  # the columns of `Rates.by_age`

# The columns of `Changes.rules`. A value from `ABOVE` to `BELOW` becomes `SCALE` * value + `SHIFT`,
# held from `FLOOR` to `CAP`. Blood pressure moves by `PRESSURE` for each unit of that change.
SCALE, SHIFT, FLOOR, CAP, ABOVE, BELOW, PRESSURE, ONCE_GBP, YEARLY_GBP, FIRST_RANK = range(10)
# Then the course of one that people enter: years, the hazards of stopping, and the last `t` + 1.
ENTERS, LEADER, BUILDS, LASTS, FADES, FIRST_STOP, LATER_STOP, ENDS, BY_CONDITION = range(10, 19)
HAVING, LACKING = 1, 2  # in `Changes.conditions`


class People(NamedTuple):
    """Exposures. Years here count from the start of the lead-in."""

    drawn: Whole  # [exposure, (row, first ramp, ramp after the last, years drawn or 0 for all)]
    highest: Floats  # [exposure]
    mixing: Floats  # [exposure, exposure]: the Cholesky factor of their correlations
    by_rank: Floats  # [sex, quintile, age, ramp, 3]
    trends: Floats  # [sex, year, exposure, (of the value, of the share exposed)]
    smoking: Floats  # [sex, quintile, age, (start, quit)]
    relapse: Floats  # [ramp, 3], by years since quitting
    first_cigarette_age: float
    rank_step: float  # the most that a rank moves in a year
    met: Floats  # the least intensity, its trials and their chance, least and extra minutes
    salt: Floats  # the ideal; mmHg a gram at age 0, a year on, if high; what is high
    ldl_fall: float  # on starting a statin, in mmol/l
    obese_bmi: float
    alcohol: Floats  # grams a day: where harm starts; the least excess
    alcohol_lags: Floats  # [years ago]: the share of today's harm that is due to them


class Conditions(NamedTuple):
    """Causes come before their effects.

    `KILLS` means that a condition's relative risks raise its fatality too, `PRONE` that it follows
    a person's proneness to illness, and `SCALED` that its fatality follows `Rates.mortality`.
    """

    traits: Whole  # [condition, trait]
    death_ratio: Floats  # [condition]: multiplies the whole hazard of death of those who have it
    proneness: Floats  # [age]: the spread of its logarithm
    utility_loss: Floats  # [condition]
    groups: Floats  # [score group, (score in hundredths, admissions, counts as a condition)]
    major_above: float  # in hundredths
    utility: Floats  # [age]
    by_count: Floats  # [ramp, 3]: utility added, by the number of conditions
    years_lived: Floats  # [sex, band, condition, ramp, 3], by rank


class Risks(NamedTuple):
    """Relative risks: a condition's terms come from exposures, and its links from conditions."""

    first: Whole  # [condition and one more, (first term, first link)]
    terms: Whole  # [term, (form, row, lag, first ramp, ramp after the last)]
    ramps: Floats  # [sex, band, ramp, 3]; a slope has one, as [slope, from, cap]
    links: Whole  # [link, (cause, lag)]: conditions that raise the risk of others
    ratios: Floats  # [sex, band, link]
    level: Floats  # [sex, band, condition]: holds the mean risk to that of the central values


class Rates(NamedTuple):
    """How often each condition is there at the start, begins and kills, and people's weights."""

    by_age: Floats  # [sex, quintile, age, condition, column]: hazards at a relative risk of 1
    by_year: Floats  # [year, condition, (start, onset, fatality)]: multipliers
    mortality: Floats  # [year, sex, quintile, band]: multiplies the fatalities that are `SCALED`
    weights: Floats  # [year, sex, quintile, age]: what one person stands for


class Changes(NamedTuple):
    """What the scenario's arm does to people's exposures. Years count from the lead-in's start.

    A standing change covers the share of people in `reach`, in each year. For one that people
    enter, `reach` is the share to date, and each then follows its course on their own clock.
    """

    rows: Whole  # [change]
    rules: Floats  # [change, column]
    reach: Floats  # [change, year, sex, quintile, age]
    dose: Floats  # [change, year]: the share of the change that is made
    conditions: Whole  # [change, condition]: people must have one of some, and none of others


class Tables(NamedTuple):
    """Everything that the kernel reads about a place and a scenario."""

    people: People
    conditions: Conditions
    risks: Risks
    rates: Rates
    changes: Changes


class Cohort(NamedTuple):
    """`LANES` people of one sex, quintile and age. Ages count from the youngest."""

    sex: int
    quintile: int
    age: int
    year: int  # in which they enter
    years: int  # until the end, or until they are too old
    key: int  # of their random numbers


class Scratch(NamedTuple):
    """One cohort's working space. Every last axis is the person."""

    drawn: Floats  # [year, row]
    history: Floats  # [year, row]
    start: Floats  # [condition, (since, until, clock)]
    state: Floats  # likewise
    spare: Floats  # [(as needed), row]


class Tally(NamedTuple):
    """The sums that the kernel adds to: at the start, for calibration, and then in each year."""

    start: Floats  # [quintile, sex, band, condition, column]
    years: Floats  # [arm, year, quintile, sex, band, column]
