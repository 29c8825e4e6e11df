"""What headings and labels mean. Each reader gives None for text that it cannot place."""

import calendar
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from unicodedata import normalize

from simcore.places.catalogue import COUNCIL, NATION, Area, known_area
from simcore.places.local_figures import OLDEST_TARGET_AGE
from simcore.places.nations import nations

SEX, AGE, DEPRIVATION, AREA, YEAR = ROLES = "sex", "age", "deprivation", "area", "year"
ALL = "all"  # a total over one role
OPEN = OLDEST_TARGET_AGE  # the oldest age in a band such as 90 and over
LONGEST_LABEL = 200

HEADINGS = {  # the first that matches
    DEPRIVATION: r"(quint|dec|vigint)iles?\d*\b|\b(s|w)?imd\d*\b|deprivation|\bfifths?\b",
    SEX: r"^(respondent )?(sex|gender)\b|\b(sex|gender)$",
    AGE: r"^(respondent |single year of |five year |min |start )?age(s|group|band)?\b(?! standard)",
    YEAR: r"^(mid |ref |reference |calendar )?(year|date|period|time period|time)( code)?$",
    AREA: r"^(?!parent)(.* )?(area|council|board|localit(y|ies)|cluster|practice|ward|region|"
    r"authorit(y|ies)|geography|hscp|country|place|zone|feature|name)s?"
    r"( name| code| type| number| no| id)?\d?$",
}
SEX_WORDS = {
    "female": r"f|w|females?|wom[ae]n|girls?",
    "male": r"m|males?|m[ae]n|boys?",
    ALL: r"p|persons?|people|both( sexes)?",
}
TOTAL = re.compile(
    r"(grand |sub ?)?totals?\b.*|.* (sub)?total|everyone|overall|sum|"
    r"all\b(?!.*\d| (saints|souls|hallows)).*"  # which name wards and practices
)
AREA_CODE = re.compile(r"[EKNSW]\d{8}", re.IGNORECASE)
MONTHS = {name.lower(): str(at) for at, name in enumerate(calendar.month_abbr) if name}
FILLER = re.compile(r"\b(all|aged?s?|years?|yrs?|old|group|band|pop|population|x|y)\b")
COUNT_WORDS = {"all", "total", "population", "pop", "count", "number", "no", "of"}
GROUP_WORDS = r"(s|w)?imd|q|d|(quint|dec|vigint)ile|fifth|tenth|deprivation|group|20\d\d|v2"


@dataclass(frozen=True, order=True)
class Ages:
    youngest: int
    oldest: int

    def __str__(self) -> str:
        if self.oldest >= OPEN:
            return f"{self.youngest} and over"
        return " to ".join(dict.fromkeys(map(str, (self.youngest, self.oldest))))


@dataclass(frozen=True)
class Group:
    """A deprivation group."""

    number: int | None
    end: str = ""  # "most" or "least", if the label says


@dataclass(frozen=True)
class Place:
    name: str
    code: str = ""
    kind: str = ""

    @cached_property
    def known(self) -> Area | None:
        """The built-in area that it is, if it is one."""
        kind = " health board" if re.search("board|nhs", self.kind, re.IGNORECASE) else ""
        name = " ".join(reversed(self.name.split(", ")))  # as in "Edinburgh, City of"
        named = known_area(name + kind) or known_area(self.name)
        # Many small places share a name with one far away, such as a locality called North East.
        if (
            named
            and named.nation != nations()[0]
            and (self.code or named.kind not in (NATION, COUNCIL))
        ):
            named = None
        return known_area(self.code) or named


def words(text: str) -> str:
    """Lower case, with no note marker, and with words and numbers set apart."""
    return _words(text[:LONGEST_LABEL])


@lru_cache(64)  # as each reader tries the same text in turn
def _words(text: str) -> str:
    text = re.sub(r"\[[^]]*\]", " ", normalize("NFKC", text))
    text = text.replace("<=", "≤").replace(">=", "≥")
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).casefold()
    return " ".join(re.findall(r"[^\W\d_]+|\d+|[+<>≤≥%]", text))


def role_of(heading: str) -> str | None:
    plain = re.sub(r" \d+( categories)?( code)?$", r"\2", words(heading))
    if re.search(r"\b(indicator|qf)\b", plain):
        return None
    return next((role for role, pattern in HEADINGS.items() if re.search(pattern, plain)), None)


def is_total(text: str) -> bool:
    return bool(TOTAL.fullmatch(words(text)))


def sex_of(text: str) -> str | None:
    plain = words(text).removeprefix("all ").removeprefix("total ").removesuffix(" total")
    found = (sex for sex, pattern in SEX_WORDS.items() if re.fullmatch(pattern, plain))
    return next(found, ALL if is_total(text) else None)


def sex_within(text: str) -> str | None:
    """The one sex that a title or a sheet's name speaks of."""
    found = {sex_of(word) for word in words(text).split() if len(word) > 2 and not is_total(word)}
    named = found & {"female", "male"} or found - {None}
    return named.pop() if len(named) == 1 else None


def ages_of(text: str) -> Ages | str | None:
    if band := _once_a_date(text):
        return band
    text = _whole(text)
    if re.search(r"\d[.,]\d*[1-9]|^[-−]", text):
        return None
    plain = " ".join(FILLER.sub("", words(text)).split())
    if found := re.fullmatch(r"(\d{1,3})(?: (?:to )?(\d{1,3}))?", plain):
        band = Ages(int(found[1]), min(int(found[2] or found[1]), OPEN))
    elif found := re.fullmatch(r"(\d+) (?:\+|plus|(?:and |or )?(?:over|older|above|more))", plain):
        band = Ages(int(found[1]), OPEN)
    elif found := re.fullmatch(r"(?:over|>|≥) (\d+)", plain):
        # "Over 90" nearly always includes 90, and "over 89" does not include 89.
        band = Ages(int(found[1]) + (int(found[1]) % 5 == 4), OPEN)
    elif found := re.fullmatch(r"(?:under|<|less than) (\d+)", plain):
        band = Ages(0, int(found[1]) - 1)
    elif found := re.fullmatch(r"(\d+) (?:and |or )?(?:under|younger)|≤ (\d+)", plain):
        band = Ages(0, int(found[1] or found[2]))
    else:
        return ALL if is_total(text) else None
    return band if band.youngest <= band.oldest <= OPEN else None


def group_of(text: str) -> Group | str | None:
    plain = words(_whole(text))
    if ending := re.search(r"(most|least)( deprived|$).*", plain):
        plain = re.sub(r"\d+ %", "", plain[: ending.start()] + re.sub(r"[^\d %]", "", ending[0]))
    rest = re.sub(rf"\b({GROUP_WORDS})\b", "", plain).strip()
    if re.fullmatch(r"[1-9]|1\d|20", rest) or (ending and not rest):
        return Group(int(rest) if rest else None, ending[1] if ending else "")
    return ALL if is_total(text) else None


def year_of(text: str) -> str | None:
    found = re.fullmatch(r"(?:mid.?)?((?:19|20)\d\d(?:[-/–]\d{2,4})?)(?:\.0)?", text, re.IGNORECASE)
    return found[1] if found else None


def in_heading(text: str) -> dict[str, object]:
    """The labels in a heading over figures, such as "Males 0-4", "SIMD 1" or "2021"."""
    if year := year_of(text):
        return {YEAR: year}
    found: dict[str, object] = {}
    rest = words(text).split()
    for word in rest[:]:
        if not is_total(word) and (sex := sex_of(word)) and SEX not in found:
            found[SEX] = sex
            rest.remove(word)
    label = " ".join(rest) if found else text
    if re.search("[a-z]", label, re.IGNORECASE) and isinstance(group := group_of(label), Group):
        return found | {DEPRIVATION: group}
    if isinstance(ages := ages_of(label), Ages) or words(label) == "all ages":
        return found | {AGE: ages}
    left = set(rest) - COUNT_WORDS
    if found and len(left) == 1 and (year := year_of(*left)):
        return found | {YEAR: year}
    return {} if left else found


def group_of_sheet(name: str) -> object:
    """Only where it is spelt out, as a sheet called Q1 may be for a quarter."""
    return in_heading(name).get(DEPRIVATION) if role_of(name) == DEPRIVATION else None


def most_deprived_end(text: str) -> set[str]:
    """Whether a note says that the "lowest" or the "highest" number is the most deprived."""
    number, end = r"(?P<number>\b(?:1|5|10|20)\b)", r"(?P<end>most|least)"
    patterns = (
        rf"{number}[\s=:(–-]*(?:is|are|being|represents?|contains?)?\s*(?:the )?(?:\d+% )?{end}\b",
        rf"{end} deprived\s*(?:\w+ )?[(=]\s*(?:quintile|decile)?\s*{number}(?!\s*%)",
    )
    said = (list(re.finditer(pattern, text[:5000], re.IGNORECASE)) for pattern in patterns)
    return {
        "lowest" if (one["number"] == "1") == (one["end"].lower() == "most") else "highest"
        for one in next(filter(None, said), [])
    }


def _whole(text: str) -> str:
    """A label that was formatted as a number, such as 5.0 or 5E+00."""
    if re.fullmatch(r"\d(\.\d+)?[eE]\+?0\d", text):
        return f"{float(text):g}"
    return re.sub(r"(?<=\d)[.,]0+$", "", text)


def _once_a_date(text: str) -> Ages | None:
    """Spreadsheets turn 5-9 into 05-Sep, and 10-14 into Oct-14."""
    if found := re.fullmatch(r"\d\d(\d\d)-(\d\d)-(\d\d)", text):
        year, month, day = map(int, found.groups())
        return Ages(month, year) if day == 1 and month >= 10 else Ages(*sorted((day, month)))
    parts = text.lower().split("-")
    if len(parts) == 2 and MONTHS.keys() & parts:
        with suppress(ValueError):
            return Ages(*sorted(int(MONTHS.get(part, part)) for part in parts))
    return None
