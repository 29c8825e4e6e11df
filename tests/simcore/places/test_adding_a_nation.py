"""A nation is only tables: here, Scotland's again under other names and codes."""

import io
import os
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest

import simcore
from simcore.base.inputs import DATA

pytestmark = pytest.mark.filterwarnings("ignore::simcore.InputWarning")

CHOSEN = ["smoking-cessation", "alcohol-brief-intervention", "20mph-limits", "living-wage"]
SCRIPT = f"""
import simcore
from simcore.models.lifecourse.baseline import Premises, baseline
from simcore.places.catalogue import find_area
from simcore.profiles.gap import Gap
from simcore.profiles.today import Standing, Today

assert simcore.list_areas()["nation"].value_counts()["Albany"] == 84
assert find_area("Glasgow").id == "council:glasgow-city"
area = find_area("New Glasgow City")
assert (str(area.nation), area.councils) == ("Albany", ("A12000049",))
assert Standing.of(area).rank == Standing.of(find_area("Glasgow")).rank
assert (Gap(Today(area)).by_cause.sum(axis=1) > 0).all()
assert baseline(Premises(area, 2024)).place.area == area
for rows in (simcore.today(area.id), simcore.compare(area.id, interventions={CHOSEN})):
    print(rows.to_csv(), end="---")
"""


def add_albany(data):
    folder = data / "nations" / "albany"
    for path in shutil.copytree(data / "nations" / "scotland", folder).rglob("*.csv"):
        text = re.sub(r"\bS(\d{8})\b", r"A\1", path.read_text(encoding="utf-8"))
        path.write_text(text, encoding="utf-8")
    facts = pd.read_csv(folder / "nation.csv", index_col="name")
    facts.loc[["name", "id", "order"], "value"] = ["Albany", "albany", "3"]
    facts.to_csv(folder / "nation.csv")
    places = pd.read_csv(folder / "places.csv")
    places.assign(name="New " + places["name"]).to_csv(folder / "places.csv", index=False)
    with (data / "sources.toml").open("a", encoding="utf-8") as sources:
        for path in folder.rglob("*.csv"):
            sources.write(
                f'\n["{path.relative_to(data).as_posix()}"]\n'
                'title = "A copy"\nbasis = "assumed"\nyear = "2024"\nsource = "Scotland"\n'
            )


@pytest.mark.slow
def test_a_copy_of_scotlands_tables_gives_scotlands_results(tmp_path):
    package = shutil.copytree(DATA.parent, tmp_path / "simcore")
    add_albany(package / "data")
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    expected = simcore.today("Glasgow"), simcore.compare("Glasgow", interventions=CHOSEN)
    for printed, scottish in zip(done.stdout.split("---")[:-1], expected, strict=True):
        numbers = scottish.select_dtypes("number")
        ours = pd.read_csv(io.StringIO(printed))[numbers.columns]
        # Glasgow's are from the cube, which has single precision.
        pd.testing.assert_frame_equal(ours, numbers, rtol=1e-3, check_dtype=False)
