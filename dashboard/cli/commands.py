"""What each command does. Its docstring is its help, and it returns the exit status."""

import sys
from argparse import Namespace

import pandas as pd

import simcore
from dashboard.cli import printing, summaries
from simcore.actions.catalogue import find_action
from simcore.api import best_plan, report_on, scorecards
from simcore.base.checks import unexplained
from simcore.base.documents import write_file
from simcore.models.interface import Effort
from simcore.places.own_area import area_of
from simcore.plans.registry import cubes
from simcore.uploads.areas import population_template, rates_template
from simcore.uploads.unattended import ANSWERS, located

OPTION_FLAGS = {
    "capacity": "capacity",
    "min": "min_spend_gbp",
    "max": "max_spend_gbp",
    "present": "present_spend_gbp",
}
BUDGET_FLAGS = (
    *("years", "baseline", "evidence", "aim", "equality_weight_pct", "capacity_pct"),
    *("never_widen", "national", "spend_revenue"),
)


def serve(arguments: Namespace) -> int:
    """Serve the dashboard, to open in a browser."""
    from dashboard.cli import server  # Dash is slow to import, and no other command needs it

    server.serve(arguments.host, arguments.port)
    return 0


def compare(arguments: Namespace) -> int:
    """Compare interventions for one area."""
    rows = simcore.compare(
        arguments.area,
        baseline=arguments.baseline,
        years=arguments.years,
        targeting=arguments.targeting,
        treated=arguments.treated,
        reach_pct=arguments.reach,
        interventions=arguments.intervention,
        all_actions=arguments.all,
    )
    printing.show(rows, arguments.format, summaries.results)
    return 0


def run(arguments: Namespace) -> int:
    """Run a scenario file."""
    if arguments.out and arguments.out.suffix.lower() != ".xlsx":
        raise simcore.InputError("--out must name an .xlsx file. For CSV, use --format csv.")
    effort = Effort(arguments.threads, in_full=bool(arguments.out))
    report = report_on(arguments.scenario, arguments.area, effort)
    if arguments.out:
        from dashboard.exports.workbook_contents import scenario_workbook  # it brings in every page

        try:
            arguments.out.write_bytes(scenario_workbook(report))
        except OSError as error:
            raise simcore.InputError(f"Cannot write {arguments.out}: {error.strerror}.") from None
    printing.show(report.rows, arguments.format, lambda _: summaries.scenario(report))
    return 0


def scorecard(arguments: Namespace) -> int:
    """Set scenario files side by side, in the same units, whichever British model runs each."""
    plans = scorecards(arguments.scenarios, arguments.area, arguments.threads)
    rows = pd.DataFrame(plan.row for plan in plans)
    printing.show(rows, arguments.format, lambda _: summaries.scorecards(plans))
    return 0


def optimise(arguments: Namespace) -> int:
    """Find the best way to spend a budget."""
    offered = [find_action(one).id for one in arguments.intervention]
    options = {key: {"id": key} for key in offered}
    for flag, setting in OPTION_FLAGS.items():
        for given in getattr(arguments, flag):
            name, _, amount = given.partition("=")
            if not amount:
                raise simcore.InputError(f"Write --{flag} as ID=N, such as pedometer=5000.")
            key = find_action(name).id
            options.setdefault(key, {"id": key})[setting] = amount
            if offered and key not in offered:
                options[key]["max_spend_gbp"] = "0"
    document = {key: getattr(arguments, key) or None for key in BUDGET_FLAGS} | {
        "budget_gbp": arguments.budget,
        "options": list(options.values()),
        "only_listed": bool(offered) or None,
    }
    report = best_plan(document, arguments.area)
    if arguments.out:
        write_file(arguments.out, report.findings["plan"])
    printing.show(report.findings["allocation"], arguments.format, lambda _: summaries.plan(report))
    return 0


def areas(arguments: Namespace) -> int:
    """List the built-in places."""
    printing.show(simcore.list_areas(), arguments.format, summaries.places)
    return 0


def actions(arguments: Namespace) -> int:
    """List the services and policies that can be compared, or put in a plan."""
    printing.show(simcore.list_actions(arguments.area), arguments.format, summaries.actions)
    return 0


def today(arguments: Namespace) -> int:
    """Show a place's life expectancy and early deaths now, by sex and deprivation."""
    printing.show(simcore.today(arguments.area), arguments.format, summaries.today)
    return 0


def project(arguments: Namespace) -> int:
    """Project an area's illness and deaths, with no action."""
    rows = simcore.project(arguments.area, threads=arguments.threads)
    printing.show(rows, arguments.format, summaries.projection)
    return 0


def cvd(arguments: Namespace) -> int:
    """Score a list of people for life expectancy, heart disease and stroke."""
    rows = simcore.score_cvd(arguments.people, threads=arguments.threads)
    printing.show(rows, arguments.format, summaries.people)
    return 0


def area(arguments: Namespace) -> int:
    """Read a population file, and make an area of it."""
    rows = simcore.read_area(
        arguments.file,
        answers=_answers(arguments),
        title=arguments.title,
        borrows_from=arguments.borrows_from,
        shares=arguments.shares,
        out=arguments.out,
    )
    printing.show(rows, arguments.format, summaries.population)
    return 0


def rates(arguments: Namespace) -> int:
    """Read local prevalence, deaths or stays, and add them to an area."""
    rows = simcore.read_rates(
        arguments.file, answers=_answers(arguments), area=arguments.area, out=arguments.out
    )
    printing.show(rows, arguments.format, summaries.rates)
    return 0


def template(arguments: Namespace) -> int:
    """Print an area's population or rates as CSV, to change and read back."""
    make = rates_template if arguments.rates else population_template
    printing.as_csv(make(area_of(located(arguments.area))))
    return 0


def _answers(arguments: Namespace) -> dict[str, object]:
    given = {flag: getattr(arguments, flag.replace("-", "_"), None) for flag in ANSWERS}
    return {
        flag: dict(one.rpartition("=")[::2] for one in value) if isinstance(value, list) else value
        for flag, value in given.items()
    }


def validate(arguments: Namespace) -> int:
    """Set our figures beside the published ones; exit 1 on an unexplained miss."""
    checks = simcore.validate()
    printing.show(checks, arguments.format, summaries.checks)
    return 0 if unexplained(checks).empty else 1


def precompute(arguments: Namespace) -> int:
    """Rebuild the stored results that make standard choices instant."""
    stale = False
    for cube in cubes():
        if not arguments.check and (cube.why_stale() or not arguments.stale):
            print(f"Building {cube.path.name}…", file=sys.stderr)
            cube.write()
        why = cube.why_stale()
        stale = stale or why is not None
        verdict = f"stale, as {why}. Run `healthgap precompute`" if why else "up to date"
        print(f"{cube.path.name} is {verdict}.", file=sys.stderr)
    return int(stale)
