"""Salt: policies for Scotland and England, and the US National Salt Reduction Initiative."""

import pandas as pd

from dashboard.address.choices import Choices
from dashboard.pages.plan.builder import example_tiles, form_blocks
from dashboard.pages.studies.salt.us_results import MODES, US
from dashboard.ui import formats
from dashboard.ui.content import Card, Column, Table, View
from dashboard.ui.figures import Screen
from dashboard.ui.page import Page
from simcore.base.documents import Document
from simcore.models.examples import examples, us_examples
from simcore.models.sodium.scenario import AS_PUBLISHED, UNITED_STATES
from simcore.places.own_area import reference
from simcore.plans.registry import build_report, check, stored_report


def view(choices: Choices, screen: Screen) -> View:
    if choices["study"] == "sodium":
        lead = "What if all US foods met the National Salt Reduction Initiative's targets?"
        blocks = [*form_blocks(choices, {"model": "sodium"}, _published(choices)), MODES]
    else:
        lead = "Follow a change in salt through to heart disease, stroke, stomach cancer and costs."
        heading = f"Ready examples: three for {choices.place.label}, and England's study"
        empty = {"model": "salt", "policy": "target", "area": reference(choices.place)}
        ready = example_tiles(choices, heading, examples("salt", choices.place))
        blocks = form_blocks(choices, empty, ready)
    return View("What would less salt do?", lead, blocks)


def _published(choices: Choices) -> Card:
    documents = us_examples("dose-scaled")
    scaled, unscaled = (
        pd.DataFrame(map(_events, each)) for each in (documents, us_examples(AS_PUBLISHED))
    )
    rows = scaled.reset_index(drop=True).assign(
        unscaled=unscaled["prevented_pct"].to_numpy(),
        link=[choices.opening(document).link("scenario") for document in documents],
    )
    return Card(
        "published",
        f"Meeting every target would prevent about {formats.percent(rows['prevented_pct'][0])} of "
        "heart attacks and strokes",
        "The paper's scenarios, with groups counted by population. Select one for its results.",
        Table(
            rows,
            [
                Column("name", "Scenario"),
                Column("net_cut_mg", "Sodium cut (mg a day)", formats.effect),
                Column(
                    "prevented_pct",
                    "Prevented (%)",
                    formats.percent,
                    harmful=lambda pct: pct < 0,
                    ranged=True,
                ),
                Column(
                    "unscaled",
                    "By the paper's method (%)",
                    formats.percent,
                    harmful=lambda pct: pct < 0,
                ),
            ],
        ),
        [MODES.text, US.intervals],
        US.source_line(UNITED_STATES),
    )


def _events(document: Document) -> pd.Series:
    scenario = check(document)
    return (stored_report(scenario) or build_report(scenario)).rows.iloc[0]


PAGE = Page("Salt", view, lambda choices: ("study",), workbook="")
