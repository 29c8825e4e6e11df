"""The models, and how a scenario of any of them is checked and run."""

from simcore.actions.model import PLAN
from simcore.base.checks import Check
from simcore.base.cubes import Cube
from simcore.base.reader import Reader, ScenarioError
from simcore.budget.model import BUDGET
from simcore.models.cohort.model import COHORT
from simcore.models.cvd.model import HEART
from simcore.models.interface import Effort, Findings, Model, Report, Scenario
from simcore.models.lifecourse.model import LIFECOURSE, SALT
from simcore.models.sodium.model import SODIUM
from simcore.plans import opinions
from simcore.profiles import validation as profiles

MODELS: dict[str, Model] = {
    one.id: one for one in (COHORT, PLAN, LIFECOURSE, SALT, SODIUM, HEART, BUDGET)
}
DEFAULT_MODEL = COHORT


def model_of(document: object) -> Model:
    """The one that a document names or implies, or that its actions need.

    Raises a `ScenarioError` if there is none.
    """
    top = Reader(document)
    top.check_format()
    named = top.choice("model", MODELS, "model")
    if "model" in top and not named:
        raise ScenarioError(top.problems)
    implied = (one.id for one in MODELS.values() if one.implied_by and one.implied_by in top)
    family = MODELS[named or next(implied, DEFAULT_MODEL.id)].family
    extending = (one for one in MODELS.values() if one.extends == family and one.claims(document))
    return next(extending, MODELS[family])


def check(document: object) -> Scenario:
    """Raises a `ScenarioError` that lists everything wrong with the document."""
    return model_of(document).read(document)


def build_report(scenario: Scenario, effort: Effort | None = None) -> Report[Scenario]:
    """Run the model, whether or not a cube has the answer."""
    return report_from(scenario, MODELS[scenario.model].work_out(scenario, effort or Effort()))


def stored_report(scenario: Scenario) -> Report[Scenario] | None:
    """A ready example's report, from its cube."""
    findings = MODELS[scenario.model].stored(scenario)
    return report_from(scenario, findings) if findings else None


def report_from(scenario: Scenario, findings: Findings) -> Report[Scenario]:
    """The report of a scenario that has been run."""
    return MODELS[scenario.model].report(scenario, findings, opinions.second_opinions)


def cubes() -> list[Cube]:
    """Every file of stored results."""
    return [*(cube for model in MODELS.values() for cube in model.cubes), opinions.CUBE]


def checks(stored: bool = False) -> list[Check]:
    """Every comparison with a published figure: worked out afresh, or from the cubes."""
    own = (model.stored_checks() if stored else model.checks() for model in MODELS.values())
    across = opinions.checks(opinions.stored() if stored else opinions.work_out())
    return [*(check for each in own for check in each), *across, *profiles.checks()]
