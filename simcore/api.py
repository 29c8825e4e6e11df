"""The public functions. Each mirrors a command, and returns the rows that it prints."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import cast

import pandas as pd

from simcore.actions import catalogue
from simcore.actions.compare import answer, tabulate
from simcore.base.checks import check_table
from simcore.base.documents import Document, read_file
from simcore.base.errors import InputError, InputWarning
from simcore.base.text import one_line
from simcore.budget.model import BUDGET
from simcore.budget.report import BudgetReport
from simcore.measures.scorecard import Scorecard
from simcore.models.cohort.baselines import DEFAULT_BASELINE
from simcore.models.cohort.interventions import interventions as triple_i
from simcore.models.cohort.question import Question
from simcore.models.cvd.people_file import score_file
from simcore.models.interface import Effort, Report, Scenario
from simcore.models.lifecourse.projection import detail_rows
from simcore.places.catalogue import areas, find_place
from simcore.places.notes import place_note
from simcore.places.own_area import area_of
from simcore.plans.registry import MODELS, build_report, check, checks
from simcore.profiles.today import Today
from simcore.uploads import unattended
from simcore.uploads.areas import subgroups, target_rows

Source = str | PathLike[str] | Mapping[str, object]


def compare(
    area: Source = "Scotland",
    *,
    baseline: str | int = DEFAULT_BASELINE,
    years: int | None = None,
    targeting: str = "need",
    treated: int | None = None,
    reach_pct: float | None = None,
    interventions: str | Iterable[str] = (),
    all_actions: bool = False,
) -> pd.DataFrame:
    """One row for each intervention and outcome, with NaN for what is not known.

    `area` is a name, several councils joined by "+", an area file's path, or a mapping with its
    keys. Services treat everyone eligible within the targeting, unless `treated` or `reach_pct`
    says otherwise. It covers Triple I's 40 interventions, unless some actions are named, or
    `all_actions` asks for every one that is offered in the area.
    """
    question = Question.parse(
        unattended.located(area), baseline, years, targeting, treated, reach_pct
    )
    names = [interventions] if isinstance(interventions, str) else list(interventions)
    every = catalogue.offered(question.area, question.baseline) if all_actions else []
    ids = [catalogue.find_action(name).id for name in names] + [item.id for item in every]
    answers = [answer(question, catalogue.actions()[id]) for id in dict.fromkeys(ids or triple_i())]
    notes = [
        *(
            f"{one.action.name}: {one.reach_note}"
            for one in answers
            if one.action.individual and one.reach_note
        ),
        place_note(question.area, question.baseline.year),
        catalogue.SETS_DIFFER * (len({one.action.model for one in answers}) > 1),
    ]
    for note in filter(None, notes):
        warnings.warn(note, InputWarning, stacklevel=2)
    return tabulate(answers)


def run(
    scenario: Source, *, area: Source | None = None, threads: int | None = None
) -> pd.DataFrame:
    """Rows for the scenario as `total`, then for each part of a package, by outcome.

    `scenario` is the path of a scenario file, or a mapping with the same keys. An `area` replaces
    its own. The number of `threads`, by default one for each core, changes only the speed.
    """
    return report_on(scenario, area, Effort(threads, in_full=False)).rows


def scorecard(
    *scenarios: Source, area: Source | None = None, threads: int | None = None
) -> pd.DataFrame:
    """One row for each scenario, of any British model, in the same units and prices.

    The arguments are as for `run`. Each row's `cautions` are what to know before quoting it.
    """
    return pd.DataFrame(card.row for card in scorecards(scenarios, area, threads))


def scorecards(
    sources: Sequence[Source], area: Source | None, threads: int | None
) -> list[Scorecard]:
    """What `scorecard` and the command share. Not public. All are checked before any is run."""
    if not sources:
        raise InputError("Give at least one scenario.")
    scenarios, effort = [], Effort(threads, in_full=False)
    for at, source in enumerate(sources, 1):
        try:
            scenarios.append(scenario := _scenario(source, area))
            if why := MODELS[scenario.model].unscored:
                raise InputError(why)
        except InputError as error:
            which = f"Scenario {at}" if isinstance(source, Mapping) else Path(source).name
            raise InputError(f"{one_line(which)}: {error}") from None
    return [card for one in scenarios if (card := build_report(one, effort).scorecard)]


def report_on(source: Source, area: Source | None, effort: Effort) -> Report[Scenario]:
    """What `run` and the command share. Not public."""
    scenario = _scenario(source, area)
    for note in filter(None, scenario.warnings):
        warnings.warn(note, InputWarning, stacklevel=3)
    return build_report(scenario, effort)


def optimise(
    budget: float | str, area: Source = "Scotland", *, years: int | None = None, **settings: object
) -> pd.DataFrame:
    """The best plan: one row for each funded intervention and quintile.

    `settings` are any other keys of a budget's scenario file, such as `aim` or `options`.
    """
    document = {"budget_gbp": budget, "years": years, **settings}
    return best_plan(document, area).findings["allocation"]


def best_plan(document: Document, area: Source) -> BudgetReport:
    """What `optimise` and the command share. Not public."""
    return cast(BudgetReport, report_on(document | {"model": BUDGET.id}, area, Effort()))


def project(area: Source = "Scotland", *, threads: int | None = None) -> pd.DataFrame:
    """Illness and deaths with no action: one row for each year, quintile, sex and age band.

    `area` is as for `compare`, or England.
    """
    place = area_of(unattended.located(area), find_place)
    if note := place_note(place):
        warnings.warn(note, InputWarning, stacklevel=2)
    return detail_rows(place, Effort(threads).threads)


def score_cvd(people: str | PathLike[str], *, threads: int | None = None) -> pd.DataFrame:
    """Each person in a file, with their life expectancy, QALYs, costs and chances of events."""
    rows, notes = score_file(Path(people), Effort(threads).threads)
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=2)
    return rows


def read_area(
    file: str | PathLike[str],
    *,
    answers: Mapping[str, object] | None = None,
    title: str = "",
    borrows_from: str = "",
    shares: str | Iterable[float] = "",
    out: str | PathLike[str] | None = None,
) -> pd.DataFrame:
    """A population file's subgroups. With `out`, it is also saved as an area file.

    `answers` settle what the file leaves open, under the names of the command's flags.
    """
    split = shares if isinstance(shares, str) else list(shares)
    area = unattended.area_from(
        Path(file), unattended.as_answers(answers), title, borrows_from, split
    )
    if out:
        unattended.save(area, Path(out))
    return subgroups(area)


def read_rates(
    file: str | PathLike[str],
    *,
    answers: Mapping[str, object] | None = None,
    area: Source | None = None,
    out: str | PathLike[str] | None = None,
) -> pd.DataFrame:
    """The local rates in a file. With an `area` and `out`, the two are saved as an area file."""
    if (area is None) != (out is None):
        raise InputError("To add these rates to an area, give both the area and a file to save.")
    targets = unattended.targets_from(Path(file), unattended.as_answers(answers))
    if area is not None and out:
        unattended.save(unattended.with_rates(area, targets), Path(out))
    return target_rows(targets)


def list_areas() -> pd.DataFrame:
    """One row for each built-in place."""
    return pd.DataFrame(
        {
            "id": area.id,
            "code": area.codes[0] if area.codes else None,
            "name": area.label,
            "kind": area.kind,
            "nation": str(area.nation),
        }
        for area in areas().values()
    )


def list_actions(area: Source | None = None) -> pd.DataFrame:
    """One row for each action that is offered in an area, or for every one if none is given."""
    return catalogue.action_rows(None if area is None else area_of(unattended.located(area)))


def today(area: Source = "Scotland") -> pd.DataFrame:
    """A place's deaths and life expectancy now: a row for each sex, and all, in each fifth."""
    place = area_of(unattended.located(area))
    if note := place.nation["gap_note"] * bool(place.nation["borrowed"]):
        warnings.warn(note, InputWarning, stacklevel=2)
    return Today(place).rows


def validate() -> pd.DataFrame:
    """One row for each published figure, with ours beside it."""
    return check_table(checks())


def _scenario(source: Source, area: Source | None) -> Scenario:
    document = source if isinstance(source, Mapping) else read_file(Path(source))
    if area is not None:
        document = {k: v for k, v in document.items() if k.lower() != "area"}
        document["area"] = unattended.located(area)
    return check(document)
