"""Times the Python package against NumPy, and measures its memory. `scripts/bench --python` runs it."""

import functools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import lull
import numpy as np

SHAPE = (240, 40, 120)
TIMES_TEN = (518, 86, 259)


def plume(shape, kind=np.float32):
    """Puffs of smoke that drift across the way from west to east. It is filled slice by slice, to take no other memory."""
    times, rows, columns = shape
    threat, (y, x) = np.empty(shape, kind), np.indices((rows, columns)) / rows
    for step, when in enumerate(np.linspace(0, 1, times)):
        puffs = [(0.6, 0.1 + 1.2 * when), (1.5, 1.6 - 2 * when), (2.3, -0.6 + 1.7 * when)]
        threat[step] = 0.05 + sum(30 * np.exp(-((x - a) ** 2) / 0.03 - (y - b) ** 2 / 0.3) for a, b in puffs)
    return threat


def noise(shape):
    """A threat with no structure and with barred places, where no state can be ruled out early."""
    random = np.random.default_rng(0)
    threat = 20 * random.random(shape, np.float32)
    threat[1:][random.random(threat[1:].shape) < 0.05] = np.inf
    return threat


def ends(threat):
    return (threat.shape[1] // 2, 0), (threat.shape[1] // 2, threat.shape[2] - 1)


def in_plain_numpy(threat, start, goal, wait=0.1, move=1.0):
    """The backward recurrence as one would first write it, in double precision. It finds only the cost."""
    costs = np.full(threat.shape[1:], np.inf)
    costs[goal] = 0
    for after in threat[:0:-1]:
        onward = np.pad(costs + after, 1, constant_values=np.inf)
        moved = np.minimum.reduce([onward[:-2, 1:-1], onward[2:, 1:-1], onward[1:-1, :-2], onward[1:-1, 2:]])
        costs = np.minimum(wait + onward[1:-1, 1:-1], move + moved)
        costs[goal] = 0
    return float(costs[start])


def in_tuned_numpy(threat, start, goal, wait=0.1, move=1.0):
    """The backward recurrence and its path, in the threat's own precision, with nothing allocated in the loop."""
    times, rows, columns = threat.shape
    costs = np.full((times, rows, columns), np.inf, threat.dtype)
    costs[-1][goal] = 0
    padded, moved = np.full((rows + 2, columns + 2), np.inf, threat.dtype), np.empty((rows, columns), threat.dtype)
    onward, sides = padded[1:-1, 1:-1], (padded[:-2, 1:-1], padded[2:, 1:-1], padded[1:-1, :-2], padded[1:-1, 2:])
    for step in range(times - 2, -1, -1):
        now = costs[step]
        np.add(threat[step + 1], costs[step + 1], out=onward)
        np.minimum(sides[0], sides[1], out=moved)
        np.minimum(moved, sides[2], out=moved)
        np.minimum(moved, sides[3], out=moved)
        moved += move
        np.add(onward, wait, out=now)
        np.minimum(now, moved, out=now)
        now[goal] = 0
    path = [start]
    while path[-1] != goal:
        step, (j, i) = len(path), path[-1]
        ways = [(wait, j, i), (move, j + 1, i), (move, j - 1, i), (move, j, i + 1), (move, j, i - 1)]
        inside = [(price, j, i) for price, j, i in ways if 0 <= j < rows and 0 <= i < columns]
        path.append(
            min((price + threat.item(step, j, i) + costs.item(step, j, i), (j, i)) for price, j, i in inside)[1]
        )
    return float(costs[0][start])


def race(*runs, rounds=41):
    """The median seconds of each of some functions, which take turns."""
    taken = [[] for _ in runs]
    for _ in range(rounds):
        for run, times in zip(runs, taken, strict=True):
            begun = time.perf_counter()
            run()
            times.append(time.perf_counter() - begun)
    return [statistics.median(times) for times in taken]


def resident(key):
    return 1024 * int(Path("/proc/self/status").read_text().split(key)[1].split()[0])


def print_memory(shape, wait):
    """Runs in a process of its own. Linux can be told to forget the highest memory so far."""
    threat = plume(shape)
    lull.plan(threat[:20, :9, :9].copy(), (0, 0), (8, 8))
    Path("/proc/self/clear_refs").write_text("5")
    before = resident("VmRSS:")
    lull.plan(threat, *ends(threat), wait=wait, move=wait * 10)
    print((resident("VmHWM:") - before) / threat.nbytes)


def a_class(threat, count):
    """Legal routes that each dawdle in their own way."""
    random, (start, _) = np.random.default_rng(0), ends(threat)
    steps = np.array([(0, 1)] * (threat.shape[2] - 2) + [(0, 0)] * 40 + [(1, 0), (-1, 0)] * 10)
    return [np.cumsum([start, *random.permutation(steps), (0, 1)], axis=0) for _ in range(count)]


def time_marks():
    threat = plume(SHAPE)
    paths, trip = a_class(threat, 1000), ends(threat)
    assert all(score.legal for score in lull.score_all(threat, paths, *trip))
    sweep, native, whole = race(
        lambda: lull.cost_to_go(threat, trip[1]),
        lambda: lull._lull.score(threat, paths, trip, (0.1, 1.0, 1.0)),
        lambda: lull.score_all(threat, paths, *trip),
    )
    print(f"1000 routes marked, in backward sweeps of {1e3 * sweep:.2f} ms: {native / sweep:.2f}")
    print(f"  with Python's checks of them, and its results: {whole / sweep:.2f}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        np.save("plume.npy", threat)
        os.mkdir("class")
        for number, path in enumerate(paths):
            np.savetxt(f"class/{number}.csv", path, "%d", ",", header="row,column", comments="")
        command = [sys.executable, "-m", "lull", "score", "plume.npy", "--csv"]
        one, every = race(
            *(lambda files=files: subprocess.check_output([*command, files]) for files in ("class/0.csv", "class")),
            rounds=7,
        )
        os.chdir("..")
    print(f"  `lull score`, with reading the files: {1e3 * one:.0f} ms for one route, {1e3 * every:.0f} ms for 1000")


def main():
    for name, threat in (
        ("a plume", plume(SHAPE)),
        ("the same in f64", plume(SHAPE, np.float64)),
        ("noise", noise(SHAPE)),
    ):
        runs = [functools.partial(run, threat, *ends(threat)) for run in (lull.plan, in_plain_numpy, in_tuned_numpy)]
        assert all(abs(runs[0]().cost / rival() - 1) < 1e-5 for rival in runs[1:])
        ours, plain, tuned = race(*runs)
        print(
            f"lull.plan, {name}: {1e3 * ours:.2f} ms,"
            f" {plain / ours:.1f} times as fast as plain NumPy, and {tuned / ours:.1f} times as fast as tuned NumPy"
        )
        scan, tuned = race(threat.min, runs[2])
        print(f"  the limit: one pass over the array is {tuned / scan:.0f} times as fast as tuned NumPy")
    for shape in SHAPE, TIMES_TEN:
        script = [sys.executable, __file__, *map(str, shape)]
        shares = [float(subprocess.check_output([*script, wait])) for wait in ("0.1", "0")]
        print(f"memory beyond an array of {shape}, over its size: {shares[0]:.2f}; with free steps {shares[1]:.2f}")
    time_marks()


if __name__ == "__main__":
    if sys.argv[1:]:
        print_memory(tuple(map(int, sys.argv[1:4])), float(sys.argv[4]))
    else:
        main()
