"""What a release offered still works. The pinned files may be added to, and never changed."""

import inspect
import json
import tomllib
from pathlib import Path

import pytest

import simcore
from dashboard.address.choices import Choices
from dashboard.address.fields import fields
from dashboard.app import create_app
from dashboard.cli.arguments import parser
from dashboard.pages.menu import PAGES
from simcore.base.checks import Check, check_table
from simcore.base.documents import from_link, read_file
from simcore.models.examples import examples, us_examples
from simcore.places.catalogue import scotland
from simcore.places.own_area import document_of, read_area
from simcore.plans.registry import check, stored_report
from tests.examples import GLASGOW, PEOPLE, scenario
from tests.simcore.uploads.layouts import LAYOUTS

HERE = Path(__file__).parent
STORED = HERE / "format-1"
SCENARIOS = sorted(STORED.glob("scenario-*.toml"))
LINKS = json.loads((STORED / "links.json").read_text(encoding="utf-8"))
SURFACE = json.loads((HERE / "surface.json").read_text(encoding="utf-8"))

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")


def within(old, new):
    """Everything in `old` is in `new`, which may have more keys."""
    if isinstance(old, dict):
        return isinstance(new, dict) and all(
            key in new and within(old[key], new[key]) for key in old
        )
    if isinstance(old, list):
        return isinstance(new, list) and len(old) == len(new) and all(map(within, old, new))
    return old == new


def as_written(path):
    return {
        k: v for k, v in tomllib.loads(path.read_text(encoding="utf-8")).items() if k != "format"
    }


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: path.stem)
def test_a_saved_scenario_opens_whole(path):
    assert within(as_written(path), check(read_file(path)).document)


@pytest.mark.parametrize("path", sorted(STORED.glob("area-*.toml")), ids=lambda path: path.stem)
def test_a_saved_area_opens_whole(path):
    assert within(as_written(path), document_of(read_area(read_file(path))))


@pytest.mark.parametrize("link", LINKS, ids=lambda link: link["page"])
def test_a_link_opens_whole(link):
    choices, problems = Choices.read(link["query"])
    assert link["page"] in PAGES
    assert problems == {}
    assert within(link["choices"], choices.values)
    opened = {
        name: [from_link(one) for one in choices[name].split(",")] for name in link["documents"]
    }
    assert within(link["documents"], opened)


def test_the_comparison_can_fail():
    assert not within({"a": [{"b": 1}]}, {"a": [{"b": 2}]})
    assert not within({"a": 1}, {"b": 1})


def signatures():
    """Each argument's position, if it has one, and its default."""
    return {
        name: {
            one.name: [
                at if one.kind == one.POSITIONAL_OR_KEYWORD else one.kind.name,
                repr(one.default),
            ]
            for at, one in enumerate(inspect.signature(value).parameters.values())
        }
        if inspect.isfunction(value := getattr(simcore, name))
        else {base.__name__: True for base in value.__mro__}
        for name in simcore.__all__
    }


def flags():
    commands = parser()._subparsers._group_actions[0].choices
    return {
        name: {
            (one.option_strings or [one.dest])[-1]: {
                "required": one.required,
                "default": one.default,
                "choices": dict.fromkeys(one.choices or [], True),
            }
            for one in command._actions
        }
        for name, command in commands.items()
    }


def columns(folder):
    (folder / "people.csv").write_bytes(LAYOUTS["long"])
    (folder / "rates.csv").write_text("Sex,Smoking\nMale,20")
    ready = [examples(model, scotland())[0][0] for model in ("lifecourse", "salt", "cvd")]
    frames = {
        "compare": simcore.compare(),
        "run cohort": simcore.run(GLASGOW),
        **{
            f"run {one['model']}": stored_report(check(one)).rows
            for one in (*ready, us_examples("dose-scaled")[0])
        },
        "scorecard": simcore.scorecard(scenario()),
        "optimise": simcore.optimise(1e5, draws=20),
        "project": simcore.project("Orkney"),
        "areas": simcore.list_areas(),
        "actions": simcore.list_actions(),
        "run plan": simcore.run({"years": 1, "draws": 20, "interventions": [{"id": "statins"}]}),
        "today": simcore.today(),
        "cvd": simcore.score_cvd(PEOPLE),
        "area": simcore.read_area(folder / "people.csv"),
        "rates": simcore.read_rates(folder / "rates.csv"),
        "validate": check_table([Check("", "", 0, 0, 0)]),
    }
    return {name: {*rows.columns, *rows.get("outcome", [])} for name, rows in frames.items()}


def names(folder):
    routes = (
        rule.rule for rule in create_app().server.url_map.iter_rules() if "GET" in rule.methods
    )
    return {
        **columns(folder),
        **{f"choice {name}": set(spec.options) for name, spec in fields().items()},
        "pages": set(PAGES),
        "routes": {one for one in routes if one.startswith(("/download", "/briefing", "/health"))},
    }


def test_every_function_and_flag_is_still_there():
    assert within(SURFACE["functions"], signatures())
    assert within(SURFACE["commands"], flags())


@pytest.mark.slow
def test_every_column_outcome_choice_and_route_is_still_there(tmp_path):
    now = names(tmp_path)
    assert {
        name: lost
        for name, old in SURFACE["names"].items()
        if (lost := set(old.split()) - now[name])
    } == {}
