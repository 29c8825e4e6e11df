"""Which of the figures that an area can be calibrated to a label speaks of."""

import re

from simcore.places.local_figures import COUNTED
from simcore.uploads import labels
from simcore.uploads.columns import FIGURES
from simcore.uploads.labels import ROLES
from simcore.uploads.tables import HEADING, OTHER_BREAKDOWN, Table

# Definitions vary too much for the last three to be taken from any but their own names.
PHRASES = {
    "smoking": r"current(ly)? smok\w+|smoking prevalence|who smoke|^smok(ing|ers?)$",
    "obesity": r"\bobes(e|ity)\b",
    "deaths": r"^(all |total |number of |registered )*deaths$",
    "stays": r"^(all |total |number of )*(hospital )?(stays|admissions)$",
    "inactivity": r"^(physical )?inactivity$",
    "harmful_drinking": r"^harmful drinking$",
    "depression": r"^depression$",
    "non_employment": r"^(being )?out of work$|^non employment$",
}
NOT_ADULTS_NOW = re.compile(
    r"\b(not|non|never|ex|e|child\w*|pregnan\w+|maternal|overweight|severe\w*|morbid\w*|quit\w*|"
    r"reception|routine|deaths?|mortality|admissions?|attributable)\b"
)
UNIT = re.compile(r"( (%|percent|prevalence|a year|per year|count|of adults))+$")


def measure_of(text: object) -> str | None:
    plain = UNIT.sub("", labels.words(str(text)))
    for measure, pattern in PHRASES.items():
        loose = measure in ("smoking", "obesity") and NOT_ADULTS_NOW.search(plain)
        heads = measure not in COUNTED and re.search(r"\b(count|number)\b", labels.words(str(text)))
        if re.search(pattern, plain) and not (loose or heads):
            return measure
    return None


def naming_label(table: Table) -> str | None:
    """The label, of the rows or of the columns, that says what each figure measures."""
    names = [HEADING, *(name for name in table.down if name not in (*ROLES, OTHER_BREAKDOWN))]
    return next((str(n) for n in names if any(map(measure_of, table.labels(str(n))))), None)


def measure_in_title(table: Table) -> str | None:
    title = next(filter(None, table.sheet.row(0)))
    has_title = table.sheet.cells[0].astype(bool).sum() == 1
    return measure_of(table.sheet.name) or (measure_of(title) if has_title else None)


def subjects_of(table: Table) -> list[str]:
    """What a table that does not fit seems to be about."""
    for name in table.down:
        if re.search("indicator|measure|condition|disease", str(name), re.IGNORECASE):
            return [str(label) for label in table.labels(str(name))]
    headings = [one.name for one in table.columns if one.use == FIGURES and not one.labels]
    return list(dict.fromkeys(heading.rpartition("_")[2] for heading in headings))
