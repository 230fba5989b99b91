"""Installs the package with pip, in an empty environment outside the checkout."""

import os
import subprocess
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
USE = """
import importlib.resources, lull
scene = lull.scene("storms")
assert len(lull.plan(scene.threat, **scene.trip).waits) == 2
assert all(importlib.resources.files(lull).joinpath(name).is_file() for name in ["py.typed", "_lull.pyi"])
"""


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_installs_and_plans(source, tmp_path):
    [wheel] = (ROOT / "target" / "wheels").glob("*.whl")
    address = f"git+{ROOT.as_uri()}#subdirectory=crates/python"
    venv.create(tmp_path, with_pip=True)
    programs = tmp_path / ("Scripts" if os.name == "nt" else "bin")
    # The same build, without the minutes that optimizing takes.
    quick = {"CARGO_PROFILE_PYTHON_OPT_LEVEL": "0", "CARGO_TARGET_DIR": str(ROOT / "target" / "pip")}
    for words in (
        ["python", "-m", "pip", "install", "--quiet", wheel if source == "wheel" else address],
        ["python", "-c", USE],
        ["lull", "plan", "--link", "#v=1&d=3"],
    ):
        subprocess.run([programs / words[0], *words[1:]], cwd=tmp_path, check=True, env={**os.environ, **quick})
