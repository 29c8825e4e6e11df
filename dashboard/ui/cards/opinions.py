"""A card that sets one model's answer beside the others'."""

from dashboard.ui import formats, words
from dashboard.ui.content import Card, Series, Table
from dashboard.ui.figures import Mark, Screen, ranked_bars
from simcore.measures.economics import PRICE_YEAR
from simcore.measures.opinion import PEOPLE, YEARS, Opinions

CLOSE = 1.5  # times


def opinion_cards(each: list[Opinions], screen: Screen) -> list[Card]:
    return [
        _card(f"second-opinion{f'-{at}' * bool(at)}", one, screen) for at, one in enumerate(each)
    ]


def _card(key: str, opinions: Opinions, screen: Screen) -> Card:
    models, apart = list(map(words.capital, opinions.models)), opinions.times_apart
    marks = [
        Mark(model, deaths, text=formats.effect(deaths), interval=(lower, upper))
        for model, (deaths, lower, upper) in zip(models, opinions.deaths, strict=True)
    ]
    differ = f"differ by {formats.effect(apart)} times" if apart > CLOSE else "roughly agree"
    return Card(
        key,
        f"A second opinion: on {opinions.name}, the models {differ}",
        f"Premature deaths prevented in {YEARS} years for every {PEOPLE:,} people who get it in "
        "Scotland, "
        f"with 95% intervals. {opinions.why}",
        Table.of(
            ("Model", models),
            Series.ranged("Premature deaths prevented", opinions.deaths.T),
            Series.ranged("QALYs gained for life, discounted", opinions.qalys.T),
            Series.ranged("Cost less savings (£)", opinions.net_cost.T, formats.price),
        ),
        [
            "This is a standard service for people aged under 75, and not your own plan. If one "
            "model gives twice as much here, expect it to give about twice as much for your plan.",
            "The life-course model is told how many stop or how much they lose, so its intervals "
            "leave out doubt about that.",
            "Nobody knows which is right, so do not average them. Ask whether the decision would "
            f"be the same under each. Money is in {PRICE_YEAR} prices.",
        ],
        "healthgap's own runs of each model. Modelled estimates.",
        ranked_bars(marks, "Premature deaths prevented", screen),
    )
