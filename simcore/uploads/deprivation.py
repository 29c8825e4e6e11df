"""From a file's deprivation groups to fifths, with 1 the most deprived."""

import math
import re

import pandas as pd

from simcore.base.axes import QUINTILES
from simcore.base.errors import InputError
from simcore.base.text import listed
from simcore.uploads import labels
from simcore.uploads.labels import DEPRIVATION, Group
from simcore.uploads.reading import Reading
from simcore.uploads.sheets.sheet import Sheet
from simcore.uploads.tables import HEADING

SIZES = {"vigintile": 20, "decile": 10, "tenth": 10, "quintile": 5, "fifth": 5}
KEY = "most-deprived"


def fifths_of(figures: pd.DataFrame, sheets: list[Sheet], reading: Reading) -> dict[object, int]:
    """The fifth of each group. Empty if the file has none."""
    groups = [one for one in figures[DEPRIVATION].unique() if isinstance(one, Group)]
    if not groups:
        return {}
    headings = [name for name, use in reading.columns.items() if use == DEPRIVATION]
    said = " ".join([*headings, *figures[HEADING].unique()]).lower()
    if re.search("quartile|tertile|score|rank", said):
        raise InputError("Deprivation must be in fifths, tenths or twentieths.")
    numbers = _numbered(groups)
    highest = max(numbers.values())
    named = next((size for word, size in SIZES.items() if word in said), 0)
    size = max(named, next(size for size in (5, 10, 20) if size >= highest))
    if named and size > named:
        raise InputError(f"The heading speaks of {named} groups, but there is a group {highest}.")
    if not named and highest != size:
        options = {"5": "Fifths", "10": "Tenths", "20": "Twentieths"}
        possible = {key: name for key, name in options.items() if int(key) >= size}
        size = int(reading.choose("groups", "What are the deprivation groups?", possible))
    each, present = size // len(QUINTILES), set(numbers.values())
    begun = {math.ceil(n / each) for n in present}
    if gaps := [n for n in range(1, size + 1) if n not in present and math.ceil(n / each) in begun]:
        reading.warnings.append(
            f"The file has no figures for deprivation group {listed(list(map(str, gaps)))} of "
            f"{size}, so only the other groups make up the fifths."
        )
    if _most_deprived(numbers, size, sheets, reading) == "highest":
        numbers = {group: size + 1 - number for group, number in numbers.items()}
    return {group: math.ceil(n * len(QUINTILES) / size) for group, n in numbers.items()}


def _numbered(groups: list[Group]) -> dict[Group, int]:
    """Ends that have only a name, as in "Most deprived, 2, 3, 4, Least deprived", go by order."""
    if all(group.number for group in groups):
        return {group: group.number or 0 for group in groups}
    if len(groups) not in SIZES.values() or any(
        group.number not in (None, at) for at, group in enumerate(groups, 1)
    ):
        raise InputError("Number every deprivation group, from 1 to 5 or from 1 to 10.")
    return {group: at for at, group in enumerate(groups, 1)}


def _most_deprived(
    numbers: dict[Group, int], size: int, sheets: list[Sheet], reading: Reading
) -> str:
    said = {
        "lowest" if (number == 1) == (group.end == "most") else "highest"
        for group, number in numbers.items()
        if group.end
    } or {
        end
        for sheet in sheets
        for text in sheet.texts
        if "depriv" in text.lower()
        for end in labels.most_deprived_end(text)
    }
    usual, given = said.pop() if len(said) == 1 else "", reading.answers.get(KEY, "")
    if not (usual or given or reading.can_ask):
        usual = "lowest"
        reading.warnings.append(
            "The file does not say which end is most deprived, so 1 is taken to be. If it is "
            f"{size}, give --most-deprived {size}."
        )
    prompt = "Which deprivation group is the most deprived?"
    chosen = reading.choose(KEY, prompt, {"lowest": "1", "highest": str(size)}, usual)
    if usual and chosen != usual:
        reading.warnings.append("The file says that the other end is the most deprived.")
    return chosen
