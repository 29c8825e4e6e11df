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
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.outcomes import Counts, Population
from simcore.models.lifecourse.relative_risks import Ranks

Statistics = Callable[[Counts], dict[str, Array]]
Block = dict[str, Array]  # each draw's statistics, and the total of their counts

PEOPLE_IN_A_BATCH = len(engine.STRATA) * len(k.AGES) * k.LANES
BLOCKS = 20
TOTAL = "total"
DRAW_BITS = 16  # of a key


class Experiment:
    """A baseline over a period, and beside it the same people with some changes."""

    def __init__(
        self, model: Baseline, period: range, changes: Sequence[Change] = (), oldest: int = k.OLDEST
    ) -> None:
        self._model, self._years = model, period.stop - model.place.base_year
        self._population = Population.of(model.place, period, oldest)
        self._changes, self._share = changes_table(changes, model.place.base_year, self._years)
        changed = [
            stratum
            for stratum in engine.STRATA
            if any(change.coverage and change.applies[stratum].any() for change in changes)
        ]
        self._who = engine.cohorts(self._years, tuple(changed))

    def central(self, batches: int, threads: int | None = None) -> Counts:
        """With every parameter at its central value."""
        return self._counts(self._tally(self._model.tables, self._who, batches, 0, threads))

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

        def one(draw: int) -> tuple[Counts, dict[str, Array]]:
            tables, key = self._model.drawn(_ranks(draw, draws, seed)), seed << DRAW_BITS | draw
            tallies = [self._tally(tables, half, batches, key) for half in halves]
            first, second = (statistics(self._counts(tally)) for tally in tallies)
            whole = self._counts(tallies[0] + tallies[1])
            # Centred on the whole, since a half lacks some ages that a change may be limited to.
            return whole, {
                name: figure + np.multiply.outer([0.5, -0.5], first[name] - second[name])
                for name, figure in statistics(whole).items()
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

    def _tally(
        self, tables: k.Tables, who: k.Whole, batches: int, key: int, threads: int | None = 1
    ) -> k.Floats:
        tables = tables._replace(changes=self._changes)
        return engine.run(tables, who, self._years, batches, key, threads).years

    def _counts(self, tally: k.Floats) -> Counts:
        return Counts.of(tally, self._population, self._share)


def _ranks(draw: int, draws: int, seed: int) -> Ranks:
    return lambda name: _hypercube(name, draws, seed)[draw]


@lru_cache(maxsize=1024)  # enough for every quantity in one run
def _hypercube(name: str, draws: int, seed: int) -> list[float]:
    return uncertainty.ranks(name, draws, seed).tolist()
