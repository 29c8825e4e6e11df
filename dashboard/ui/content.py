"""What a page says, as plain data. The screen, the CSVs and the workbook are all made from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from dashboard.ui import formats

Figure = dict[str, Any]
LONG_TEXT = 30


class Cell(NamedTuple):
    text: str
    number: float | None
    kind: str  # its CSS classes
    interval: str = ""


@dataclass(frozen=True)
class Column:
    """Which of a table's values to show, under what heading, and how to write them."""

    key: str
    heading: str
    format: Callable[[Any], str] | None = None  # None for text
    blank: str = formats.NOT_KNOWN  # what a missing value means
    harmful: Callable[[Any], bool] | None = None
    ranged: bool = False  # printed with the interval in the `_lower` and `_upper` columns

    def text(self, value: Any) -> str:
        return self.blank if pd.isna(value) else (self.format or str)(value)

    def cell(self, value: Any) -> Cell:
        if not self.format:
            text = self.text(value)
            return Cell(text, None, "long" if len(text) > LONG_TEXT else "")
        if pd.isna(value):
            return Cell(self.blank, None, "number blank")
        harm = " harmful" if self.harmful and self.harmful(value) else ""
        return Cell(self.text(value), float(value), f"number{harm}")


@dataclass(frozen=True)
class Series:
    """Named figures, for a line or bars on a chart or for a column of a table."""

    name: str
    values: Any
    format: Callable[[float], str] = formats.effect
    interval: Any = None  # the lower ends, then the upper
    blank: str = formats.NOT_KNOWN
    key: str = ""  # of its column, if that is not its name

    @staticmethod
    def ranged(name: str, values: Any, format: Callable[[float], str] = formats.effect) -> "Series":
        """From values by [(central, lower, upper), ...]."""
        return Series(name, values[0], format, np.array(values[1:]))

    @property
    def texts(self) -> list[str]:
        return [self.format(value) for value in self.values]

    @property
    def extent(self) -> Any:
        return self.values if self.interval is None else np.append(self.values, self.interval)


@dataclass(frozen=True)
class Table:
    """The first column names each row, and links to the row's `link` if it has one."""

    rows: pd.DataFrame
    columns: Sequence[Column]
    by_row: Sequence[Column] = ()  # how each row's figures are written, where rows are measures

    @staticmethod
    def of(names: tuple[str, Sequence[object]], *series: Series) -> "Table":
        """From a heading with the names of the rows, and a series for each column of figures."""
        heading, labels = names
        rows: dict[str, Any] = {"name": list(map(str, labels))}
        columns = [Column("name", heading)]
        for one in series:
            key, ranged = one.key or one.name, one.interval is not None
            rows[key] = one.values
            if one.interval is not None:
                rows[f"{key}_lower"], rows[f"{key}_upper"] = one.interval
            columns.append(Column(key, one.name, one.format, one.blank, ranged=ranged))
        return Table(pd.DataFrame(rows), columns)

    def printed(self) -> list[tuple[str, tuple[Cell, ...]]]:
        """Each row's link and cells."""
        links = self.rows["link"] if "link" in self.rows else [""] * len(self.rows)
        return list(zip(links, zip(*map(self._printed, self.columns), strict=True), strict=True))

    def for_download(self) -> "Table":
        """With each end of an interval in a column of its own, after the rest."""
        ends = [
            replace(column, key=f"{column.key}_{end}", heading=f"{column.heading}, {end} 95% limit")
            for column in self.columns
            if column.ranged
            for end in ("lower", "upper")
        ]
        return replace(self, columns=[replace(one, ranged=False) for one in (*self.columns, *ends)])

    def cells(self) -> list[list[str | float]]:
        """Unrounded numbers, and text where there is no number."""
        return [
            [cell.text if cell.number is None else cell.number for cell in row]
            for _, row in self.printed()
        ]

    def _printed(self, column: Column) -> list[Cell]:
        ways = self.by_row if self.by_row and column.format else [column] * len(self.rows)
        cells = list(map(Column.cell, ways, self.rows[column.key].tolist()))
        if not (column.ranged and column.format):
            return cells
        ends = (self.rows[f"{column.key}_{end}"].tolist() for end in ("lower", "upper"))
        return [
            cell._replace(interval=formats.interval(lower, upper, way.text))
            for cell, way, lower, upper in zip(cells, ways, *ends, strict=True)
        ]


@dataclass(frozen=True)
class Card:
    """A finding, with its chart and its data. With no figure, the table is shown instead."""

    id: str
    title: str
    subtitle: str
    table: Table
    help: Sequence[str]
    source: str
    figure: Figure | None = None
    half: bool = False  # shares a row with the next, on a wide screen


@dataclass(frozen=True)
class CardMaker:
    """Makes cards that all speak of one result."""

    setting: str  # what was done, where and when
    source: str
    half: bool = True  # unless a card says otherwise

    def __call__(
        self,
        key: str,
        title: str,
        measure: str,
        table: Table,
        help_text: Sequence[str],
        figure: Figure | None = None,
        half: bool = True,
    ) -> Card:
        subtitle = f"{measure}. {self.setting}"
        return Card(key, title, subtitle, table, help_text, self.source, figure, half and self.half)


@dataclass(frozen=True)
class KeyFigure:
    """One figure to pick out, already written as text, with a line that explains it."""

    label: str
    value: str
    detail: str


@dataclass(frozen=True)
class Summary:
    """The answer in a sentence, ready to quote."""

    headline: str
    detail: str = ""
    figures: Sequence[KeyFigure] = ()


@dataclass(frozen=True)
class Notice:
    """A message set apart from the results. Those of kind `cautions` hold one on each line."""

    text: str
    title: str = ""
    kind: Literal["note", "warning", "empty", "cautions"] = "note"
    link: tuple[str, str] | None = None  # its text and its address


@dataclass(frozen=True)
class Heading:
    """Sets the blocks that follow apart from those before."""

    title: str
    text: str


@dataclass(frozen=True)
class Prose:
    """Markdown of our own. Users' text never goes in here."""

    markdown: str


@dataclass(frozen=True)
class Tile:
    """A link to somewhere else, with a title and a line about it."""

    title: str
    text: str
    link: str


@dataclass(frozen=True)
class Tiles:
    """A set of linked tiles under one heading."""

    heading: str
    tiles: Sequence[Tile]


@dataclass(frozen=True)
class Links:
    """A row of buttons that lead to other pages or to downloads."""

    links: Sequence[tuple[str, str]]  # text and address; a download's address says so
    leading: bool = False  # the first is the thing to do next


@dataclass(frozen=True)
class Job:
    """Stands in for results until a background job has run these scenarios."""

    scenarios: str
    back: str


@dataclass(frozen=True)
class Input:
    """One box, menu or other control in a form. In a scenario's, `name` is its document path."""

    name: str
    label: str
    value: str | Sequence[str]  # five of them for a figure by deprivation fifth
    hint: str = ""
    placeholder: str = ""
    options: Sequence[tuple[str, Mapping[str, str]]] = ()  # in headed groups
    redraws: bool = False  # the form's other fields depend on it
    wide: bool = False
    kind: Literal["", "ticks", "file", "slider"] = ""
    scale: tuple[float, float] = (0, 0)  # a slider's top, and its step


@dataclass(frozen=True)
class Fieldset:
    """Inputs under one legend. Those in `folded` are tucked away beneath their headings."""

    name: str
    legend: str
    about: str = ""
    inputs: Sequence[Input] = ()
    folded: Mapping[str, Sequence[Input]] = field(default_factory=dict)  # by heading
    removable: bool = False


@dataclass(frozen=True)
class Form:
    """A scenario to edit: an opening fieldset, one for each of its parts, and a closing one."""

    model: str
    opening: Fieldset
    closing: Fieldset
    parts: Sequence[Fieldset] = ()
    add: Input | None = None  # None when the scenario is full, or has no parts
    errors: Mapping[str, str] = field(default_factory=dict)  # by the name of the input


@dataclass(frozen=True)
class Panels:
    """A form that is not a scenario. Its script knows it by its id."""

    id: str
    fieldsets: Sequence[Fieldset]
    errors: Mapping[str, str]
    hidden: Mapping[str, str]
    buttons: Mapping[str, str] = field(default_factory=dict)  # their text, by action


@dataclass(frozen=True)
class Meter:
    """A few figures that stay in view."""

    figures: Sequence[KeyFigure]


@dataclass(frozen=True)
class Invitation:
    """A QR code, which the browser asks for since only it knows where the app is."""

    title: str
    text: str
    link: str


@dataclass(frozen=True)
class Group:
    """Blocks that a script replaces together."""

    id: str
    blocks: Sequence["Block"]


Block = (
    Card
    | Summary
    | Notice
    | Heading
    | Prose
    | Tiles
    | Links
    | Job
    | Form
    | Panels
    | Meter
    | Invitation
    | Group
)


@dataclass(frozen=True)
class View:
    """All that a page says for one address: its heading, its lead and its blocks, in order."""

    heading: str
    lead: str
    blocks: Sequence[Block]
    subject: str = ""  # names its downloads, if the chosen area does not
    context: Mapping[str, str] = field(default_factory=dict)  # goes on every row of its CSVs
    fleeting: bool = False  # it can change while its address stays the same

    @property
    def cards(self) -> Mapping[str, Card]:
        each = (one for b in self.blocks for one in (b.blocks if isinstance(b, Group) else [b]))
        return {block.id: block for block in each if isinstance(block, Card)}

    @property
    def cautions(self) -> list[str]:
        """What to know before quoting it. They go wherever its results do."""
        notices = (b for b in self.blocks if isinstance(b, Notice) and b.kind == "cautions")
        return [line for notice in notices for line in notice.text.split("\n")]

    @property
    def has_results(self) -> bool:
        """And so can be presented, and made into a briefing."""
        has_form = any(isinstance(block, Form | Group) for block in self.blocks)
        return not has_form and any(card.figure for card in self.cards.values())

    @property
    def finding(self) -> str:
        """The first thing that the page has to say."""
        for block in self.blocks:
            if isinstance(block, Summary):
                return block.headline
            if isinstance(block, Card | Notice) and block.title:
                return block.title
        return self.heading
