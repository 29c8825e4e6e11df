"""One small population, written out in the ways that publishers and spreadsheets write them."""

import csv
import io
from datetime import datetime

import numpy as np
import openpyxl

from simcore.uploads.population import read_population
from simcore.uploads.reading import Reading
from simcore.uploads.sheets.reader import read_sheets

STARTS = tuple(range(0, 95, 5))
BANDS = [*(f"{age}-{age + 4}" for age in STARTS[:-1]), "90+"]
SEXES = ("Female", "Male")
COUNTS = 2 * np.random.default_rng(1).integers(200, 1500, (2, len(BANDS), 5))
CELLS = [(s, a, q) for s in range(2) for a in range(len(BANDS)) for q in range(5)]
LONG = [
    ["Sex", "Age", "Quintile (1 = most deprived)", "Population"],
    *([SEXES[s], BANDS[a], q + 1, int(COUNTS[s, a, q])] for s, a, q in CELLS),
]


def text(rows, separator=",", encoding="utf-8"):
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows(rows)
    return file.getvalue().encode(encoding)


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name.replace("_", " "))
        for row in rows:
            page.append([cell.item() if isinstance(cell, np.generic) else cell for cell in row])
    book.save(file)
    return file.getvalue()


def changed(column, change, rows=LONG, heading=None):
    top = [*rows[0][:column], heading or rows[0][column], *rows[0][column + 1 :]]
    return [top, *([*row[:column], change(row[column]), *row[column + 1 :]] for row in rows[1:])]


def read(content, can_ask=False, **answers):
    reading = Reading({k.replace("_", "-"): v for k, v in answers.items()}, can_ask)
    return read_population(read_sheets(content), reading), reading


def _ages_across(sex):
    return [
        ["SIMD quintile", "All ages", *BANDS],
        *([q + 1, COUNTS[sex, :, q].sum(), *COUNTS[sex, :, q]] for q in range(5)),
        ["Total", COUNTS[sex].sum(), *COUNTS[sex].sum(axis=1)],
    ]


def _pivot_rows(sex):
    rows = ([band, *COUNTS[sex, a], COUNTS[sex, a].sum()] for a, band in enumerate(BANDS))
    return [[SEXES[sex], *COUNTS[sex].sum(axis=0), COUNTS[sex].sum()], *rows]


def _european(number):
    return f"{number:,}".replace(",", ".")


DATES = {"5-9": datetime(2024, 9, 5), "10-14": datetime(2014, 10, 1)}
LAYOUTS = {
    "long": text(LONG),
    "utf-16 with tabs": text(LONG, "\t", "utf-16"),
    "a title, in a legacy code page": text([["Café district"], [], *LONG], encoding="cp1252"),
    "a mark, blank rows and a note": text(
        [*(one for row in LONG for one in (row, [""] * 4)), ["Source: NRS, 2024"]], ",", "utf-8-sig"
    ),
    "capitals": text(LONG).upper(),
    "thousands": text(changed(3, "{:,}".format)),
    "thousands with tabs": text(changed(3, "{:,}".format), "\t"),
    "thousands as dots": text(changed(3, _european), ";"),
    "thousands as spaces": text(changed(3, lambda n: f"{n:,}".replace(",", "\u202f"))),
    "decimal commas": text(changed(3, lambda n: f"{n},0"), ";"),
    "letters for sex": text(changed(0, lambda sex: sex[0])),
    "codes for sex": text(changed(0, {"Male": 1, "Female": 2}.get)),
    "ages in words": text(
        changed(1, lambda a: f"Aged {a.replace('-', ' to ').replace('+', ' and over')}")
    ),
    "the start of each band": text(
        changed(1, lambda a: STARTS[BANDS.index(a)], heading="age_from")
    ),
    "ages that became dates": text(
        changed(1, lambda a: {"5-9": "05-Sep", "10-14": "Oct-14"}.get(a, a))
    ),
    "dates in a workbook": workbook(Data=changed(1, lambda a: DATES.get(a, a))),
    "headings in other words": text([["Who", "Band", "SIMD", "N"], *LONG[1:]]),
    "shuffled": text([LONG[0][::-1], *(row[::-1] for row in LONG[:0:-1])]),
    "5 is the most deprived": text(changed(2, lambda q: 6 - q, heading="IMD (5 = most deprived)")),
    "named ends": text(
        changed(2, lambda q: {1: "Most deprived", 5: "Least deprived"}.get(q, q), heading="SIMD")
    ),
    "deciles": text(
        [
            ["Sex", "Age", "Decile", "Population"],
            *([s, a, 2 * q - half, n // 2] for s, a, q, n in LONG[1:] for half in (0, 1)),
        ]
    ),
    "totals of every kind": text(
        [
            *LONG,
            *(["Persons", BANDS[a], 1, COUNTS[:, a, 0].sum()] for a in range(len(BANDS))),
            ["Male", "All ages", 1, COUNTS[1, :, 0].sum()],
            ["Male", "0-4", "All", COUNTS[1, 0].sum()],
            ["Male", "65+", 1, COUNTS[1, 13:, 0].sum()],
            ["Total", "", "", COUNTS.sum()],
        ]
    ),
    "repeated rows and headings": text([*LONG, *LONG[:9]]),
    "sexes across": text(
        [
            ["Age group", "SIMD quintile", "Persons", "Males", "Females"],
            *(
                [BANDS[a] if q == 0 else "", q + 1, COUNTS[:, a, q].sum(), *COUNTS[::-1, a, q]]
                for a, q in np.ndindex(COUNTS.shape[1:])
            ),
        ]
    ),
    "fifths across": text(
        [
            ["Gender", "Age", *range(1, 6), "Total"],
            *(
                [SEXES[s], BANDS[a], *COUNTS[s, a], COUNTS[s, a].sum()]
                for s, a, q in CELLS
                if not q
            ),
        ]
    ),
    "two rows of headings": workbook(
        Data=[
            [None, "Females", *[None] * 4, "Males"],
            ["Age", *(f"Q{q}" for q in [1, 2, 3, 4, 5] * 2)],
            *([band, *COUNTS[:, a].ravel()] for a, band in enumerate(BANDS)),
        ]
    ),
    "sex and age in each heading": text(
        [
            [
                "quintile",
                *(f"{sex[0]}_{band.replace('-', '_')}" for sex in SEXES for band in BANDS),
            ],
            *([q + 1, *COUNTS[..., q].ravel()] for q in range(5)),
        ]
    ),
    "labels as exponents": text(changed(2, "{:.0E}".format)),
    "signs for the ends": text(changed(1, lambda a: {"0-4": "<=4", "90+": ">=90"}.get(a, a))),
    "a number in the age heading": text(changed(1, str, heading="AGE_GROUP_5")),
    "a rank before the fifth": text([["SIMD rank", *LONG[0]], *([999, *r] for r in LONG[1:])]),
    "a last row of totals": text(
        [["Area", *LONG[0]], *(["Bow", *r] for r in LONG[1:]), ["Total", "", "", 570, COUNTS.sum()]]
    ),
    "in thousands": text(changed(3, lambda n: f"{n / 1000:g}", heading="People (thousands)")),
    "in thousands, by the title": text([["Mid-year, 000s"], *changed(3, lambda n: n / 1000)]),
    "sex and year in each heading": text(
        [
            ["Age", "SIMD", "Number of females 2022", "Number of males 2022"],
            *([BANDS[a], q + 1, *COUNTS[:, a, q]] for a, q in np.ndindex(COUNTS.shape[1:])),
        ]
    ),
    "a pivot table, with ages under each sex": text(
        [
            ["Sum of Population", "Column Labels", *[""] * 5],
            ["Row Labels", *range(1, 6), "Grand Total"],
            *_pivot_rows(0),
            *_pivot_rows(1),
            ["Grand Total", *COUNTS.sum(axis=(0, 1)), COUNTS.sum()],
        ]
    ),
    "a pivot table, with fifths under each sex": workbook(
        Data=[
            [None, *(one for sex in SEXES for one in (sex, *[None] * 4, f"{sex} Total"))],
            ["Row Labels", *[1, 2, 3, 4, 5, None] * 2],
            *([b, *_pivot_rows(0)[a][1:], *_pivot_rows(1)[a][1:]] for a, b in enumerate(BANDS, 1)),
        ]
    ),
    "a sheet for each fifth": workbook(
        **{
            f"Quintile_{q + 1}": [["Age", *SEXES], *zip(BANDS, *COUNTS[..., q], strict=True)]
            for q in range(5)
        }
    ),
    "stacked blocks": text([["Females"], *_ages_across(0), [], ["Males"], *_ages_across(1)]),
    "a sheet for each sex": workbook(
        Notes=[["About"], ["Made up"]], Males=_ages_across(1), Females=_ages_across(0)
    ),
}
