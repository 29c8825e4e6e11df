"""Keeping text from running as a formula when a spreadsheet opens a CSV."""

from typing import Any

from simcore.base.settings import NUMBER

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def inert(cell: Any) -> Any:
    """The cell, with an apostrophe in front if it is text that would run as a formula."""
    risky = isinstance(cell, str) and cell.startswith(FORMULA_STARTS) and not NUMBER.fullmatch(cell)
    return f"'{cell}" if risky else cell
