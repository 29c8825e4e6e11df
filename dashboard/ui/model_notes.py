"""What the shared cards say differently for each model."""

from dataclasses import dataclass, replace

from dashboard.ui import words
from simcore.places.catalogue import Area
from simcore.places.notes import quintile_note, short_note
from simcore.plans.registry import Scenario

FIFTHS = (
    "{}'s neighbourhoods are ranked by its Index of Multiple Deprivation and cut into fifths. An "
    "area can have many people in one fifth and few, or none, in another."
)
QALY = "A quality-adjusted life year (QALY) is one year in full health."


@dataclass(frozen=True)
class Wording:
    source: str
    covers: str  # the ages
    intervals: str
    fifths: str
    over_time: str
    age_is: str  # follows an age
    ages: str
    care: str  # what is saved on
    savings: str
    qalys: str


COHORT = Wording(
    source=words.SOURCE,
    covers="16 and over",
    intervals=words.INTERVALS,
    fifths=FIFTHS.format("Scotland"),
    over_time="The line adds up each year's gain. It can flatten or fall: the effect of a service "
    "fades, and people who are kept alive may die or go to hospital later.",
    age_is=" at the start",
    ages="People are grouped by their age at the start, and grow older as they are followed.",
    care="hospital stays",
    savings="Savings are hospital stays avoided, at an average price. A freed bed is usually "
    "filled by someone else, so this is not cash that a board can take out.",
    qalys=f"{QALY} We count those that people would go on to live when a death is prevented or put "
    "off, and not any gain from feeling better.",
)
LIFECOURSE = Wording(
    source="healthgap, an independent implementation of IMPACTncd (Head and others, 2024)",
    covers="30 to 99",
    intervals="A 95% interval allows for uncertainty in the relative risks, their delays, the "
    "disease rates and the costs. It does not allow for doubt about trends or the future "
    "population, or for the model itself being wrong.",
    fifths=FIFTHS.format("Scotland"),
    over_time="The line adds up each year's gain. It starts slowly, as a risk factor takes about "
    "five years to change a condition, and nine for a cancer. It can flatten or fall, as people "
    "who are kept alive fall ill or die later.",
    age_is="",
    ages="People are grouped by their age in each year. Bars for the oldest can be below zero, "
    "because more people live to that age.",
    care="health care",
    savings="Savings are the health care that the costed conditions would have needed, less the "
    "extra that longer lives bring. They are not cash that a board can take out. Social care and "
    "lost work are not counted.",
    qalys=f"{QALY} We count longer lives and better health within the period, and none after it.",
)
SALT = replace(
    LIFECOURSE,
    source="healthgap, an independent implementation of Laverty and others (2019)",
    covers="30 to 84",
    over_time="The line adds up each year's gain. It starts slowly, as salt takes about five years "
    "to change heart disease and stroke, and eight for stomach cancer.",
    savings="Savings are the health care for heart disease, stroke and stomach cancer that would "
    "not be needed. They are not cash that a board can take out, and leave out lost work.",
)
US = replace(
    LIFECOURSE,
    source="healthgap, an independent implementation of Choi, Brandeau and Basu (2016)",
    covers="18 to 85",
    intervals="A 95% interval allows for uncertainty in each group's intake, in how far blood "
    "pressure falls, and in how far risk falls with it. The last two widths are assumed, as the "
    "paper gives none.",
)
HEART = replace(
    LIFECOURSE,
    source="healthgap, an independent implementation of the Scottish CVD Policy Model (Lewsey and "
    "others, 2015)",
    covers="30 to 74",
    intervals="A 95% interval allows for uncertainty in the equations for first events and for "
    "survival. None is published for costs, quality of life or the effect of treatment, so the "
    "intervals are too narrow.",
    savings="Hospital costs are for all causes, so a longer life adds to them and the saving is "
    "often negative. Tablets are counted until a first event.",
    qalys=f"{QALY} We count them for the rest of life.",
)
HEART_LIMITS = (
    "The equations describe Scots who were recruited in 1984 to 1995, when heart disease was far "
    "more common, so risks are probably too high for today. They show what goes with each risk "
    "factor, and not what trials of treatment found."
)


def in_area(wording: Wording, area: Area) -> Wording:
    return replace(wording, fifths=FIFTHS.format("England")) if area.in_england else wording


def source_line(wording: Wording, area: Area) -> str:
    """The caveats go here too, so that they travel with an exported image."""
    borrowed = "Some rates are borrowed from England. " * bool(area.councils)
    caveats = f"Ages {wording.covers}. Modelled estimates. {borrowed}{short_note(area)}"
    caveats = f"{caveats.strip()} {quintile_note(area)}"
    return f"{wording.source}. {caveats}".strip()


def wording_of(scenario: Scenario) -> Wording:
    by_model = {
        "cohort": COHORT,
        "budget": COHORT,
        "lifecourse": LIFECOURSE,
        "salt": SALT,
        "sodium": US,
        "cvd": HEART,
    }
    return in_area(by_model[scenario.document["model"]], scenario.area)
