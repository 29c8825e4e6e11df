"""One result as a sentence and four key figures."""

import math
from collections.abc import Sequence

from dashboard.ui import formats, words
from dashboard.ui.content import KeyFigure, Summary
from simcore.base.text import listed
from simcore.models.interface import Row


def summarise(row: Row, subject: str, place: str, period: str, detail: str) -> Summary:
    """A cohort row's headline, with its health gain, inequality, cost and cost per unit gained."""
    outcome, cost = words.outcome(row["outcome"]), words.cost_would(row["cost_gbp"])
    text = headline(row, subject, place, period, [cost])
    return Summary(
        text, detail, [health_figure(row), gap_figure(row), _cost(row), _price(row, outcome)]
    )


def headline(
    row: Row,
    subject: str,
    place: str,
    period: str,
    money: Sequence[str],
    between: str = "neighbourhoods",
) -> str:
    """Each of `money` completes "it would ..."."""
    gap = row["rii_change_pct"]
    narrows = words.gap_would(gap, f"inequality between richer and poorer {between}")
    if gap * (absolute := row["sii_change_pct"]) < 0:  # one alone would mislead
        narrows = words.gap_would(absolute, f"the absolute gap between richer and poorer {between}")
        narrows += f" (but {words.gap_would(gap, 'the relative gap')})"
    also = listed([*[narrows] * (not math.isnan(gap)), *money])
    return prevention(row, subject, place, period) + f" It would {also}." * bool(also)


def prevention(row: Row, subject: str, place: str, period: str) -> str:
    """A headline's first sentence."""
    if math.isnan(row["prevented"]):
        things = words.outcome(row["outcome"]).things
        return f"{subject} has an effect on {things} in {place} that is not known."
    sign, during = math.copysign(1, row["prevented"]), "over" if row["years"] > 1 else "in"
    ends = formats.interval(*sorted(sign * row[f"prevented_{end}"] for end in ("lower", "upper")))
    likely = f" (95% interval {ends})" if ends else ""
    would = words.outcome(row["outcome"]).would(row["prevented"])
    return f"{subject} would {would}{likely} in {place} {during} {period}."


def noise(row: Row) -> str:
    """A sentence for a summary's detail."""
    size = row.get("prevented_noise")
    return f"Simulation noise is about ±{formats.effect(size)}." if size else ""


def health_figure(row: Row) -> KeyFigure:
    """What is prevented, and its percentage of what is expected with no action."""
    outcome = words.outcome(row["outcome"])
    expected = f"{formats.level(row['baseline'])} expected"
    prevented = row["prevented"]
    share = (
        "No study gives this effect"
        if math.isnan(prevented)
        else f"{formats.percent(row['prevented_pct'])} of the {expected}"
    )
    return KeyFigure(words.capital(outcome.gained), formats.effect(prevented), share)


def gap_figure(row: Row) -> KeyFigure:
    """The percentage change in the RII with its interval, or that the gap is too flat to say."""
    change = row["rii_change_pct"]
    if math.isnan(change) and not math.isnan(row["prevented"]):
        return KeyFigure(
            "Change in inequality", "too flat to say", "There is no clear gap to narrow"
        )
    direction = (
        f"The relative gap {'narrows' if change < 0 else 'widens'}" if change else "No change"
    )
    ends = formats.interval(
        row["rii_change_pct_lower"], row["rii_change_pct_upper"], formats.change
    )
    detail = f"{direction} (95% interval {ends})" if ends else direction
    return KeyFigure(
        "Change in inequality", formats.change(change), "" if math.isnan(change) else detail
    )


def _cost(row: Row) -> KeyFigure:
    net = row["net_cost_gbp"]
    detail = (
        ("No source gives one" if math.isnan(row["cost_gbp"]) else "Savings are not known")
        if math.isnan(net)
        else f"After savings on care: {formats.money(net)}"
    )
    return KeyFigure(f"Cost ({row['price_year']} prices)", formats.money(row["cost_gbp"]), detail)


def _price(row: Row, outcome: words.Outcome) -> KeyFigure:
    label, price = f"Cost per {outcome.thing} {outcome.done}", row["cost_per_prevented_gbp"]
    if math.isnan(price):
        why = words.verdict(row["cost_gbp"], row["prevented"], outcome)
        is_partial = row["cost_gbp"] > 0 and row["prevented"] > 0
        return KeyFigure(
            label, "no ratio", "Only a part of its cost is known" if is_partial else why
        )
    return KeyFigure(label, formats.price(price), "Before any savings")
