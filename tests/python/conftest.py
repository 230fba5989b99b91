import json
import subprocess
import sys

import pytest


@pytest.fixture
def command(tmp_path):
    """Runs `lull` in the test's folder. Returns its output, parsed if it is JSON; or with `fails`, its error."""

    def run(*words, fails=False):
        done = subprocess.run(
            [sys.executable, "-m", "lull", *map(str, words)], cwd=tmp_path, capture_output=True, text=True, check=False
        )
        assert done.returncode == int(fails), done.stdout + done.stderr
        return done.stderr if fails else json.loads(done.stdout) if "--json" in words else done.stdout

    return run
