"""Numbers as different countries write them."""

import math
import re
from collections.abc import Collection
from unicodedata import normalize

NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,'’ \u202f]*(e[-+]?\d+)? ?%?", re.IGNORECASE)
GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*")
PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?", re.IGNORECASE | re.ASCII)


def decimal_mark(texts: Collection[str], separator: str) -> str | None:
    """A point or a comma; None if they could as well be 1.234 as a thousand times that."""
    numbers = [_bare(text) for text in texts if NUMERIC.fullmatch(text)]
    marked = [text for text in numbers if "." in text or "," in text]
    shown = {max(".,", key=text.rfind) for text in marked if not GROUPED.fullmatch(text)}
    if shown:
        return "," if shown == {","} else "."
    if not any("." in text for text in marked):
        return "."
    if any(text.isdigit() and len(text) > 3 for text in numbers):  # so thousands go unmarked
        return "."
    if not separator:  # in a workbook they may be true fractions, or text that was pasted in
        return None
    some_whole = len(marked) < len(numbers) or any(text.count(".") > 1 for text in marked)
    return "," if some_whole or separator == ";" else None


def number(text: str, decimal: str = ".") -> float:
    """NaN for anything else, such as a mark for a suppressed figure."""
    whole, point, fraction = _bare(text).partition(decimal)
    if GROUPED.fullmatch(whole):
        whole = re.sub(r"\D", "", whole)
    plain = whole + "." * len(point) + fraction
    value = float(plain) if PLAIN.fullmatch(plain) and "." not in whole else math.nan
    return value if math.isfinite(value) else math.nan


def _bare(text: str) -> str:
    return normalize("NFKC", text).replace("−", "-").replace("’", "'").removesuffix("%").strip()
