import shutil
from dataclasses import replace

import numpy as np
import pytest

from dashboard.cli import commands
from simcore.base import cubes, inputs
from simcore.plans import registry


@pytest.fixture
def cube(tmp_path):
    made = cubes.Cube("test", 1, ("cohort",), lambda: {"area": {"x": np.arange(3.0)}}, tmp_path)
    made.write()
    return made


def test_a_fresh_cube_is_read(cube):
    assert cube.why_stale() is None
    assert cube.read("area")["x"].tolist() == [0, 1, 2]
    assert cube.read("elsewhere") is None


def test_a_stale_or_damaged_cube_is_never_read(cube):
    assert replace(cube, model_version=2).why_stale() == "the model has changed"
    assert replace(cube, input_folders=("scotland",)).why_stale() == "its inputs have changed"
    cube.path.write_bytes(cube.path.read_bytes()[:-9])
    assert cube.why_stale() == "the file is damaged"
    assert cube.read("area") is None
    cube.path.unlink()
    assert "missing" in cube.why_stale()


def test_changing_one_figure_changes_the_fingerprint_but_line_endings_do_not(tmp_path, monkeypatch):
    fingerprint, before = inputs.fingerprint.__wrapped__, inputs.fingerprint("cohort")
    monkeypatch.setattr(inputs, "DATA", shutil.copytree(inputs.DATA, tmp_path / "data"))
    path = inputs.DATA / "cohort/risk_factors.csv"
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert fingerprint("cohort") == before
    path.write_bytes(path.read_bytes().replace(b"1.43", b"1.44"))
    assert fingerprint("cohort") != before


def test_every_stored_file_is_one_that_is_rebuilt():
    assert {one.path for one in registry.cubes()} == set(cubes.FOLDER.glob("*.npz"))


def test_the_check_fails_until_the_cube_is_rebuilt(cube, command, monkeypatch):
    monkeypatch.setattr(commands, "cubes", lambda: [replace(cube, model_version=2)])
    assert command("precompute", "--check")[0] == 1
    assert command("precompute")[0] == 0
    assert command("precompute", "--check")[0] == 0
