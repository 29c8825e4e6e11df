"""Checking a document key by key, so that every problem is reported, each at its own field."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from simcore.base.axes import QUINTILES, SEXES
from simcore.base.documents import FORMAT, PARTS, Document
from simcore.base.errors import InputError, one_of, quote, suggestion
from simcore.base.settings import Setting, settings
from simcore.base.text import one_line

T = TypeVar("T")

LONGEST_TEXT = 120
MOST_PROBLEMS_LISTED = 12


class ScenarioError(InputError):
    """Everything wrong with a document. Its message lists the first few problems, one a line."""

    def __init__(self, problems: Mapping[str, str], document: Document | None = None) -> None:
        self.document = document  # tidied for correcting in a form; None if that is hopeless
        self.problems = dict(problems)  # by path, such as "interventions.2.treated"
        lines = [f"{_where(path)}{why}" for path, why in problems.items()]
        super().__init__("\n".join(lines[:MOST_PROBLEMS_LISTED]))


class Reader:
    """One table of a document. `clean` gathers what was read, in standard spelling if valid."""

    def __init__(
        self, given: object, path: str = "", problems: dict[str, str] | None = None
    ) -> None:
        self.problems = {} if problems is None else problems
        self.clean: Document = {}
        self._path = path
        self._asked: list[str] = []
        self._given: Document = {}
        if not isinstance(given, Mapping):
            self.problems[path.rstrip(".")] = "This must be a table of settings."
            return
        for key, value in given.items():
            name = str(key).strip().lower().replace("-", "_").replace(" ", "_")
            if name in self._given:
                self.refuse(name, "This is given twice.")
            if value not in (None, ""):
                self._given[name] = value

    def __contains__(self, key: str) -> bool:
        return key in self._given

    def check_format(self) -> None:
        """Raises at once for a later release's document, whose other keys may be right for it."""
        if self.read("format", _format) is None and "format" in self:
            raise ScenarioError(self.problems)

    def read(self, key: str, convert: Callable[[Any], T], required: bool = False) -> T | None:
        """The value as `convert` gives it, or None if it is absent or refused.

        An `InputError` from `convert` is recorded as this key's problem, and is not raised.
        """
        self._asked.append(key)
        if key not in self._given:
            if required:
                self.refuse(key, "This is needed.")
            return None
        try:
            self.clean[key] = value = convert(self._given[key])
        except InputError as error:
            self.refuse(key, str(error))
            self.clean[key] = self._given[key]
            return None
        return value

    def number(self, key: str, required: bool = False) -> float | None:
        """Checked against the setting of the same name; None if it is absent or refused."""
        return self.read(key, settings()[key].check, required)

    def setting(self, key: str, default: float | None = None) -> float:
        """The number given, or else `default`, or else the standard one."""
        usual = settings()[key]
        return self.within(key, usual if default is None else replace(usual, default=default))

    def within(self, key: str, setting: Setting) -> float:
        """As `setting`, for a key whose range differs from one model or part to another."""
        given = self.read(key, setting.check)
        return setting.default if given is None else given

    def switch(self, key: str, default: bool = True) -> bool:
        """A yes or no, or else `default`."""
        given = self.read(key, _yes_or_no)
        return default if given is None else given

    def choice(
        self, key: str, options: Collection[str], noun: str, required: bool = False
    ) -> str | None:
        """One of `options`, ignoring case, or None. `noun` names them in a refusal."""
        return self.read(key, lambda value: one_of(value, options, noun), required)

    def by_quintile(self, key: str, setting: str, required: bool = False) -> list[float] | None:
        """Five numbers from the most deprived fifth, each within the named setting's range."""

        def convert(values: object) -> list[float]:
            if not isinstance(values, list) or len(values) != len(QUINTILES):
                raise InputError("Give five numbers, from the most deprived fifth to the least.")
            return [settings()[setting].check(value) for value in values]

        return self.read(key, convert, required)

    def ages(self, youngest: Setting, oldest: Setting) -> range:
        """From `min_age` to `max_age`, each within its setting."""
        first, last = int(self.within("min_age", youngest)), int(self.within("max_age", oldest))
        if first > last:
            self.refuse("max_age", f"This cannot be below the youngest age, {first}.")
        return range(first, last + 1)

    def sexes(self) -> tuple[str, ...]:
        """The one that `sex` names, or else both."""
        sex = self.choice("sex", SEXES, "sex")
        return (sex,) if sex else SEXES

    def quintiles(self) -> tuple[int, ...]:
        """The fifths that are listed, by number from 1, or else all five."""
        return tuple(self.read("quintiles", _listed_quintiles) or QUINTILES)

    def text(self, key: str) -> str | None:
        """A short text, tidied on to one line; None if it is absent or refused."""
        return self.read(key, _text)

    def table(self, key: str) -> "Reader":
        """A reader for the table under this key, empty if absent. They share their problems."""
        self._asked.append(key)
        inner = Reader(self._given.get(key, {}), f"{self._path}{key}.", self.problems)
        self.clean[key] = inner.clean
        return inner

    def tables(self, key: str, most: int) -> "list[Reader]":
        """A reader for each table listed under this key. More than `most` are all refused."""
        self._asked.append(key)
        given = self._given.get(key, [])
        if not isinstance(given, list) or len(given) > most:
            self.refuse(key, f"Give at most {most}, each under its own [[{key}]] heading.")
            return []
        inner = [
            Reader(one, f"{self._path}{key}.{at}.", self.problems)
            for at, one in enumerate(given, 1)
        ]
        self.clean[key] = [reader.clean for reader in inner]
        return inner

    def refuse(self, key: str, why: str) -> None:
        """Record a problem without raising it. A key keeps only its first."""
        self.problems.setdefault(self._path + key, why)

    def forbid(self, keys: Collection[str], why: str) -> None:
        """Keys that exist, but do not apply here."""
        for key in keys:
            if key in self._given:
                self.refuse(key, why)

    def abandon(self) -> None:
        """Keep the rest unread, for when it cannot be known what belongs here."""
        self.clean.update(self._given)

    def finish(self) -> None:
        """Refuse whatever nobody asked for."""
        for key in self._given:
            if key not in self._asked:
                self.refuse(
                    key[:60],
                    f"There is no setting called {quote(key)} here.{suggestion(key, self._asked)}",
                )


def _format(value: object) -> int:
    if str(value) != str(FORMAT):
        raise InputError(
            f"This release reads format {FORMAT}, not {quote(value)}. A newer healthgap may."
        )
    return FORMAT


def _text(value: object) -> str:
    if not isinstance(value, str | int | float) or len(str(value)) > LONGEST_TEXT:
        raise InputError(f"This must be text of at most {LONGEST_TEXT} characters.")
    return " ".join(one_line(str(value)).split())


def _yes_or_no(value: object) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "yes", "false", "no"):
        raise InputError(f"This must be true or false, not {quote(value)}.")
    return word in ("true", "yes")


def _where(path: str) -> str:
    parts = one_line(path).split(".")
    if len(parts) > 1 and parts[1].isdigit():
        parts[:2] = [f"{PARTS.get(parts[0], parts[0])} {parts[1]}"]
    return f"{', '.join(parts)}: " if path else ""


def _listed_quintiles(given: object) -> list[int]:
    words = given if isinstance(given, list) else str(given).replace(",", " ").split()
    named = {str(word).strip() for word in words}
    if not named or named - set(map(str, QUINTILES)):
        raise InputError("List the fifths by number, from 1 (the most deprived) to 5.")
    return sorted(map(int, named))
