from hypothesis import strategies as st

from simcore.models.cohort.baselines import BASELINES
from simcore.models.cohort.interventions import interventions
from simcore.models.cohort.question import Question
from simcore.models.interface.reach import TARGETINGS
from simcore.places.catalogue import areas
from simcore.places.nations import SCOTTISH

any_intervention = st.sampled_from(list(interventions().values()))
any_service = st.sampled_from([item for item in interventions().values() if item.individual])
_scottish = [area for area in areas().values() if area.nation == SCOTTISH]


def _question(setting, **rest):
    area, baseline = setting
    return Question(area, baseline.in_area(area), **rest)


questions = st.builds(
    _question,
    st.tuples(st.sampled_from(_scottish), st.sampled_from(list(BASELINES.values())))
    | st.tuples(st.sampled_from(list(areas().values())), st.just(BASELINES["current"])),
    years=st.integers(1, 20),
    targeting=st.sampled_from(list(TARGETINGS.values())),
    treated=st.none() | st.integers(0, 5000) | st.integers(0, 1_000_000),
    reach_pct=st.integers(0, 100),
)
