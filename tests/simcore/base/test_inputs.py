import subprocess
import sys

import pytest

from simcore import InputError
from simcore.base.inputs import BASES, DATA, sources, table
from simcore.base.settings import settings


def test_every_table_has_a_source_a_year_and_a_basis():
    assert set(sources()) == {path.relative_to(DATA).as_posix() for path in DATA.rglob("*.csv")}
    for path, source in sources().items():
        assert source.source
        assert source.year
        if source.basis == "by row":
            assert table(path)["basis"].isin(BASES).all()
            assert table(path)["source"].notna().all()
        else:
            assert source.basis in BASES


@pytest.mark.parametrize(
    ("text", "number"), [("1,000", 1000), (" 250 ", 250), ("1e3", 1000), ("12.0", 12)]
)
def test_numbers_are_read_as_people_type_them(text, number):
    assert settings()["treated"].check(text) == number


@pytest.mark.parametrize(
    "value",
    ["1,5", "ten", "", "nan", "inf", "-1", "1.5", True, None, [], 10**400, float("nan")],
    ids=lambda v: str(v)[:9],
)
def test_anything_else_is_refused_with_the_range(value):
    with pytest.raises(InputError, match="whole number from 0 to 100,000,000"):
        settings()["treated"].check(value)


@pytest.mark.slow
def test_the_models_need_no_front_end_and_a_look_up_needs_no_numba():
    script = (
        "import sys, simcore; simcore.compare(); assert 'numba' not in sys.modules;"
        "simcore.run({'changes': [], 'years': 1, 'draws': 20});"
        "assert not {'dash', 'dashboard', 'flask', 'plotly'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
