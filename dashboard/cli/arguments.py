"""The commands and their flags. Values are checked by `simcore`, as the pages' are."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from dashboard.cli import commands
from simcore.base.settings import settings
from simcore.budget.scenario import AIMS, DEFAULT_AIM, SWITCHES
from simcore.models.cohort.baselines import BASELINES, DEFAULT_BASELINE
from simcore.models.interface.action import SETS
from simcore.models.interface.reach import TARGETINGS
from simcore.uploads.unattended import ANSWERS

AREA = "a name, id or code; councils joined by +; or an area file"


def parser() -> ArgumentParser:
    main = ArgumentParser(
        prog="healthgap",
        description="What would it prevent, would it narrow the gap, and what would it cost?",
        allow_abbrev=False,
    )
    main.add_argument("--version", action="version", version=version("healthgap"))
    subcommands = main.add_subparsers(title="commands", required=True, metavar="COMMAND")

    def add(command: Callable[[Namespace], int], prints_rows: bool = True) -> ArgumentParser:
        about = command.__doc__
        sub = subcommands.add_parser(
            command.__name__, help=about, description=about, allow_abbrev=False
        )
        sub.set_defaults(command=command)
        if prints_rows:
            sub.add_argument("--format", choices=["table", "csv", "json"], default="table")
        return sub

    serve = add(commands.serve, prints_rows=False)
    serve.add_argument(
        "--host", default="127.0.0.1", help="default: this computer only; 0.0.0.0 lets a room join"
    )
    serve.add_argument("--port", type=int, default=8050, help="default: 8050; 0 picks a free one")

    add(commands.areas)
    add(commands.actions).add_argument(
        "--area", metavar="NAME", help=f"only those offered in: {AREA}"
    )
    add(commands.today).add_argument("--area", default="Scotland", metavar="NAME", help=AREA)

    years = settings()["years"]
    compare = add(commands.compare)
    compare.add_argument("--area", default="Scotland", metavar="NAME", help=AREA)
    compare.add_argument("--baseline", default=DEFAULT_BASELINE, metavar="|".join(BASELINES))
    compare.add_argument("--years", metavar="N", help=f"{years.range}; default: {years.default:g}")
    compare.add_argument("--targeting", default="need", metavar="|".join(TARGETINGS))
    compare.add_argument("--treated", metavar="N", help="per service; default: everyone eligible")
    compare.add_argument("--reach", metavar="PCT", help="or the share of those eligible, in %%")
    compare.add_argument(
        "--intervention", action="append", default=[], metavar="ID", help="repeat for several"
    )
    compare.add_argument("--all", action="store_true", help="recent actions, as well as Triple I's")

    run = add(commands.run)
    run.add_argument("scenario", type=Path, metavar="SCENARIO.toml")
    run.add_argument("--area", metavar="NAME", help=f"in place of its own: {AREA}")
    run.add_argument("--out", type=Path, metavar="FILE.xlsx", help="also write a workbook")

    scorecard = add(commands.scorecard)
    scorecard.add_argument("scenarios", type=Path, nargs="+", metavar="SCENARIO.toml")
    scorecard.add_argument("--area", metavar="NAME", help=f"in place of their own: {AREA}")

    optimise = add(commands.optimise)
    optimise.add_argument("--budget", required=True, metavar="GBP", help="such as 2000000, or 2m")
    optimise.add_argument("--area", default="Scotland", metavar="NAME", help=AREA)
    optimise.add_argument("--years", metavar="N", help=f"{years.range}; default: {years.default:g}")
    optimise.add_argument("--baseline", metavar="|".join(BASELINES))
    optimise.add_argument("--evidence", metavar="|".join(SETS), help="the set to choose from")
    optimise.add_argument("--aim", metavar="|".join(AIMS), help=f"default: {DEFAULT_AIM}")
    for flag in ("equality-weight", "capacity"):
        label = settings()[f"{flag.replace('-', '_')}_pct"].label
        optimise.add_argument(f"--{flag}-pct", metavar="PCT", help=label.replace("%", "%%"))
    for switch, label in SWITCHES.items():
        if switch != "only_listed":
            optimise.add_argument(f"--{switch.replace('_', '-')}", action="store_true", help=label)
    for flag, key in commands.OPTION_FLAGS.items():
        optimise.add_argument(
            f"--{flag}", action="append", default=[], metavar="ID=N", help=settings()[key].label
        )
    optimise.add_argument(
        "--intervention", action="append", default=[], metavar="ID", help="offer only these"
    )
    optimise.add_argument("--out", type=Path, metavar="PLAN.toml", help="save it as a scenario")

    project = add(commands.project)
    project.add_argument(
        "--area", default="Scotland", metavar="NAME", help=f"{AREA}; England is as published"
    )
    cvd = add(commands.cvd)
    cvd.add_argument("people", type=Path, metavar="PEOPLE.csv")
    for sub in (run, scorecard, project, cvd):
        sub.add_argument("--threads", type=int, metavar="N", help="default: one for each core")

    area, rates = add(commands.area), add(commands.rates)
    for sub, unused in ((area, "measure"), (rates, "missing")):
        sub.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV or XLSX")
        for flag, about in ANSWERS.items():
            if flag in ("column", "pick"):
                sub.add_argument(f"--{flag}", action="append", metavar="HEADING=…", help=about)
            elif flag != unused and (sub, flag) != (rates, "sheet"):
                sub.add_argument(f"--{flag}", help=about)
        sub.add_argument("--out", type=Path, metavar="AREA.toml", help="save it as an area file")
    area.add_argument("--title", default="", help="what to call it")
    area.add_argument("--borrows-from", default="", metavar="NAME", help="any built-in area")
    area.add_argument(
        "--shares", default="", help="five percentages such as 40,30,10,10,10, or an area"
    )
    rates.add_argument("--area", metavar="NAME", help=f"the one to add them to: {AREA}")

    template = add(commands.template, prints_rows=False)
    template.add_argument("--area", default="Scotland", metavar="NAME", help=AREA)
    template.add_argument("--rates", action="store_true", help="its rates, and not its population")

    add(commands.validate)

    precompute = add(commands.precompute, prints_rows=False)
    precompute.add_argument("--check", action="store_true", help="only exit 1 if any is stale")
    precompute.add_argument("--stale", action="store_true", help="rebuild only those that are")
    return main
