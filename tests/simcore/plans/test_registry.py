from simcore.base.documents import read_file
from simcore.models.lifecourse.model import stored_projection
from simcore.places.catalogue import ENGLAND, areas, whole
from simcore.places.nations import ENGLISH, SCOTTISH
from simcore.plans.registry import MODELS, check, stored_report
from tests.examples import BMI


def test_every_scottish_area_england_and_both_nations_examples_are_stored():
    scottish = [area for area in areas().values() if area.nation == SCOTTISH]
    assert all(stored_projection(area) for area in (*scottish, whole(ENGLISH), ENGLAND))
    for model in ("lifecourse", "salt", "sodium", "cvd"):
        assert all(stored_report(check(one)) for one in MODELS[model].examples())
    assert stored_report(check(read_file(BMI) | {"seed": 2})) is None
