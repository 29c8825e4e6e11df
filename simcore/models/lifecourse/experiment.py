"""Running the model: at its central values, or over draws of its parameters."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

import numpy as np

from simcore.base.axes import Array
from simcore.base.threads import in_order
from simcore.measures import uncertainty
from simcore.models.lifecourse import engine
from simcore.models.lifecourse.baseline import Baseline
from simcore.models.lifecourse.changes import Change, changes_table
from simcore.models.lifecourse.delivery import deliver
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.lifetime import Lifetime
from simcore.models.lifecourse.outcomes import Counts, Population
from simcore.models.lifecourse.relative_risks import Ranks

Statistics = Callable[[Counts], dict[str, Array]]
Block = dict[str, Array]  # each draw's statistics, and the total of their counts

PEOPLE_IN_A_BATCH = len(engine.STRATA) * len(k.AGES) * k.LANES
BLOCKS = 20
TOTAL = "total"
DRAW_BITS = 16  # of a key


class Experiment:
    """A baseline over a period, and beside it the same people with some changes.

    Given the `prices` of care, it follows them for life, and its statistics include their `gains`.
    """

    def __init__(
        self,
        model: Baseline,
        period: range,
        changes: Sequence[Change] = (),
        oldest: int = k.OLDEST,
        prices: Array | None = None,
    ) -> None:
        self._model, self._years = model, period.stop - model.place.base_year
        self._population = Population.of(model.place, period, oldest)
        self.deliveries = {
            at: deliver(model, change, change.intake)
            for at, change in enumerate(changes)
            if change.intake
        }
        self._changes = [
            self.deliveries[at].change if change.intake else change
            for at, change in enumerate(changes)
        ]
        every = [one for change in changes for one in (change, *change.also)]
        rows = [one.row for one in every] + ["sbp"] * any(one.pressure for one in every)
        related = model.risks.affected_by(rows)
        self._life = None if prices is None else Lifetime(model.place, period, prices, related)
        self._followed = self._life.years if self._life else self._years
        self._central, self._share = self._table()
        reach = self._central.reach
        changed = [(s, q) for s, q in engine.STRATA if changes and reach[:, :, s, q].any()]
        self._who = engine.cohorts(self._years, tuple(changed))

    def central(self, batches: int, threads: int | None = None) -> Counts:
        """With every parameter at its central value."""
        tables = self._model.tables._replace(changes=self._central)
        return self._counts(self._tally(tables, self._who, batches, 0, threads))

    def varied(self, draws: int, threads: int | None = None) -> Array:
        """The baseline's counts by [draw, outcome, year], always in the same people.

        Their level is off by those people's noise, but their spread is nearly all real.
        """

        def one(draw: int) -> Array:
            tally = self._tally(self._model.drawn(_ranks(draw, draws, 0)), self._who, 1, 0)
            return self._counts(tally).counts[0].sum(axis=-1)

        return np.array(list(in_order(one, draws, threads)))

    def blocks(
        self, statistics: Statistics, draws: int, seed: int, people: int
    ) -> tuple[Callable[[int], Block], int]:
        """How to work out one block of draws, and how many there are.

        The blocks are fixed, so whichever threads or machines take them, no bit changes.
        """
        batches, halves = math.ceil(people / PEOPLE_IN_A_BATCH), engine.halves(self._who)
        blocks = np.array_split(range(draws), min(BLOCKS, draws))

        def measured(tally: k.Floats) -> tuple[Counts, dict[str, Array]]:
            counts = self._counts(tally)
            gains = {"gains": self._share * self._life.gains(tally)} if self._life else {}
            return counts, statistics(counts) | gains

        def one(draw: int) -> tuple[Counts, dict[str, Array]]:
            tables, key = self._model.drawn(_ranks(draw, draws, seed)), seed << DRAW_BITS | draw
            sizes = [_sizes(change, draws, seed)[draw] for change in self._changes]
            tables = tables._replace(changes=self._table(sizes)[0])
            tallies = [self._tally(tables, half, batches, key) for half in halves]
            (_, first), (_, second), (whole, figures) = map(measured, [*tallies, np.add(*tallies)])
            # Centred on the whole, since a half lacks some ages that a change may be limited to.
            return whole, {
                name: figure + np.multiply.outer([0.5, -0.5], first[name] - second[name])
                for name, figure in figures.items()
            }

        def block(at: int) -> Block:
            total, kept = np.zeros(()), []
            for counts, figures in map(one, blocks[at].tolist()):
                total = total + counts.per_person
                kept.append(figures)
            return {TOTAL: total} | {
                name: np.array([one[name] for one in kept]) for name in kept[0]
            }

        return block, len(blocks)

    def gathered(self, blocks: Iterable[Block], draws: int) -> tuple[Counts, dict[str, Array]]:
        """The mean counts, and the statistics by [draw, half, ...]. Nothing else is kept."""
        total, kept, done = np.zeros(()), dict[str, Array](), 0
        for block in blocks:
            total = total + block.pop(TOTAL)
            kept = kept or {name: np.empty((draws, *f.shape[1:])) for name, f in block.items()}
            for name, figures in block.items():
                kept[name][done : done + len(figures)] = figures
            done += len(figures)
        return Counts(self._population, total / draws), kept

    def _table(self, sizes: Sequence[float] = ()) -> tuple[k.Changes, float]:
        return changes_table(self._changes, self._model.place.base_year, self._followed, sizes)

    def _tally(
        self, tables: k.Tables, who: k.Whole, batches: int, key: int, threads: int | None = 1
    ) -> k.Floats:
        tables = self._life.tables(tables) if self._life else tables
        return engine.run(tables, who, self._followed, batches, key, threads, self._years).years

    def _counts(self, tally: k.Floats) -> Counts:
        return Counts.of(tally[:, : self._years], self._population, self._share)


def _sizes(change: Change, draws: int, seed: int) -> Array:
    """No draw turns an effect round."""
    name = f"effect of {change.evidence}"
    return np.maximum(uncertainty.multipliers(name, change.spread, draws, seed), 0)


def _ranks(draw: int, draws: int, seed: int) -> Ranks:
    return lambda name: _hypercube(name, draws, seed)[draw]


@lru_cache(maxsize=1024)  # enough for every quantity in one run
def _hypercube(name: str, draws: int, seed: int) -> list[float]:
    return uncertainty.ranks(name, draws, seed).tolist()
