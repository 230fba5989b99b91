"""Runs the assignment, and the manual's Python, as they stand in docs/."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import assignment_answer
import pytest

DOCS = Path(__file__).parents[2] / "docs"
CELLS = json.loads((DOCS / "assignment.ipynb").read_text(encoding="utf-8"))["cells"]


def run_notebook(answers):
    names = {}
    for cell in CELLS:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)  # noqa: S102 (the cells are the project's own)
            names.update({name: answer for name, answer in answers.items() if name in names})


def model_answers():
    return {name: getattr(assignment_answer, name) for name in ("cost_to_go", "best_path", "heuristic")}


def test_the_model_answer_passes_and_the_one_command_marks_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_notebook(model_answers())
    (tmp_path / "handed-in").mkdir()
    shutil.copy("my-route.csv", "handed-in/model.csv")
    Path("handed-in/short.csv").write_text("".join(Path("my-route.csv").read_text().splitlines(True)[:-1]))
    [line] = re.findall(
        r"^    (lull score .*handed-in.*marks.csv)", (DOCS / "homework.md").read_text(encoding="utf-8"), re.MULTILINE
    )
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    subprocess.run(line, shell=True, check=True, env={**os.environ, "PATH": path})
    with open("marks.csv", encoding="utf-8") as file:
        assert [(row["legal"], row["gap"]) for row in csv.DictReader(file)] == [("true", "0"), ("false", "")]


@pytest.mark.parametrize("unfinished", model_answers())
def test_each_check_fails_until_its_task_is_done(unfinished, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(AssertionError):
        run_notebook({name: answer for name, answer in model_answers().items() if name != unfinished})


@pytest.mark.parametrize(("page", "word"), [("python.md", "joblib"), ("method.md", "assert")])
def test_the_manual_s_examples_run(page, word, tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)
    assert any(word in block for block in blocks)
    (tmp_path / "examples.py").write_text("\n".join(blocks), encoding="utf-8")
    subprocess.run([sys.executable, "examples.py"], cwd=tmp_path, check=True)
