from simcore.base.documents import read_file
from simcore.places.catalogue import ENGLAND, areas
from simcore.plans import stored
from simcore.plans.registry import check
from tests.examples import BMI


def test_every_area_and_both_nations_examples_are_stored():
    assert all(
        stored.PROJECTIONS.read(stored._area_key(area)) for area in (*areas().values(), ENGLAND)
    )
    for model in stored.REPORTS:
        assert all(stored.stored_report(check(one)) for one in stored.stored_examples(model))
    assert stored.stored_report(check(read_file(BMI) | {"seed": 2})) is None
