"""HTML attributes whose names Python cannot spell as keywords."""

from typing import Any


def attributes(**named: str) -> dict[str, Any]:
    """`aria_label="x"` becomes `aria-label="x"`."""
    return {name.replace("_", "-"): value for name, value in named.items()}
