"""Your area: joined councils or an uploaded population, shown back before it is used."""

import numpy as np

from dashboard.address.choices import Choices
from dashboard.pages.own_area.draft import Draft, boxes_of, drafted
from dashboard.pages.own_area.form import area_form
from dashboard.ui import formats, words
from dashboard.ui.cards.breakdown import EVERY_FIFTH
from dashboard.ui.content import (
    Block,
    Card,
    CardMaker,
    KeyFigure,
    Links,
    Notice,
    Series,
    Summary,
    Table,
    View,
)
from dashboard.ui.figures import Screen
from dashboard.ui.figures.pyramid import pyramid
from dashboard.ui.page import Page
from simcore.base.text import few, listed
from simcore.places.catalogue import Area
from simcore.places.local_figures import COUNTED, measures
from simcore.places.notes import place_note
from simcore.places.population import Profile
from simcore.places.rates import YEAR, borrowed_figure, modelled_figure
from simcore.uploads.columns import UNUSED, USES
from simcore.uploads.reading import Reading

PRIVACY = (
    "Your file is read and then dropped. The area is kept in this page's address, and in any "
    "scenario that you save, so only people you send those to can see it."
)


def view(choices: Choices, screen: Screen) -> View:
    return View(
        "Make your own area",
        "Join councils, or bring the population of a locality, a ward or a GP cluster. "
        "Then use it on every page.",
        blocks_for(drafted(boxes_of(choices.own), {}), choices, screen),
        choices.own.label if choices.own else "",
    )


def blocks_for(draft: Draft, choices: Choices, screen: Screen) -> list[Block]:
    templates = Links(
        [
            (
                f"{label} template, filled in for {choices.area.label}",
                choices.link(f"download/{name}-template.csv"),
            )
            for name, label in (("population", "Population"), ("rates", "Rates"))
        ]
    )
    found = _understood(draft, draft.area, choices, screen) if draft.area else []
    return [templates, area_form(draft), *found, Notice(PRIVACY)]


def _understood(draft: Draft, area: Area, choices: Choices, screen: Screen) -> list[Block]:
    people, using = Profile.of(area, YEAR), choices.with_own(area)
    source = (
        "The user's own figures, and any that are borrowed"
        if draft.from_file
        else f"{words.capital(area.nation['statistics'])}, {YEAR}"
    )
    card = CardMaker(f"{area.label}.", source)
    warnings = [one for reading in draft.readings.values() for one in reading.warnings]
    figures = [
        KeyFigure("People", formats.whole(people.total), "At all ages"),
        KeyFigure("Aged 16 and over", formats.whole(people.adults), "Whom the models follow"),
        KeyFigure("Women", formats.whole(people.by_sex[0]), "And girls"),
        KeyFigure("Men", formats.whole(people.by_sex[1]), "And boys"),
    ]
    return [
        Summary(
            f"Check this before you use it: {area.label} has {formats.whole(people.total)} people.",
            place_note(area),
            figures,
        ),
        *([Notice("\n".join(warnings), "Take note", "warning")] if warnings else []),
        _pyramid(people, card, screen),
        _fifths(people, card, screen),
        *([_rates(area, card)] if area.targets else []),
        *(_notes(upload, reading) for upload, reading in draft.readings.items()),
        Links(
            [
                ("Use this area", using.link("")),
                ("Save it to a file", using.link("download/area.toml")),
            ],
            leading=True,
        ),
    ]


def _pyramid(people: Profile, card: CardMaker, screen: Screen) -> Card:
    bands = words.age_bands(people.BANDS)
    sexes = [
        Series(n, v, formats.whole) for n, v in zip(("Women", "Men"), people.by_age, strict=True)
    ]
    return card(
        "pyramid",
        f"The largest age group is {bands[int(people.by_age.sum(axis=0).argmax())]}",
        "People by age and sex",
        Table.of(("Age", bands), *sexes),
        ["An age band in your file is spread over its years as its nation's people are."],
        pyramid(words.shortened(bands), sexes, screen.half),
    )


def _fifths(people: Profile, card: CardMaker, screen: Screen) -> Card:
    shares = Series("", people.shares_pct, lambda pct: f"{pct:.0f}%")
    return card(
        "fifths",
        f"{shares.texts[0]} live in the most deprived fifth of neighbourhoods",
        "Share of people in each national fifth",
        Table.of(
            EVERY_FIFTH.column,
            Series("People", people.by_quintile, formats.whole),
            Series("Share (%)", shares.values, lambda pct: f"{pct:.1f}%"),
        ),
        ["Use national fifths. Fifths of the area itself would be given the wrong rates."],
        EVERY_FIFTH.chart([shares], "Share of people (%)", screen.half),
    )


def _rates(area: Area, card: CardMaker) -> Card:
    targets = area.targets
    given = np.array([one.value for one in targets])
    used = np.array([modelled_figure(area, one) for one in targets])
    met = np.isclose(used, given, rtol=0.02).sum()
    names = [
        f"{measures()[one.measure]}{' a year' if one.measure in COUNTED else ' (%)'}, {one.group}"
        for one in targets
    ]
    return card(
        "rates",
        f"The model is within 2% of your local figures: {met} of {len(targets)}",
        "Each of your figures, beside the one that would have been borrowed",
        Table.of(
            ("Figure", names),
            Series("Yours", given, formats.exact),
            Series("Borrowed", [borrowed_figure(area, t) for t in targets], formats.level),
            Series("In the model", used, formats.level),
        ),
        [
            "The borrowed pattern by age, sex and deprivation is scaled until it gives your "
            "figures. They count as calibrated.",
            "Figures can disagree, as when a national survey is set on a local population. The one "
            "for the widest group is then met, and the others as nearly as they can be.",
        ],
        half=False,
    )


def _notes(upload: str, reading: Reading) -> Notice:
    used = [
        f"“{name}” as {USES[use].lower()}" for name, use in reading.columns.items() if use != UNUSED
    ]
    unused = [f"“{name}”" for name, use in reading.columns.items() if use == UNUSED]
    lines = [
        f"Sheets: {listed(reading.sheets)}." * bool(reading.sheets),
        f"Columns: {few(used, 12)}." * bool(used),
        f"Columns that were not used: {few(unused, 12)}." * bool(unused),
        *(f"Skipped. {why}: {what}." for why, what in reading.skipped.items()),
    ]
    return Notice("\n".join(filter(None, lines)), f"How your {upload} file was read")


PAGE = Page("Your area", view, lambda choices: (), workbook="")
