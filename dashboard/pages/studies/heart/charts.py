"""Life expectancy by deprivation, and the paper's coloured charts."""

from dataclasses import replace

import numpy as np
import pandas as pd

from dashboard.address.choices import Choices
from dashboard.pages.plan.heart.notes import EQUATIONS_INTERVALS
from dashboard.pages.studies.heart.one_person import SOURCE
from dashboard.ui import formats, words
from dashboard.ui.cards.breakdown import EVERY_FIFTH
from dashboard.ui.content import Card, CardMaker, Column, Notice, Series, Table, View
from dashboard.ui.figures import Screen
from dashboard.ui.figures.heatmap import blocks
from dashboard.ui.model_notes import fifths_help
from simcore.base.axes import SEX_LABELS, SEXES
from simcore.models.cvd.charts import CELL, GRADIENT_AGE, chart, gradient
from simcore.models.cvd.notes import HEART_LIMITS
from simcore.places.catalogue import scotland

ALL_FIFTHS = CardMaker("Scotland, for people free of heart disease and stroke.", SOURCE)


def view(choices: Choices, screen: Screen) -> View:
    fifth = int(choices["fifth"])
    return View(
        "Life expectancy, risk factors and deprivation",
        "How long people live at each level of risk. This is for planning, not clinical advice.",
        [
            *(_chart(sex, fifth, screen) for sex in SEXES),
            _gradient(screen),
            _slope_indices(),
            Notice(HEART_LIMITS, "Before you quote this"),
        ],
        "Scotland",
    )


def _chart(sex: str, fifth: int, screen: Screen) -> Card:
    """Every chart has the same colours, so that any two can be compared."""
    rows = chart(sex, fifth)
    extremes = pd.concat([chart(one, end) for one in SEXES for end in (1, 5)])["life_expectancy"]
    ages, smoked, pressures, ratios = (sorted(rows[name].unique()) for name in CELL)
    who, years = SEX_LABELS[sex], rows["life_expectancy"]
    cells = years.to_numpy().reshape(len(ages), len(smoked), len(pressures), len(ratios))
    return CardMaker(f"{who} in {words.FIFTH_NAMES[fifth]} of Scotland.", SOURCE)(
        f"chart-{sex}",
        f"{who} could expect to live to between {years.min():.0f} and {years.max():.0f}",
        "Expected age at death, from orange for the shortest lives to blue for the longest",
        Table(
            rows.astype({"age": str}),
            [
                Column("age", "Age"),
                Column("cigarettes_per_day", "Cigarettes a day", formats.whole),
                Column("sbp", "Blood pressure", formats.whole),
                Column("ratio", "Cholesterol ratio", formats.whole),
                Column("life_expectancy", "Life expectancy", formats.years),
            ],
        ),
        [
            f"A smoker has {smoked[-1]} a day. The ratio is total cholesterol over HDL. Diabetes "
            "and family history are at their averages.",
            "Worse cholesterol can seem to lengthen life, which is a limit of the model. It is "
            "generous to those who survive a heart attack, and in its cohort higher cholesterol "
            "went with fewer deaths from other causes.",
            "The paper's charts use the middle of each fifth's range of deprivation scores. These "
            "use each fifth's mean, so the most deprived live a little longer here.",
        ],
        blocks(
            cells.transpose(0, 2, 1, 3)[::-1, ::-1],
            ([f"Age {age}" for age in ages[::-1]], list(map(str, pressures[::-1]))),
            (["non-smoker", "smoker"], list(map(str, ratios))),
            ("Total cholesterol over HDL", "Systolic blood pressure (mmHg)"),
            (extremes.min(), extremes.max()),
            screen.half,
        ),
    )


def _gradient(screen: Screen) -> Card:
    series = [
        Series.ranged(who, gradient(sex).by_quintile, formats.years)
        for sex, who in SEX_LABELS.items()
    ]
    women, men = (formats.years(gradient(sex).sii[0]) for sex in SEXES)
    return ALL_FIFTHS(
        "gradient",
        f"At {GRADIENT_AGE}, the gap is {men} years for men and {women} for women",
        f"Expected age at death of an average {GRADIENT_AGE}-year-old, by deprivation",
        Table.of(EVERY_FIFTH.column, *series),
        [
            "The gap is the slope index of inequality (SII): how far the line rises from the most "
            "deprived person to the least.",
            "Each fifth has its own share of smokers. Other risk factors are Scotland's averages.",
            fifths_help(scotland()),
        ],
        EVERY_FIFTH.slopes(
            [replace(one, interval=None) for one in series], "Life expectancy", screen.half, False
        ),
    )


def _slope_indices() -> Card:
    gaps = {
        name: np.array([gradient(sex, smoking).sii for smoking in (True, False)]).T
        for sex, name in SEX_LABELS.items()
    }
    return ALL_FIFTHS(
        "slope-index",
        f"If smoking were equal, the gap for men would still be {gaps['Men'][0, 1]:.1f} years",
        f"Slope index of inequality in life expectancy at {GRADIENT_AGE}, in years",
        Table.of(
            ("Smoking", ["As in each fifth", "The same in all"]),
            *(Series.ranged(name, one, formats.years) for name, one in gaps.items()),
        ),
        [
            "The deprivation score stands in for every cause that the model does not measure.",
            "The paper's gaps are wider, as all its risk factors differ by fifth.",
            EQUATIONS_INTERVALS,
        ],
    )
