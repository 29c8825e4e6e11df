"""What the app needs to know about a page."""

from collections.abc import Callable
from dataclasses import dataclass

from dashboard.address.choices import Choices
from dashboard.ui.content import View
from dashboard.ui.figures import Screen


@dataclass(frozen=True)
class Page:
    """Its name in the menu, how to draw it, and which of the sidebar's choices it shows."""

    label: str
    view: Callable[[Choices, Screen], View]
    fields: Callable[[Choices], tuple[str, ...]]  # the choices that bear on it
    workbook: str = "results"  # which one its download button gives, if any
