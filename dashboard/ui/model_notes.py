"""What the shared cards say differently for each model."""

from dataclasses import dataclass

from dashboard.ui.words import INDEPENDENT, sentences
from simcore.places.catalogue import ENGLAND, Area
from simcore.places.notes import quintile_note, short_note

QALY = "A quality-adjusted life year (QALY) is one year in full health."


@dataclass(frozen=True)
class ModelNotes:
    """A model leaves out those for cards that it does not have."""

    study: str = "a published model"
    youngest: int = 16
    oldest: int | None = None  # if the model has a last age
    intervals: str = "A 95% interval does not allow for the model itself being wrong."
    qalys: str = QALY
    savings: str = ""  # within the period
    lifetime_savings: str = (
        "Savings are the care that is not needed because people are healthier. The care that "
        "anyone would need in their added years is left out, as NICE's 2013 guide advises."
    )
    care: str = ""  # what is saved on
    over_time: str = ""
    ages: str = ""
    age_is: str = ""  # follows an age

    @property
    def covers(self) -> str:
        return f"{self.youngest} {f'to {self.oldest}' if self.oldest else 'and over'}"

    def source_line(self, area: Area) -> str:
        """The caveats go here too, so that they travel with an exported image."""
        borrowed = "Some rates are borrowed from England." * (area.nation != ENGLAND.nation)
        caveats = f"Ages {self.covers}.", "Modelled estimates.", borrowed, short_note(area)
        return sentences(f"{INDEPENDENT} {self.study}.", *caveats, quintile_note(area))


def fifths_help(area: Area) -> str:
    """What the deprivation fifths are."""
    return (
        f"{area.nation}'s neighbourhoods are ranked by its Index of Multiple Deprivation and cut "
        "into fifths. An area can have many people in one fifth and few, or none, in another."
    )
