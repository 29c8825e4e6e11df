"""The area page's form."""

from dashboard.address.fields import standard_areas
from dashboard.pages.own_area.draft import TYPED, Draft
from dashboard.ui.content import Fieldset, Input, Panels
from simcore.base.axes import QUINTILES
from simcore.base.documents import to_link
from simcore.models.cohort.baselines import BASELINES, DEFAULT_BASELINE
from simcore.models.cohort.interventions import interventions
from simcore.models.cohort.risk_factors import risk_factors
from simcore.places.catalogue import (
    COUNCIL,
    ENGLAND,
    areas,
    known_area,
    of_kind,
    scotland,
)
from simcore.places.local_figures import COUNTED, STAY, measures
from simcore.places.nations import nations
from simcore.places.own_area import UNNAMED, costed
from simcore.uploads.columns import USES
from simcore.uploads.sheets.reader import MOST_BYTES
from simcore.uploads.sheets.sheet import MOST_ROWS

SOURCES = {"file": "A population file", "councils": "Councils, joined together"}
LONGEST_MENU = 3000
MOST_COLUMNS_SHOWN = 40
COUNT_HINTS = {"deaths": "At all ages.", "stays": "Inpatient and day cases, at all ages."}


def area_form(draft: Draft) -> Panels:
    return Panels(
        "area",
        [_people(draft), _figures(draft)],
        draft.errors,
        {"kept": to_link(draft.kept)},
    )


def _people(draft: Draft) -> Fieldset:
    boxes, usual_name = draft.boxes, draft.area.name if draft.area else UNNAMED
    source = "file" if draft.from_file else "councils"
    inputs = [
        Input("source", "Make it from", source, options=[("", SOURCES)]),
        Input("name", "What to call it", boxes.get("name", ""), placeholder=usual_name),
    ]
    if not draft.from_file:
        ticked = boxes.getlist("councils")
        inputs.append(
            Input("councils", "Councils", ticked, options=_councils(ticked), kind="ticks")
        )
        return Fieldset("people", "1. Who lives there", inputs=inputs)
    hint = (
        "CSV, TSV or XLSX, by sex and age, and by deprivation if you have it. Most published "
        f"tables work as they are, up to {MOST_BYTES // 10**6} MB and {MOST_ROWS:,} rows. You can "
        "also open an area file that you saved."
    )
    inputs += [
        Input("population", "Population file", "", hint, wide=True, kind="file"),
        *_questions(draft, "population"),
        *(_borrowing(draft) if "population" in draft.kept else []),
    ]
    return Fieldset("people", "1. Who lives there", "", inputs, _mapping(draft, "population"))


def _councils(ticked: list[str]) -> list[tuple[str, dict[str, str]]]:
    """Each nation's, after any other places that are ticked, such as a board that splits one."""
    others = {
        key: areas()[key] for key in ticked if key in areas() and areas()[key].kind != COUNCIL
    }
    groups = {"Other places": list(others.values())} | {
        str(n): of_kind(n, COUNCIL) for n in nations()
    }
    return [(name, {one.id: one.label for one in each}) for name, each in groups.items() if each]


def _borrowing(draft: Draft) -> list[Input]:
    boxes, places = draft.boxes, standard_areas()
    likely = known_area(str(draft.kept.get("borrows_from", ""))) or scotland()
    usual = "", {"": f"{likely.label} (suggested)"}
    if ENGLAND.id in (boxes.get("borrows_from"), boxes.get("shares_from")):  # in an older file
        places = [("", {ENGLAND.id: ENGLAND.label}), *places]
    hint = "Deaths, stays and risk factors, at each age, sex and level of deprivation."
    inputs = [
        Input(
            "borrows_from",
            "Borrow rates from",
            boxes.get("borrows_from", ""),
            hint,
            options=[usual, *places],
        )
    ]
    if draft.needs_shares:
        first = ("", {"": "The area that lends its rates", TYPED: "Five shares that I type"})
        split, hint = boxes.get("shares_from", ""), "Your file has no split by deprivation."
        inputs.append(
            Input("shares_from", "Take deprivation from", split, hint, options=[first, *places])
        )
        if split == TYPED:
            shares = [*boxes.getlist("shares"), *[""] * len(QUINTILES)][: len(QUINTILES)]
            label, hint = "Share of people in each fifth (%)", "Fifth 1 is the most deprived."
            inputs.append(Input("shares", label, shares, hint, wide=True))
    return inputs


def _figures(draft: Draft) -> Fieldset:
    def box(name: str, label: str, hint: str = "", usual: float | None = None) -> Input:
        return Input(name, label, draft.boxes.get(name, ""), hint, f"{usual:,.0f}" if usual else "")

    baseline = BASELINES[DEFAULT_BASELINE]
    usual = {key: baseline.priced(item).cost_gbp for key, item in interventions().items()}
    usual[STAY] = baseline.stay_cost
    rates = [
        box(f"rate.{key}", f"{name} in a year", COUNT_HINTS[key])
        if key in COUNTED
        else box(f"rate.{key}", f"{name} (% of adults)", f"{risk_factors()[key].definition}.")
        for key, name in measures().items()
    ]
    count = len(draft.kept["rates"])
    hint = "A survey or a table of deaths or stays, for everyone or by sex, age or deprivation."
    upload = Input(
        "rates",
        "Or read them from a file",
        f"Figures in use from a file: {count}" if count else "",
        hint,
        wide=True,
        kind="file",
    )
    costs = [
        box(f"cost.{key}", f"{label} (£)", usual=usual[key]) for key, label in costed().items()
    ]
    roads = box(
        "road_km", "Minor roads in towns (km)", "Without it, 20 mph limits have no known cost."
    )
    return Fieldset(
        "figures",
        "2. Add what you know, if you like",
        "Anything that you leave empty is borrowed.",
        folded={
            "Prevalence, deaths and hospital stays": [*rates, upload, *_questions(draft, "rates")],
            **_mapping(draft, "rates"),
            f"Local costs, in {baseline.price_year} prices": [*costs, *[roads] * draft.from_file],
        },
    )


def _questions(draft: Draft, upload: str) -> list[Input]:
    if not (reading := draft.readings.get(upload)):
        return []
    inputs = [
        Input(
            f"{upload}.{one.key}",
            one.prompt,
            one.chosen,
            options=[("", {"": "Choose one…"} | dict(one.options))]
            if len(one.options) <= LONGEST_MENU
            else (),
        )
        for one in reading.questions
    ]
    name, given = f"{upload}.missing", reading.answers.get("missing", "")
    if given or name in draft.errors:
        hint = "Or fill them in, and choose the file again."
        inputs.append(Input(name, "Count each missing figure as", given, hint, wide=True))
    return inputs


def _mapping(draft: Draft, upload: str) -> dict[str, list[Input]]:
    if not (reading := draft.readings.get(upload)) or not reading.columns:
        return {}
    inputs = [
        Input(
            f"{upload}.column {name}",
            name,
            given := reading.answers.get(f"column {name}", ""),
            options=[("", {"": "Work it out" if given else f"{USES[use]} (our guess)"} | USES)],
        )
        for name, use in list(reading.columns.items())[:MOST_COLUMNS_SHOWN]
    ]
    return {f"Correct what the {upload} file's columns were taken for": inputs}
