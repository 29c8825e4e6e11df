"""Map: one intervention in every council or health board."""

import pandas as pd

from dashboard.address.choices import Choices
from dashboard.pages.compare import in_depth_page
from dashboard.pages.compare.sets import source_of, stays_note
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.content import Block, Card, Column, Notice, Table, View
from dashboard.ui.figures import Mark, Screen
from dashboard.ui.figures.choropleth import choropleth
from dashboard.ui.page import Page
from simcore.actions.catalogue import why_not
from simcore.actions.compare import by_area
from simcore.models.interface import Row
from simcore.places.catalogue import areas, kinds, of_kind, whole

HELP = (
    "Results are per 100,000 people aged 16 and over, so that large and small areas can be "
    "compared. An area gains more where its people are older, more deprived or more often at risk.",
    "If you set a number of people to treat, each area treats that many, which favours small "
    "areas. A share of those eligible is the fairer comparison.",
    "The outlines are coarse, and suit an overview only. A council that is split between boards is "
    "drawn in the one that has most of its people.",
)


def view(choices: Choices, screen: Screen) -> View:
    question, item, kind = choices.question, choices.intervention, choices["map"]
    nation = question.area.nation
    kind_name, heading = kinds(nation)[kind].heading, "Where would it do most?"
    lead = f"{item.name}, in each {kind_name.lower()}. Select an area to make it your choice."
    outcome = words.OUTCOMES[choices["outcome"]]
    if why := why_not(item, whole(nation), question.baseline):
        return View(heading, lead, [Notice(why, "There is nothing to map", "empty")])
    rows = by_area(question, item, of_kind(nation, kind))
    rows = rows[rows["outcome"] == choices["outcome"]].sort_values(
        "prevented_per_100k", ascending=False
    )
    if rows["prevented"].isna().any():
        why = f"No study gives its effect on {outcome.things}. Choose another outcome."
        return View(heading, lead, [Notice(why, "There is nothing to map", "empty")])
    rows = rows.assign(
        name=[areas()[area].label for area in rows["area"]],
        link=[choices.link("map", area=area) for area in rows["area"]],
        rank=rows["prevented_per_100k"].rank(ascending=False, method="min"),
    )

    measure = f"{words.capital(outcome.gained)} per 100,000 adults"
    rate = Column("prevented_per_100k", measure, formats.effect, harmful=lambda n: n < 0)
    columns = [Column("name", kind_name), Column("rank", "Rank", formats.whole), rate]
    reach = f" It treats {words.reach(question)} in each area." * item.individual
    setting = f"{item.name}; each {kind_name.lower()} in {nation}, {question.span}.{reach}"
    subtitle = words.sentences(f"{measure}.", setting, stays_note(choices, item))
    if fewer := len(of_kind(nation, kind)) - len(rows):
        subtitle += f" The {fewer} that have it already are left out, and are grey on the map."
    records = tables.records(rows)
    marks = {
        row["area"]: Mark(
            row["name"],
            row[rate.key],
            text=f"{rate.text(row[rate.key])} per 100,000",
            link=row["link"],
        )
        for row in records
    }
    largest = max(records, key=lambda row: abs(row[rate.key]))
    blocks: list[Block] = [
        Card(
            "map",
            f"The effect is largest in {largest['name']}, where it would "
            f"{outcome.would(largest[rate.key])} per 100,000 adults"
            if largest[rate.key]
            else "With these choices it changes nothing in any area",
            subtitle + f" {question.area.label} is outlined." * (question.area.id in marks),
            Table(rows, columns),
            HELP,
            f"{source_of(choices, item, of_area=False)} {nation['map_credit']}",
            choropleth(marks, nation, kind, {question.area.id}, measure, screen),
        ),
        *(_selected(choices, row, len(rows)) for row in records if row["area"] == question.area.id),
        *(
            [_own(choices, rows[rate.key])]
            if question.area.local and not why_not(item, question.area)
            else []
        ),
        Card(
            "ranking",
            f"Results run from {rate.text(records[0][rate.key])} per 100,000 in "
            f"{records[0]['name']} "
            f"to {rate.text(records[-1][rate.key])} in {records[-1]['name']}",
            subtitle,
            Table(
                rows,
                [*columns, tables.prevented_column(outcome), tables.INEQUALITY, tables.COST],
            ),
            [
                *HELP[:2],
                "Some areas lack some deprivation fifths, so their inequality is measured over "
                "fewer.",
            ],
            source_of(choices, item, of_area=False),
        ),
        *tables.row_notices(rows),
    ]
    return View(heading, lead, blocks)


def _selected(choices: Choices, row: Row, out_of: int) -> Notice:
    outcome = words.OUTCOMES[choices["outcome"]]
    return Notice(
        f"There it would {outcome.would(row['prevented_per_100k'])} per 100,000 adults. "
        "It is outlined in orange on the map.",
        f"{row['name']} ranks {row['rank']:.0f} of {out_of}",
        link=(f"See {row['name']} in depth", choices.link("intervention")),
    )


def _own(choices: Choices, others: "pd.Series[float]") -> Notice:
    area, outcome = choices.area, words.OUTCOMES[choices["outcome"]]
    rows = by_area(choices.question, choices.intervention, [area]).set_index("outcome")
    rate = rows["prevented_per_100k"][choices["outcome"]]
    return Notice(
        f"There it would {outcome.would(rate)} per 100,000 adults. It has no outline to draw.",
        f"{area.label} would rank {(others > rate).sum() + 1} among these {len(others)}",
        link=(f"See {area.label} in depth", choices.link("intervention")),
    )


PAGE = Page("Map", view, lambda choices: (*in_depth_page.chosen_fields(choices), "map"))
