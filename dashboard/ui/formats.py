"""Numbers as people read them. Every page, chart and printed table rounds here.

Modelled effects get two significant figures, which is all that the evidence supports. Sums of
money and baseline levels get three.
"""

import math
from collections.abc import Callable

NOT_KNOWN = "not known"
SMALLEST = 0.0001
DAYS_A_YEAR = 365.25


def rounded(value: float, figures: int) -> str:
    """To so many significant figures. NaN is "not known", and a tiny value is "almost 0"."""
    if math.isnan(value):
        return NOT_KNOWN
    if value == 0:
        return "0"
    if abs(value) < SMALLEST:
        return "almost 0"
    size = float(f"{abs(value):.{figures}g}")
    decimals = max(0, figures - 1 - math.floor(math.log10(size)))
    return f"{_minus(value)}{size:,.{decimals}f}"


def effect(value: float) -> str:
    """A modelled change, to two significant figures."""
    return rounded(value, 2)


def level(value: float) -> str:
    """A baseline count or rate, to three significant figures."""
    return rounded(value, 3)


def whole(value: float) -> str:
    """To the nearest one, with commas between the thousands."""
    return f"{value:,.0f}"


def people(value: float) -> str:
    """A count that was given is shown in full. An estimate is rounded."""
    return whole(value) if float(value).is_integer() else whole(round(float(f"{value:.3g}")))


def exact(value: float) -> str:
    """An input, as it was given."""
    return NOT_KNOWN if math.isnan(value) else f"{_minus(value)}{abs(value):,.10g}"


def percent(value: float) -> str:
    """A value that is already a percentage, to two significant figures."""
    return effect(value) + ("" if math.isnan(value) else "%")


def share(value: float) -> str:
    """A share from 0 to 1, as a percentage."""
    return percent(100 * value)


def years(value: float) -> str:
    """To one decimal place, with no unit."""
    return f"{value:.1f}"


def days(in_years: float) -> str:
    """A change in life expectancy across a whole population, which is too small for years."""
    return effect(in_years * DAYS_A_YEAR) + ("" if math.isnan(in_years) else " days")


def change(value: float) -> str:
    """A percentage change, always signed."""
    return ("+" if value >= SMALLEST else "") + percent(value)


def growth(value: float) -> str:
    """A projected change, which is not known to a fraction of one per cent."""
    return f"{round(value):+d}%".replace("-", "−").replace("+0%", "0%")


def money(value: float, figures: int = 3) -> str:
    """Pounds to so many significant figures, such as "£1.25 million", and never with pence."""
    if math.isnan(value):
        return NOT_KNOWN
    size = float(f"{abs(value):.{figures}g}")
    for unit, word in ((1e9, "billion"), (1e6, "million")):
        if size >= unit:
            return f"{_minus(value)}£{size / unit:,g} {word}"
    return f"{_minus(value)}£{size:,.0f}" if size >= 0.5 else "£0"


def price(value: float) -> str:
    """A cost per unit of modelled effect."""
    return money(value, 2)


def chance(share: float) -> str:
    """Draws cannot show that anything is certain."""
    if math.isnan(share):
        return NOT_KNOWN
    return "over 99%" if share > 0.99 else "under 1%" if share < 0.01 else f"{share:.0%}"


def runs(share: float) -> str:
    """A share of the draws, which completes "in ... of the runs" and is not called a chance."""
    if math.isnan(share) or share in (0, 1):
        return {0.0: "none", 1.0: "all"}.get(share, NOT_KNOWN)
    return chance(share)


def interval(lower: float, upper: float, write: Callable[[float], str] = effect) -> str:
    """Empty where there is none. A word in brackets belongs to the central figure alone."""
    if not lower < upper:
        return ""
    return " to ".join(write(end).partition(" (")[0] for end in (lower, upper))


def _minus(value: float) -> str:
    return "−" if value < 0 else ""
