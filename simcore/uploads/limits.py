"""Bounds on the work of understanding a file, which its size in bytes does not give."""

from simcore.base.errors import InputError

LABELS = "different labels"
NOTES = "titles and notes on a sheet"
TABLES = "tables"
COLUMNS = "columns in a table"
ALL_COLUMNS = "columns in all its tables"
LABEL_COLUMNS = "columns of labels in a table"
FIGURES = "figures for the area and year that are chosen"
FIGURES_LABELS = "labels on the figures that are chosen"
MOST = {
    LABELS: 250_000,  # more than there are output areas in the UK
    NOTES: 10_000,
    TABLES: 2000,
    COLUMNS: 2000,
    ALL_COLUMNS: 100_000,
    LABEL_COLUMNS: 200,
    FIGURES: 2_000_000,  # every data zone in Scotland, by sex and single year
    FIGURES_LABELS: 30_000_000,
}


def refuse_past(what: str, count: int) -> None:
    if count > MOST[what]:
        raise InputError(
            f"A file can have at most {MOST[what]:,} {what}. Save only the part that you need."
        )
