"""Why a file is not what was asked for."""

from simcore.base.errors import quote
from simcore.base.text import few, listed
from simcore.places.local_figures import measures
from simcore.uploads.indicators import measure_in_title, naming_label, subjects_of
from simcore.uploads.labels import AGE, ALL, SEX, Ages
from simcore.uploads.tables import Table

NO_TABLE = (
    "No table was found. It needs a row of headings, such as sex, age and population, with rows "
    "of figures under it."
)


def why_no_population(tables: list[Table]) -> str:
    if not tables:
        return NO_TABLE
    if any(naming_label(table) or measure_in_title(table) for table in tables):
        return (
            "This is not a population. It has local rates, such as smoking or deaths, which can be "
            "added to an area once it has its people."
        )
    table = max(tables, key=lambda one: len(one.down))
    lacks = {
        "split into women and men": all(sex == ALL for sex in table.labels(SEX)),
        "split into age groups": sum(isinstance(a, Ages) for a in table.labels(AGE)) < 2,
        "column of numbers of people": not table.size,
    }
    where = f"Sheet {quote(table.sheet.name)}" if table.sheet.name else "This file"
    missing = listed([f"no {what}" for what, is_lacking in lacks.items() if is_lacking])
    about = _about(table) if len(subjects_of(table)) > 1 or len(table.across) < 2 else ""
    return f"{where} is not a population by sex and age: it has {missing}.{about}"


def why_no_rates(tables: list[Table]) -> str:
    if not tables:
        return NO_TABLE
    names = listed([name.lower() for name in measures().values()])
    return (
        f"This file has none of the figures that an area can be set to: {names}."
        f"{_about(max(tables, key=lambda one: one.size))} Diagnosed conditions, as on a GP "
        "register, are not used: the models work those out from risk factors."
    )


def _about(table: Table) -> str:
    subjects = [quote(subject) for subject in subjects_of(table)]
    return f" Its figures are for {few(subjects)}." if subjects else ""
