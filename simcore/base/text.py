"""Small helpers for sentences."""

from collections.abc import Sequence
from unicodedata import category


def listed(words: Sequence[str]) -> str:
    """Words joined as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def few(words: Sequence[str], most: int = 3) -> str:
    """As `listed`, with any past the most only counted."""
    return listed(words if len(words) <= most else [*words[:most], f"{len(words) - most:,} more"])


def span(start_year: int, years: int) -> str:
    """A period as in "2024 to 2033", with both ends included, or a single year alone."""
    return f"{start_year} to {start_year + years - 1}" if years > 1 else str(start_year)


def one_line(text: str) -> str:
    """Without control characters, which would break a terminal, a header or a workbook."""
    return "".join(" " if category(char) in ("Cc", "Cs") else char for char in text)
