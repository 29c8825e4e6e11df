from simcore.base.documents import read_file
from simcore.models.lifecourse.model import stored_projection
from simcore.places.catalogue import ENGLAND, areas
from simcore.plans.registry import MODELS, check, stored_report
from tests.examples import BMI


def test_every_area_and_both_nations_examples_are_stored():
    assert all(stored_projection(area) for area in (*areas().values(), ENGLAND))
    for model in ("lifecourse", "salt", "sodium", "cvd"):
        assert all(stored_report(check(one)) for one in MODELS[model].examples())
    assert stored_report(check(read_file(BMI) | {"seed": 2})) is None
