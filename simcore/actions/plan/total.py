"""Several runs as one, with no death prevented twice.

In each fifth, each part prevents its share of the deaths that the others leave. Their overlap is
split evenly between them, and is taken off all of their gains alike.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from simcore.base.axes import Array, divide
from simcore.measures.appraisal import Account, Appraisal
from simcore.measures.counts import OUTCOMES, QuintileResult
from simcore.measures.noise import Estimate
from simcore.measures.scorecard import Effects, Scoring
from simcore.measures.summary import Breakdown
from simcore.measures.uncertainty import interval
from simcore.models.interface import Run
from simcore.models.interface.action import Action


def kept_shares(runs: Sequence[Run]) -> Array:
    """By [run, quintile]: what is left of each one's effect beside the rest (its Shapley share)."""
    shares = np.array([_fall(run.scoring.central) for run in runs])
    nodes, weights = np.polynomial.legendre.leggauss(len(runs) // 2 + 1)  # which is exact
    left = 1 - np.multiply.outer((nodes + 1) / 2, shares)
    return np.tensordot(weights / 2, left.prod(axis=1, keepdims=True) / left, axes=1)


def breakdown(runs: Sequence[Run], kept: Array, lead: Run) -> tuple[Breakdown, QuintileResult]:
    """The total on the `lead` run's baseline, and its draws by [draw, outcome, quintile]."""
    parts, base = [_breakdown(run) for run in runs], _breakdown(lead)
    rebased = [share * _rebasing(one, base) for one, share in zip(parts, kept, strict=True)]
    counts = np.array(base.counts, float)
    counts[1] = sum(share * one.counts[1] for one, share in zip(parts, kept, strict=True))
    counts[3] = sum(by[:, None] * one.counts[3] for one, by in zip(parts, rebased, strict=True))
    prevented = _total(kept, [run.prevented for run in runs])
    rate = _total(rebased, [run.rate for run in runs])
    on_average = [
        divide((share * one.counts[1]).sum(axis=(1, 2)), one.counts[1].sum(axis=(1, 2)), 1)
        for one, share in zip(parts, kept, strict=True)
    ]
    yearly = _total([one[:, None] for one in on_average], [run.yearly for run in runs])
    by_age = [one.by_sex_and_age for one in parts if np.array_equal(one.ages, base.ages)]
    total = base._replace(
        counts=counts,
        # Two models' ages do not add, as one is at the start and the other in each year.
        by_sex_and_age=_total([one[:, None, None] for one in on_average], by_age)
        if len(by_age) == len(runs)
        else np.nan * base.by_sex_and_age,
        to_date=interval(yearly.cumsum(axis=-1)),
        by_quintile=interval(prevented),
    )
    return total, replace(total.quintiles.overall(), prevented=prevented, prevented_rate=rate)


def scoring(runs: Sequence[Run], kept: Array, lead: Run, items: Sequence[Action]) -> Scoring:
    """With its draws in halves. Each run is of one of the `items`."""
    moves = [item.is_transfer for item in items]
    parts, base = [run.scoring for run in runs], lead.scoring
    stays_kept = [_stays_kept(run, share) for run, share in zip(runs, kept, strict=True)]
    rest = [at for at, is_transfer in enumerate(moves) if not is_transfer]
    # Taxes and benefits bear all their overlap with the rest, so that they change no verdict.
    rest_kept = list(kept_shares([runs[at] for at in rest])) if rest else []

    def joined(drawn: bool) -> tuple[Effects, Account]:
        def each(pick: Callable[[Effects, Account], Array]) -> list[Array]:
            central = [pick(one.central, one.appraisal.central) for one in parts]
            if not drawn:
                return central
            draws = (pick(one.drawn, one.appraisal.drawn) for one in parts)
            return list(map(_in_halves, draws, central))

        before = base.central.rate_before
        moved = each(lambda e, _: np.zeros(1) if e.transfers is None else e.transfers)
        effects = Effects(
            deaths=_total(kept, each(lambda effects, _: effects.deaths)),
            rate_before=before,
            rate_after=before * (1 - _total(kept, each(lambda effects, _: _fall(effects)))),
            stays=_total(stays_kept, each(lambda effects, _: np.asarray(effects.stays))),
            transfers=_total([1] * len(moved), moved) if any(moves) else None,
        )
        gains = _total(kept, _as_long(each(lambda _, account: account.gains)))
        judged = _as_long(each(lambda _, account: account.judged))
        without = _total(rest_kept, [judged[at] for at in rest]) if rest else np.nan * gains
        cost = _total([1] * len(parts), each(lambda _, account: account.cost))
        return effects, Account(gains, cost, without)

    (central, account), (drawn, accounts) = joined(False), joined(True)
    value = Appraisal(base.appraisal.terms, account, accounts, lambda one: Estimate.of(one).draws)
    reached = [(item.individual, one.treated) for item, one in zip(items, parts, strict=True)]
    widest_policy = max((n for is_service, n in reached if not is_service), default=0)
    treated = min(
        widest_policy + sum(n for is_service, n in reached if is_service), base.population.sum()
    )
    return Scoring(treated, base.population, base.price_year, central, drawn, value)


def _fall(effects: Effects) -> Array:
    """In each fifth's rate of premature death, as a share."""
    return divide(effects.rate_before - effects.rate_after, effects.rate_before, 0)


def _breakdown(run: Run) -> Breakdown:
    return Breakdown.read(run.findings).only(slice(len(OUTCOMES)))


def _rebasing(part: Breakdown, base: Breakdown) -> Array:
    """By [outcome, quintile]: what turns a fall in its rate into the same share of the base's.

    The life-course model counts only some stays, so a share of those is a smaller share of all.
    """
    own, common = part.quintiles.overall(), base.quintiles.overall()
    is_stays = np.equal(list(OUTCOMES), "hospital_stays")[:, None]
    counted = np.where(is_stays, divide(own.baseline, common.baseline, 0), 1)
    return divide(common.baseline_rate, own.baseline_rate, 0) * counted


def _stays_kept(run: Run, kept: Array) -> float:
    stays = _breakdown(run).counts[1, -1].sum(axis=0)
    return float(divide((kept * stays).sum(), stays.sum(), 1))


def _total(weights: Sequence[Array | float] | Array, figures: Sequence[Array]) -> Array:
    return np.asarray(sum(weight * one for weight, one in zip(weights, figures, strict=True)))


def _in_halves(drawn: Array, central: Array) -> Array:
    """The cohort model has no noise, so each of its draws stands for both halves."""
    return drawn[:, None] if drawn.ndim == central.ndim + 1 else drawn


def _as_long(gains: Sequence[Array]) -> list[Array]:
    """Each by [..., year, quintile], carried on with zeros to the longest."""
    years = max(one.shape[-2] for one in gains)
    return [
        np.pad(one, [(0, 0)] * (one.ndim - 2) + [(0, years - one.shape[-2]), (0, 0)])
        for one in gains
    ]
