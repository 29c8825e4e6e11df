"""A form's boxes. A document may hold mistakes, and each is kept as it was entered."""

import math
from collections.abc import Iterable, Mapping, Sequence

from dashboard.address.fields import standard_areas
from dashboard.ui import formats
from dashboard.ui.content import Fieldset, Form, Input
from simcore.base.axes import QUINTILES
from simcore.base.documents import Document, to_link
from simcore.base.settings import Setting, settings
from simcore.models.interface import UNTITLED

Groups = Sequence[tuple[str, Mapping[str, str]]]

PACKED = "packed:"
GREY = "Leave a box empty to use the figure shown in grey."


def input_names(form: Form) -> set[str]:
    """The path of every box in a form's fieldsets, folded or not."""
    fieldsets = [form.opening, *form.parts, form.closing]
    return {
        one.name
        for each in fieldsets
        for group in (each.inputs, *each.folded.values())
        for one in group
    }


class Boxes:
    """Makes inputs for one table of the document."""

    def __init__(self, values: Document, path: str = "") -> None:
        self.values, self.path = values, path

    def text(self, key: str, label: str, placeholder: str = "", wide: bool = False) -> Input:
        return Input(
            self.path + key,
            label,
            shown(self.values.get(key, "")),
            placeholder=placeholder,
            wide=wide,
        )

    def title(self) -> Input:
        return self.text("title", "Title", UNTITLED, wide=True)

    def area(self) -> Input:
        return self.menu("area", "Area", standard_areas(), "scotland")

    def draws(self, setting: str = "draws") -> list[Input]:
        """Boxes for the number of draws, within the named setting, and for their seed."""
        return [self.number("draws", setting=settings()[setting]), self.number("seed")]

    @property
    def assumed(self) -> "Boxes":
        """The boxes of the document's `assumptions` table."""
        return Boxes(self.values.get("assumptions", {}), "assumptions.")

    def parts(self, key: str) -> "list[Boxes]":
        """The boxes of each table listed under this key, with paths that count from 1."""
        return [Boxes(one, f"{key}.{at}.") for at, one in enumerate(self.values.get(key, []), 1)]

    def sourced(self, keys: Iterable[str]) -> list[Input]:
        """Boxes for numbers, each with its range, basis and source beneath it."""
        return [self.number(key, sourced=True) for key in keys]

    def switch(self, key: str, label: str, usually: bool = False) -> Input:
        """The usual answer comes first, and is left out of the document."""
        answers = {"": "Yes", "False": "No"} if usually else {"": "No", "True": "Yes"}
        unusual = {k: value for k, value in self.values.items() if value is not usually}
        return Boxes(unusual, self.path).menu(key, label, [("", answers)])

    def number(
        self,
        key: str,
        standard: float | None = None,
        label: str = "",
        hint: str = "",
        sourced: bool = False,
        setting: Setting | None = None,
    ) -> Input:
        """`standard` is shown in grey: the setting's default if None, and nothing if NaN.

        The setting is by default the key's own. `sourced` makes the hint its range and source.
        """
        setting = setting or settings()[key]
        standard = setting.default if standard is None else standard
        placeholder = (
            ""
            if math.isnan(standard)
            else f"{standard:.0f}"
            if key == "start_year"
            else _rounded(standard)
        )
        if sourced:
            hint = f"{setting.range}. {setting.basis.title()}: {setting.source}."
        return Input(
            self.path + key,
            label or setting.label,
            shown(self.values.get(key, "")),
            hint,
            placeholder,
        )

    def five(self, key: str, label: str) -> Input:
        """A row of boxes, one for each deprivation fifth."""
        given = self.values.get(key, [])
        padded = [*(given if isinstance(given, list) else [given]), *[""] * len(QUINTILES)]
        values = [shown(value) for value in padded[: len(QUINTILES)]]
        return Input(self.path + key, label, values, "Fifth 1 is the most deprived.", wide=True)

    def sex(self) -> Input:
        sexes = {"": "Women and men", "female": "Women", "male": "Men"}
        return self.menu("sex", "Sex", [("", sexes)])

    def menu(
        self, key: str, label: str, groups: Groups, standard: str = "", redraws: bool = False
    ) -> Input:
        """A value that is not on offer is added at the top, so that it is kept as entered.

        `standard` is chosen if the document has none. Set `redraws` if other boxes depend on it.
        """
        value = shown(self.values.get(key, standard))
        if not any(value in options for _, options in groups):
            given = self.values.get(key)
            label_of_value = shown(given.get("name")) if isinstance(given, dict) else value
            groups = [("", {value: label_of_value or "Choose one…"}), *groups]
        return Input(self.path + key, label, value, options=groups, redraws=redraws)


def _rounded(value: float) -> str:
    return formats.exact(float(f"{value:.4g}"))


def shown(value: object) -> str:
    """A document's value as the text in its box."""
    if isinstance(value, dict):  # a user's area, which a menu holds whole
        return PACKED + to_link(value)
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def adder(label: str, offers: Groups, has_room: bool = True) -> Input | None:
    """The menu that adds a part to a form, unless it is full."""
    return (
        Input("add", label, "", options=[("", {"": "Choose one…"}), *offers]) if has_room else None
    )


def closing(
    folded: Mapping[str, Sequence[Input]], inputs: Sequence[Input] = (), about: str = GREY
) -> Fieldset:
    """A form's last fieldset. `folded` is by heading."""
    return Fieldset("closing", "Assumptions", about, inputs, folded)
