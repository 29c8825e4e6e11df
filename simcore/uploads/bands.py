"""Choosing age bands that count everyone once, from a file that may also have subtotals."""

import pandas as pd

from simcore.base.errors import InputError
from simcore.uploads.labels import AGE, OPEN, Ages
from simcore.uploads.reading import Reading
from simcore.uploads.tables import places_of

LEAST_LAST_AGE = 85  # for a last band with no "and over" to be taken as open


def finest_bands(figures: pd.DataFrame, reading: Reading) -> list[Ages]:
    """The longest run from the youngest age to the oldest, with no gap and no overlap."""
    bands: list[Ages] = sorted(figures[AGE].unique())
    if not bands:
        raise InputError("No figure has both a sex and an age.")
    last = max(band.oldest for band in bands)
    runs: dict[int, list[Ages]] = {bands[0].youngest: []}  # by the age that they need next
    for band in bands:
        if band.youngest in runs and len(runs[band.youngest]) >= len(runs.get(band.oldest + 1, [])):
            runs[band.oldest + 1] = [*runs[band.youngest], band]
    if not (run := runs.get(last + 1)):
        reached = max(runs)
        after = figures[figures[AGE] == next(b for b in bands if b.oldest >= reached)]
        raise InputError(
            f"{places_of(after)[0]} is for age {after[AGE].iloc[0]}, but no band starts at "
            f"{reached}. Every age is needed, once. If each number is the start of a band, head "
            f"the column “age from”. {' '.join(reading.warnings[-1:])}".strip()
        )
    for band in set(bands) - set(run):
        if wider := [b for b in run if b.youngest <= band.youngest and band.oldest <= b.oldest]:
            place = places_of(figures[figures[AGE] == band])[0]
            raise InputError(
                f"{place} is for age {band}, but the rest of {wider[0]} has no figure of its own."
            )
    if last < OPEN:
        if last < LEAST_LAST_AGE or (run[-1].youngest < last < 99):
            raise InputError(f"There is no figure for people older than {last}.")
        reading.warnings.append(f"The oldest age, {run[-1]}, is taken to include everyone older.")
    return run
