"""Running a plan, and everything that there is to say about it."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from simcore.actions.catalogue import SETS_DIFFER
from simcore.actions.delivery import shared_caveats
from simcore.actions.library import Programme
from simcore.actions.plan import total
from simcore.actions.plan.scenario import Piece, Plan, named
from simcore.base.axes import divide
from simcore.measures.counts import OUTCOMES, QuintileResult
from simcore.measures.economics import Ledger
from simcore.measures.scorecard import Scoring, scored
from simcore.measures.summary import BOUNDED, chances, health_figures, limits, period_figures
from simcore.models.interface import Effort, Findings, YearlyReport

HEADCOUNTS = {"people_who_quit": "smoking", "fewer_smokers": "smoking", "fewer_obese": "obesity"}
STAYS_OF_BOTH = "for Triple I's actions, {}; for the rest, {}"


class PlanReport(YearlyReport[Plan]):
    """Its rows are the total, and then each part as if it stood alone, by outcome."""

    @cached_property
    def parts(self) -> list[YearlyReport[Any]]:
        return _reports(self.scenario, self.findings)

    @property
    def rows(self) -> pd.DataFrame:
        return self.findings["rows"]

    @property
    def stays_counted(self) -> str:
        counted = {part.scenario.model: part.stays_counted for part in self.parts}
        both = [counted[model] for model in sorted(counted)]
        return STAYS_OF_BOTH.format(*both) if self.scenario.is_mixed else both[0]

    @property
    def actions(self) -> list[str]:
        return [piece.item.id for piece in self.scenario.pieces]

    def own_cautions(self) -> list[str]:
        plan, items = self.scenario, [piece.item for piece in self.scenario.pieces]
        about: dict[str, list[Piece]] = {}
        for piece, part in zip(plan.pieces, self.parts, strict=True):
            for text in filter(None, part.own_cautions()):
                about.setdefault(text, []).append(piece)
        each = (
            text
            if len(some) == len(items) or text.startswith(some[0].item.short_name)
            else f"{named(some)}: {text}"
            for text, some in about.items()
        )
        shared = shared_caveats([item for item in items if isinstance(item, Programme)])
        return list(dict.fromkeys([*plan.clashes, SETS_DIFFER * plan.is_mixed, *each, *shared]))


def work_out(plan: Plan, effort: Effort) -> Findings:
    """The findings of a `PlanReport`. Those of its parts follow their numbers and a slash."""
    slow = np.cumsum([0, *(piece.scenario.size for piece in plan.pieces)])
    efforts = map(
        replace(effort, in_full=False, spread=None).between, slow / slow[-1], slow[1:] / slow[-1]
    )
    runs = [one.run(one.scenario, share) for one, share in zip(plan.pieces, efforts, strict=True)]
    # The cohort model's baseline has all adults and all stays, so it leads where it can.
    lead = min(zip(plan.pieces, runs, strict=True), key=lambda pair: pair[0].scenario.size)[1]
    kept = total.kept_shares(runs)
    breakdown, drawn = total.breakdown(runs, kept, lead)
    scoring = total.scoring(runs, kept, lead, [piece.item for piece in plan.pieces])
    savings = np.sum([run.findings["ledger"][1] for run in runs], axis=0)
    ledger = Ledger(scoring.appraisal.central.cost, savings)
    findings = {
        **{f"{at}/{key}": one for at, run in enumerate(runs) for key, one in run.findings.items()},
        **breakdown._asdict(),
        "ledger": np.array([ledger.cost, ledger.savings]),
        **scored(*scoring),
    }
    parts = list(map(_part_rows, plan.pieces, _reports(plan, findings)))
    whole = _total_rows(plan, breakdown.quintiles, drawn, ledger, scoring, parts)
    for outcome in ("premature_deaths", "hospital_stays"):  # whose noise the scorecard knows best
        ends = findings[f"scorecard:{outcome}_prevented"][1:]
        whole.loc[whole["outcome"] == outcome, ["prevented_lower", "prevented_upper"]] = ends
    rows = pd.concat(
        [whole, *(one.reindex(columns=whole.columns) for one in parts)], ignore_index=True
    )
    share = divide(rows["prevented"].to_numpy(), np.resize(whole["prevented"], len(rows)))
    return findings | {"rows": rows.assign(share_pct=100 * share)}


def _reports(plan: Plan, findings: Findings) -> list[YearlyReport[Any]]:
    split = [(*key.partition("/"), value) for key, value in findings.items()]
    return [
        piece.report(piece.scenario, {key: value for n, _, key, value in split if n == str(at)})
        for at, piece in enumerate(plan.pieces)
    ]


def _part_rows(piece: Piece, report: YearlyReport[Any]) -> pd.DataFrame:
    assert report.scorecard
    return report.rows[: len(OUTCOMES)].assign(
        intervention=piece.item.id,
        name=piece.part.name,
        outcome=list(OUTCOMES),
        model=piece.item.model,
        transfers_gbp=report.scorecard.figures["transfers_gbp"],
    )


def _total_rows(
    plan: Plan,
    result: QuintileResult,
    drawn: QuintileResult,
    ledger: Ledger,
    scoring: Scoring,
    parts: list[pd.DataFrame],
) -> pd.DataFrame:
    """As in a package's rows, `cost_gbp` has any taxes and benefits in it."""

    def added(name: str) -> float:
        return float(sum(one[name].iloc[0] for one in parts if name in one))

    uncounted = {one.item.factor for one in plan.pieces if not isinstance(one.item, Programme)}
    # Each part slims its share of those whom the others leave.
    slimmed = np.array(
        [one["fewer_obese_pct"].iloc[0] / 100 for one in parts if "fewer_obese" in one]
    )
    counts = {name: added(name) for name in HEADCOUNTS}
    counts["fewer_obese"] *= float(divide(1 - np.prod(1 - slimmed), slimmed.sum(), 1))
    value, health = scoring.appraisal, health_figures(drawn)
    moved = np.full(plan.years, added("transfers_gbp") / plan.years)
    with_transfers = Ledger(ledger.cost + moved, ledger.savings)
    columns: dict[str, Any] = {
        "intervention": "total",
        "name": plan.title,
        "outcome": list(OUTCOMES),
        "area": plan.area.id,
        "start_year": plan.period.start,
        "years": plan.years,
        "treated": scoring.treated,
        **{name: np.nan if of in uncounted else counts[name] for name, of in HEADCOUNTS.items()},
        **period_figures(result, with_transfers, plan.assumptions["discount_pct"]),
        "transfers_gbp": added("transfers_gbp"),
        **limits({name: health[name] for name in BOUNDED}),
        **chances(health),
        **value.columns,
        "price_year": plan.price_year,
        "model": plan.model,
        "note": " ".join(plan.clashes),
    }
    return pd.DataFrame(
        {name: np.broadcast_to(one, len(OUTCOMES)) for name, one in columns.items()}
    )
