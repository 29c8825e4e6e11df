from hypothesis import strategies as st

from simcore.models.cohort.baselines import BASELINES
from simcore.models.cohort.interventions import interventions
from simcore.models.cohort.question import Question
from simcore.models.cohort.targeting import TARGETINGS
from simcore.places.catalogue import areas

any_intervention = st.sampled_from(list(interventions().values()))
any_service = st.sampled_from([item for item in interventions().values() if item.individual])
questions = st.builds(
    Question,
    area=st.sampled_from(list(areas().values())),
    baseline=st.sampled_from(list(BASELINES.values())),
    years=st.integers(1, 20),
    targeting=st.sampled_from(list(TARGETINGS.values())),
    treated=st.none() | st.integers(0, 5000) | st.integers(0, 1_000_000),
    reach_pct=st.integers(0, 100),
)
