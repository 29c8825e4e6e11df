"""What is an area's own and what is borrowed, in words."""

from simcore.base.text import listed
from simcore.places.catalogue import ENGLAND, Area, find_place, scotland
from simcore.places.local_figures import measures


def lender(area: Area) -> Area:
    """Whose rates it has, where it has none of its own."""
    return find_place(area.local.borrows_from) if area.local and area.local.ages else area


def borrowing_note(area: Area, uses_local: bool = True) -> str:
    """Empty for an area that borrows nothing and has nothing added."""
    if not (local := area.local):
        return ""
    if not uses_local:
        return (
            f"This baseline has the published 2016 rates and costs, and none of {area.label}'s own."
            if local.ages or local.targets or local.costs
            else ""
        )
    own = [name.lower() for key, name in measures().items() if local.has(key)]
    rest = [name.lower() for key, name in measures().items() if not local.has(key)]
    notes = [f"Set to your figures: {listed(own)}."] if own else []
    if local.ages and rest:
        source = scotland() if area.in_england else lender(area)
        notes.append(f"Borrowed from {source.label}, by age, sex and deprivation: {listed(rest)}.")
    if area.in_england:
        notes.append(
            "Future illness, risk factors and salt borrow from England instead. Fifths are "
            f"{ENGLAND.label}'s, and are treated as if they were Scotland's elsewhere."
        )
    if local.shares:
        whose = f"{find_place(local.shares).label}'s" if isinstance(local.shares, str) else "yours"
        notes.append(f"The split by deprivation is {whose}.")
    return " ".join(notes)


def short_note(area: Area) -> str:
    """For a source line."""
    if not (local := area.local) or not (local.ages or local.targets):
        return ""
    rates = "Some rates are the user's own" if local.targets else "Rates are borrowed"
    return f"{'The population is the user’s. ' * bool(local.ages)}{rates}."
