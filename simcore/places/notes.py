"""What is an area's own and what is borrowed, in words."""

from simcore.base.axes import ADULT_BANDS, QUINTILES
from simcore.base.text import listed
from simcore.places.calibration import YEAR
from simcore.places.catalogue import Area, find_area
from simcore.places.local_figures import measures
from simcore.places.population import residents


def lender(area: Area) -> Area:
    """Whose rates it has, where it has none of its own."""
    return find_area(area.local.borrows_from) if area.local and area.local.ages else area


def borrowing_note(area: Area, uses_local: bool = True) -> str:
    """Empty for an area that borrows nothing and has nothing added."""
    if not (local := area.local):
        return ""
    if not uses_local:
        return (
            "This baseline has Scotland's published 2016 rates and costs, and none of "
            f"{area.label}'s own."
            if local.ages or local.targets or local.costs
            else ""
        )
    own = [name.lower() for key, name in measures().items() if local.has(key)]
    rest = [name.lower() for key, name in measures().items() if not local.has(key)]
    notes = [f"Set to your figures: {listed(own)}."] if own else []
    if local.ages and rest:
        notes.append(
            f"Borrowed from {lender(area).label}, by age, sex and deprivation: {listed(rest)}."
        )
    if local.shares:
        whose = f"{find_area(local.shares).label}'s" if isinstance(local.shares, str) else "yours"
        notes.append(f"The split by deprivation is {whose}.")
    return " ".join(notes)


def short_note(area: Area) -> str:
    """For a source line."""
    if not (local := area.local) or not (local.ages or local.targets):
        return ""
    rates = "Some rates are the user's own" if local.targets else "Rates are borrowed"
    return f"{'The population is the user’s. ' * bool(local.ages)}{rates}."


def place_note(area: Area, year: int = YEAR) -> str:
    """What an area borrows, and why its inequality is hard to measure if it is, from `year`."""
    borrowed = area.nation["borrowed"] * (year == YEAR and bool(area.councils))
    notes = borrowing_note(area, uses_local=year == YEAR), borrowed, quintile_note(area, year)
    return " ".join(filter(None, notes))


def quintile_note(area: Area, year: int = YEAR) -> str:
    """Says so when an area lacks some of its country's fifths."""
    if not area.councils:
        return ""
    people = residents(area, year)[:, ADULT_BANDS[0] :].sum(axis=(0, 1))
    present = [str(quintile) for quintile, n in zip(QUINTILES, people, strict=True) if n > 0]
    if len(present) == len(QUINTILES):
        return ""
    if len(present) == 1:
        return (
            f"Everyone in {area.label} is in deprivation fifth {present[0]}, so there is no "
            "inequality within it to measure."
        )
    return (
        f"People in {area.label} live only in {area.nation}'s deprivation fifths "
        f"{listed(present)} (1 is the most deprived). Inequality is measured across those alone, "
        "so do not compare it with other areas."
    )
