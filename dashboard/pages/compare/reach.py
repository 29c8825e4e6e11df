"""Cards on whom an intervention reaches, and whom it might."""

from dashboard.address.choices import Choices
from dashboard.pages.compare.sets import source_of
from dashboard.ui import formats, words
from dashboard.ui.cards import tables
from dashboard.ui.content import Block, Card, CardMaker, Column, Notice, Series, Table
from dashboard.ui.figures import Mark, Screen, ranged, ranked_bars
from simcore.actions.answer import Answer
from simcore.actions.compare import by_targeting
from simcore.models.interface.reach import TARGETINGS

TARGETING_HELP = (
    "In proportion to need treats the same share of eligible people everywhere. Evenly treats "
    "the same share of all adults everywhere, however few are at risk. The other two keep to "
    "the nation's most deprived neighbourhoods.",
    "To make this a fair test, every strategy has the same number of places: your own number, or "
    "the most that the narrowest strategy could fill if that is fewer.",
)
NO_TARGETING = Notice(
    "This policy applies to the whole population, so it has no reach or targeting to choose."
)


def targeting(choices: Choices, screen: Screen) -> list[Block]:
    question, item = choices.question, choices.intervention
    if not item.individual:
        return [NO_TARGETING]
    outcome = words.OUTCOMES[choices["outcome"]]
    rows = by_targeting(question, item)
    rows = rows[rows["outcome"] == choices["outcome"]]
    rows = rows.assign(strategy=[TARGETINGS[name].label for name in rows["targeting"]])
    gained = tables.prevented_column(outcome)
    table = Table(
        rows,
        [Column("strategy", "Strategy"), tables.REACHED, gained, tables.INEQUALITY, tables.COST],
    )
    setting = (
        f"{item.name} with {formats.people(rows['treated'].max().round(6))} places; "
        f"{words.place_and_period(question)}."
    )
    make = CardMaker(setting, source_of(choices, item))

    def card(key: str, title: str, column: Column, gain: int) -> Card:
        marks = [
            ranged(Mark(row["strategy"]), row, column.key, column.text)
            if row["treated"]
            else Mark(row["strategy"], text="nobody eligible")
            for row in tables.records(rows)
        ]
        figure = ranked_bars(marks, column.heading, screen.half, gain)
        measure = f"{column.heading} by targeting, with 95% intervals"
        return make(key, title, measure, table, TARGETING_HELP, figure)

    possible = rows[rows["treated"] > 0]
    most = possible.sort_values("prevented", ascending=False).iloc[0]
    fairest = possible.sort_values("rii_change_pct").iloc[0]
    best = f"does best for health: it would {outcome.would(most['prevented'])}"
    cards: list[Block] = [card("targeting-health", f"“{most['strategy']}” {best}", gained, 1)]
    if rows["rii_change_pct"].notna().all():
        best = f"does best for fairness: it would {words.gap_would(fairest['rii_change_pct'])}"
        cards.append(
            card("targeting-gap", f"“{fairest['strategy']}” {best}", tables.INEQUALITY, -1)
        )
    return cards


def funnel(choices: Choices, found: Answer, screen: Screen) -> Card:
    question, item = choices.question, found.action
    steps = {"Adults": found.result.population.sum(), **found.at_risk}
    steps["Eligible"] = found.eligible.sum()
    steps["Treated" if item.individual else "Reached"] = found.treated.sum().round(6)
    who = item.eligible_people
    marks = [Mark(name, people, text=formats.people(people)) for name, people in steps.items()]
    reached = "all" if marks[-1].x == marks[0].x else f"{formats.people(marks[-1].x)} of"
    return Card(
        "funnel",
        f"It would reach {reached} {formats.people(marks[0].x)} adults",
        words.sentences(
            f"People at each step. {item.name}; {question.area.label}, {question.baseline.year}.",
            f"Those eligible: {who[:1].lower()}{who[1:]}." * bool(who),
        ),
        Table.of(
            ("Step", list(steps)),
            Series("People", list(steps.values()), formats.people),
        ),
        [
            "Each step is part of the one above. Only people who are at risk, and who are willing "
            "and able to take part, can be treated. Those two numbers are estimates from surveys.",
            "A change to taxes or benefits is averaged over everyone in each deprivation fifth, so "
            "it counts as reaching all adults.",
        ],
        source_of(choices, item),
        ranked_bars(marks, "People aged 16 and over", screen.half),
        half=True,
    )
