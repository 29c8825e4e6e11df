"""Reading an area's files with nobody to ask, as the command line and Python do."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

from simcore.base.documents import read_file, write_file
from simcore.base.errors import InputError, InputWarning, quote, suggestion
from simcore.places.catalogue import Area
from simcore.places.local_figures import Target
from simcore.places.notes import borrowing_note
from simcore.places.own_area import area_of, document_of, read_area
from simcore.uploads import areas
from simcore.uploads.columns import USES
from simcore.uploads.population import MissingFiguresError, read_population
from simcore.uploads.rates import read_rates
from simcore.uploads.reading import OpenQuestionError, Reading
from simcore.uploads.sheets.reader import read_sheets

AreaSource = str | PathLike[str] | Mapping[str, object]
ANSWERS = {
    "name": "the area in the file, or “added together”",
    "year": "the year in the file",
    "sheet": "the sheet; default: the one with most detail",
    "measure": "one measure alone, such as smoking",
    "most-deprived": "the number of the most deprived group; default: as the file says, or 1",
    "groups": "5, 10 or 20, if it is not clear how many deprivation groups there are",
    "male": "the code for male",
    "decimal": "point or comma, if it is not clear",
    "missing": "the number to count for each suppressed or missing figure",
    "column": "correct what a column is taken for",
    "pick": "choose among the values of any other column",
}


def located(area: AreaSource) -> object:
    """An area file's document, if it names one. Only ever called for this computer's own user."""
    if isinstance(area, Mapping) or not str(area).lower().endswith(".toml"):
        return area
    document = read_file(Path(area))
    return document.get("area", document)  # a scenario carries its area


def as_answers(given: Mapping[str, object] | None) -> dict[str, str]:
    """`column` and `pick` each hold a mapping, by heading."""
    answers: dict[str, str] = {}
    for flag, value in (given or {}).items():
        flag = flag.replace("_", "-")
        if flag not in ANSWERS:
            raise InputError(
                f"There is no question called {quote(flag)}.{suggestion(flag, ANSWERS)}"
            )
        if isinstance(value, Mapping):
            answers |= {f"{flag} {heading}": str(one) for heading, one in value.items()}
        elif value is not None:
            answers["area" if flag == "name" else flag] = str(value)
    return answers


def area_from(
    path: Path, answers: Mapping[str, str], title: str, lender: str, shares: object
) -> Area:
    """The area in a population file, with an `InputWarning` for what was assumed or borrowed.

    An empty `title`, `lender` or `shares` is worked out from the file.
    """
    with _reading(answers) as reading:
        population = read_population(read_sheets(path), reading)
    if shares and population.counts.shape[-1] > 1:
        raise InputError("This file is split by deprivation already, so it takes no shares.")
    if not shares and population.counts.shape[-1] == 1:
        _warn("The file has no split by deprivation, so one is borrowed. --shares gives your own.")
    lender = lender or areas.likely_lender(population).id
    name = title or population.place.name or path.stem
    area = read_area(areas.population_document(population, name[:100], lender, shares))
    _warn(borrowing_note(area))
    return area


def targets_from(path: Path, answers: Mapping[str, str]) -> list[Target]:
    """The local figures in a file of rates, with an `InputWarning` for how it was read."""
    with _reading(answers) as reading:
        return read_rates(read_sheets(path), reading)


def with_rates(area: AreaSource, targets: list[Target]) -> Area:
    """The area with these local figures, in place of any for the same measure and group."""
    document = document_of(area_of(located(area)))
    return read_area(areas.with_targets(document, targets))


def save(area: Area, path: Path) -> None:
    """Write it as an area file, whose name must end in .toml."""
    write_file(path, document_of(area))


@contextmanager
def _reading(answers: Mapping[str, str]) -> Iterator[Reading]:
    for key, use in answers.items():
        if key.startswith("column ") and use not in USES:
            raise InputError(f"A column can be taken for one of: {', '.join(USES)}.")
    reading = Reading(answers, can_ask=False)
    try:
        yield reading
    except OpenQuestionError as error:
        kind, _, heading = error.key.partition(" ")
        flag = f'--pick "{heading}=…"' if heading else f"--{kind.replace('area', 'name')}"
        raise InputError(f"{error} Say which with {flag}.") from None
    except MissingFiguresError as error:
        raise InputError(f"{error}\nFill them in, or count each as N with --missing N.") from None
    chosen = [f"{one.prompt} {one.options[one.chosen]}." for one in reading.questions]
    used = [f"{name} as {USES[use].lower()}" for name, use in reading.columns.items()][:12]
    _warn(" ".join(chosen))
    _warn(f"Columns: {'; '.join(used)}." if used else "")
    for why, what in reading.skipped.items():
        _warn(f"Skipped. {why}: {what}.")
    for warning in reading.warnings:
        _warn(warning)


def _warn(note: str) -> None:
    if note:
        warnings.warn(note, InputWarning, stacklevel=4)
