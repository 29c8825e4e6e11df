"""Relative risks: from the table's rows to the kernel's curves, at any draw of their values."""

from bisect import bisect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from math import comb
from statistics import NormalDist
from typing import Any

import numpy as np

from simcore.base.axes import SEXES, Array
from simcore.base.inputs import constant, rows_of
from simcore.measures.uncertainty import Z
from simcore.models.lifecourse.exposures import MADE_FROM, SMOKING_INPUTS, history_rows
from simcore.models.lifecourse.grids import ramps
from simcore.models.lifecourse.kernel import tables as k

Row = Mapping[str, Any]
Ranks = Callable[[str], float]  # where in its distribution each named quantity falls

FORMS = {
    **dict.fromkeys(("curve", "band", "threshold", "binary"), k.CURVE),
    **dict.fromkeys(("per_unit_above", "per_unit_below"), k.PER_UNIT),
    "power": k.POWER,
    "quit_curve": k.QUIT_SHARE,
    "quit_doubling": k.QUIT_RATIO,
}
DOUBLINGS = np.arange(0, 6.5, 0.5)  # of the years since quitting
THRESHOLD_WIDTH = 0.01


def central(name: str) -> float:
    return 0.5


@dataclass(frozen=True, eq=False)
class Pair:
    """One exposure's effect on one condition. Arrays are [sex, band, point]."""

    row: Row  # its first, for what they all share
    x: Array
    ratio: Array
    upper: Array  # its 95% limit

    @property
    def name(self) -> str:
        return f"{self.row['exposure']} on {self.row['condition']}"

    @property
    def form(self) -> int:
        return FORMS[self.row["form"]]

    @property
    def is_smoking(self) -> bool:
        return MADE_FROM.get(self.row["exposure"]) == SMOKING_INPUTS

    def lag(self, ranks: Ranks) -> int:
        """All the measures of smoking share one lag for a condition."""
        name = f"smoking on {self.row['condition']}" if self.is_smoking else self.name
        mean = int(self.row["lag_years"])
        return 1 + bisect(_lag_chances(mean), ranks(f"lag of {name}")) if mean > 1 else mean

    def safe_level(self, ranks: Ranks) -> float:
        if self.form == k.POWER:
            return self.row["level"]
        score = NormalDist().inv_cdf(ranks(f"safe level of {self.row['exposure']}"))
        return self.row["min_risk_level"] + score * (self.row["min_risk_sd"] or 0)


class RiskModel:
    """Every point of every pair lies on one axis, so that a draw is a few array operations."""

    def __init__(self, rows: Sequence[Row], conditions: Sequence[str]) -> None:
        grouped: dict[tuple[str, str], list[Row]] = {}
        for row in rows:
            if row["condition"] in conditions and row["exposure"] in (*conditions, *history_rows()):
                grouped.setdefault((row["exposure"], row["condition"]), []).append(row)
        self._conditions = list(conditions)
        self.pairs = sorted(map(_pair, grouped.values()), key=self._order)
        self.terms = [pair for pair in self.pairs if pair.row["exposure"] not in conditions]
        self.links = self.pairs[len(self.terms) :]

        sizes = np.array([pair.x.shape[-1] for pair in self.pairs], int)
        self._sizes, self._starts = sizes, sizes.cumsum() - sizes
        none = np.empty((len(SEXES), len(k.BANDS), 0))
        self._ratio, upper = (
            np.concatenate([none, *(getattr(pair, name) for pair in self.pairs)], axis=-1)
            for name in ("ratio", "upper")
        )
        curves = [ramps(none, none), *(ramps(pair.x, pair.ratio) for pair in self.pairs)]
        self._ramps = np.concatenate(curves, axis=-2, dtype=np.float32)
        self._is_share = np.repeat([pair.form == k.QUIT_SHARE for pair in self.pairs], sizes) > 0
        logs = (np.log(np.where(self._is_share, 1, values)) for values in (upper, self._ratio))
        self._error = np.where(self._is_share, upper - self._ratio, np.subtract(*logs)) / Z
        # A draw does not turn a pair that is only ever harmful into a protective one, or back.
        self._lowest = np.repeat([float((p.ratio >= 1).all()) for p in self.pairs], sizes)
        self._highest = np.repeat(
            [1 if (p.ratio <= 1).all() else np.inf for p in self.pairs], sizes
        )

    def raises_fatality(self, condition: str) -> bool:
        rows = (pair.row for pair in self.pairs if pair.row["condition"] == condition)
        return any("death" in row["acts_on"] for row in rows)

    def affected_by(self, rows: Sequence[str]) -> set[str]:
        """The conditions that a change to these rows of a history acts on directly."""
        changed = {*rows, *["sbp"] * ("salt" in rows), *SMOKING_INPUTS * ("current_smoker" in rows)}
        return {
            pair.row["condition"]
            for pair in self.terms
            if changed & {*MADE_FROM.get(pair.row["exposure"], ()), pair.row["exposure"]}
        }

    def salt_response(self, ranks: Ranks) -> k.Floats:
        """The level below which less salt does no good is the same as for stomach cancer."""
        drawn = {
            row["term"]: row["value"]
            + row["sd"] * NormalDist().inv_cdf(ranks(f"salt: {row['term']}"))
            for row in _salt_terms()
        }
        ideal = next((p.safe_level(ranks) for p in self.terms if p.row["exposure"] == "salt"), 0)
        at_birth = drawn["base"] - drawn["per_year"] * drawn["age"]
        per_gram = np.array([at_birth, drawn["per_year"], drawn["hypertensive"]]) / drawn["dose"]
        return np.array([ideal, *per_gram, drawn["threshold"]], np.float32)

    def table(self, ranks: Ranks) -> k.Risks:
        scores = [NormalDist().inv_cdf(ranks(f"risk of {pair.name}")) for pair in self.pairs]
        moved = self._error * np.repeat(scores, self._sizes)
        ratio = np.where(self._is_share, self._ratio + moved, self._ratio * np.exp(moved))
        ratio = np.clip(ratio, self._lowest, self._highest)

        curves = self._ramps.copy()
        curves[..., 2] = np.diff(ratio, prepend=0)
        curves[..., self._starts, 2] = ratio[..., self._starts]
        terms, rows = [], history_rows()
        for pair, start, size in zip(self.terms, self._starts, self._sizes, strict=False):
            row = rows.index(pair.row["exposure"])
            terms.append((pair.form, row, pair.lag(ranks), start, start + size))
            if pair.form in (k.PER_UNIT, k.POWER):
                curves[..., start, 0] = np.log(ratio[..., start]) / pair.x[..., 0]
                curves[..., start, 1:] = pair.safe_level(ranks), _largest_log_ratio()
        links = [(self._conditions.index(p.row["exposure"]), p.lag(ranks)) for p in self.links]
        return k.Risks(
            first=np.stack([self._firsts(self.terms), self._firsts(self.links)], axis=-1),
            terms=np.array(terms, np.uint16).reshape(-1, 5),
            ramps=curves,
            links=np.array(links, np.uint16).reshape(-1, 2),
            ratios=ratio[..., self._starts[len(self.terms) :] + 1].astype(np.float32, "C"),
            level=np.ones((len(SEXES), len(k.BANDS), len(self._conditions)), np.float32),
        )

    def _order(self, pair: Pair) -> tuple[object, ...]:
        """Exposures before links, by condition, and quitting straight after smoking."""
        return (
            pair.row["exposure"] in self._conditions,
            self._conditions.index(pair.row["condition"]),
            pair.is_smoking,
            pair.form,
        )

    def _firsts(self, pairs: list[Pair]) -> k.Whole:
        owners = [self._conditions.index(pair.row["condition"]) for pair in pairs]
        return np.searchsorted(owners, range(len(self._conditions) + 1)).astype(np.uint16)


def _pair(rows: list[Row]) -> Pair:
    form = rows[0]["form"]
    points = _points(form, rows)
    x = np.tile(points, (len(SEXES), len(k.BANDS), 1))
    ratio, upper = np.ones_like(x), np.ones_like(x)
    for row in rows:
        sexes = slice(None) if row["sex"] == "both" else SEXES.index(row["sex"])
        cells = sexes, slice(bisect(k.BANDS, row["age_from"]) - 1, bisect(k.BANDS, row["age_to"]))
        at, power = np.array([len(points) - 1]), np.ones(1)
        if form in ("curve", "quit_curve", "band"):
            at = (row["level"] <= points) & (points <= (row["level_to"] or row["level"]))
        elif form == "quit_doubling":
            at, power = points > 0, DOUBLINGS
        elif form == "threshold":
            x[cells] = points + row["level"]
        ratio[cells][..., at], upper[cells][..., at] = row["rr"] ** power, row["rr_upper"] ** power
    return Pair(rows[0], x, ratio, upper)


def _points(form: str, rows: list[Row]) -> Array:
    """The exposures at which a curve bends. A slope has only the rise that its ratio is for."""
    match form:
        case "curve" | "quit_curve":
            return np.unique([0.0, *(row["level"] for row in rows)])
        case "band":  # whole numbers, with a line between them for a fraction of a day
            return np.arange(max(row["level_to"] for row in rows) + 2, dtype=float)
        case "quit_doubling":
            return 2**DOUBLINGS
        case "threshold":
            return np.array([0, THRESHOLD_WIDTH])
        case "binary":
            return np.array([0.0, 1.0])
        case "power":
            return np.ones(1)
    return np.array([-rows[0]["level"] if form == "per_unit_below" else rows[0]["level"]], float)


@cache
def _lag_chances(mean: int) -> list[float]:
    """The running total of a binomial's, for lags of one year up to the lead-in."""
    trials = k.LEAD_IN - 1
    p = (mean - 1) / trials
    return list(accumulate(comb(trials, n) * p**n * (1 - p) ** (trials - n) for n in range(trials)))


@cache
def _salt_terms() -> list[dict[str, Any]]:
    return rows_of("lifecourse/salt_response.csv")


@cache
def _largest_log_ratio() -> float:
    return float(np.log(constant("largest_relative_risk")))
