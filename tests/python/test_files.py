"""Arrays as NumPy and xarray really save them, through the command that the package carries."""

import contextlib
import csv
import gzip
import io
import pickle
from pathlib import Path

import lull
import model
import numpy as np
import pytest
import xarray

PLUME = (40 * np.random.default_rng(1).random((50, 5, 23)) ** 3).round()
TRIP = ["--start", "0,1", "--goal", "22,4"]
OPTIMUM = model.optimum(PLUME, (1, 0), (4, 22))
FIXTURES = Path(__file__).parents[1] / "fixtures"


def flags(start, goal, prices):
    ends = [f"--start={start[1]},{start[0]}", f"--goal={goal[1]},{goal[0]}"]
    return ends + [f"--{name}={price}" for name, price in prices.items()]


@pytest.mark.parametrize("seed", range(40))
def test_plans_and_marks_agree_with_numpy(seed, tmp_path, command):
    threat, start, goal, prices = model.world(seed)
    np.save(tmp_path / "world.npy", threat)
    trip, optimum = ["world.npy", *flags(start, goal, prices)], model.optimum(threat, start, goal, **prices)
    if np.isinf(optimum):
        assert "no route" in command("plan", *trip, fails=True)
        return
    plan = command("plan", *trip, "--json")
    assert plan["cost"] == pytest.approx(optimum, 1e-5) and plan["shape"] == list(threat.shape)
    paths = [np.array(plan["path"])[:, ::-1]] + [model.wander(np.random.default_rng(n), start, goal) for n in range(5)]
    for number, path in enumerate(paths):
        np.savetxt(tmp_path / f"{number}.csv", path, header="row column")
    marks = command("score", *trip, *(f"{number}.csv" for number in range(6)), "--json")
    for path, mark in zip(paths, marks, strict=True):
        wrong = model.first_wrong_row(threat, path, start, goal)
        if wrong is None:
            assert mark["cost"] == pytest.approx(model.step_costs(threat, path, **prices).sum(), 1e-5)
            assert mark["worst_step"] == lull.score(threat, path, start, goal, **prices).worst_step
        else:
            assert not mark["legal"] and mark["fault"].startswith(f"the row for step {wrong}, on line {wrong + 2},")


@pytest.mark.parametrize("shape", [(3000, 1, 2500), (900, 700, 3), (2, 1, 1)])
def test_an_array_may_be_of_any_shape(shape, tmp_path, command):
    threat = np.random.default_rng(2).random(shape, np.float32)
    np.save(tmp_path / "long.npy", threat)
    plan = command("plan", "long.npy", "--json")
    start, goal = (tuple(plan["path"][end][::-1]) for end in (0, -1))
    assert max(np.subtract(goal, start)) == max(shape[1:]) - 1
    assert plan["cost"] == pytest.approx(model.optimum(threat, start, goal), 1e-5)


@pytest.mark.parametrize("kind", ["<f2", ">f4", "<f8", ">f8", "i1", ">i2", "<i4", "<i8", "u1", ">u8"])
@pytest.mark.parametrize("order", "CF")
def test_any_real_type_and_order_reads_alike(kind, order, tmp_path, command):
    np.save(tmp_path / "plume.npy", PLUME.astype(kind, order))
    assert command("plan", "--table", "plume.npy", *TRIP, "--json")["cost"] == pytest.approx(OPTIMUM)


def test_archives_and_netcdf_read_alike(tmp_path, command):
    np.savez(tmp_path / "plain.npz", start=[1, 0], smoke=PLUME, note="made up")
    np.savez_compressed(tmp_path / "packed.npz", PLUME)
    np.save(tmp_path / "plume.npy", PLUME)
    (tmp_path / "plume.npy.gz").write_bytes(gzip.compress((tmp_path / "plume.npy").read_bytes()))
    with open(tmp_path / "third.npy", "wb") as file:
        np.lib.format.write_array(file, PLUME, version=(3, 0))
    named = xarray.DataArray(PLUME, dims=["time", "y", "x"], name="smoke", attrs={"units": "ppm"})
    named.to_netcdf(tmp_path / "bare.nc")
    named.transpose("y", "x", "time").to_netcdf(tmp_path / "time-last.nc", format="NETCDF3_CLASSIC")
    xarray.DataArray(PLUME).to_netcdf(tmp_path / "unnamed.nc")
    for name in "plain.npz", "packed.npz", "plume.npy.gz", "third.npy", "bare.nc", "time-last.nc", "unnamed.nc":
        assert command("plan", "--table", name, *TRIP, "--json")["cost"] == pytest.approx(OPTIMUM), name
    assert "0 to 40 ppm, used as they are" in command("plan", "--table", "bare.nc")
    assert np.array_equal(lull.scene(tmp_path / "plain.npz").threat, PLUME)


def test_one_of_several_arrays_must_be_chosen(tmp_path, command):
    np.savez(tmp_path / "both.npz", u=2 * PLUME, v=PLUME)
    assert "--value-column" in command("plan", "both.npz", fails=True)
    assert command("plan", "both.npz", "--value-column", "v", *TRIP, "--json")["cost"] == pytest.approx(OPTIMUM)


class Trap:
    def __reduce__(self):
        return open, ("sprung", "w")


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.full((3, 2, 2), Trap()), "pickled"),
        (PLUME[0], "three axes"),
        (PLUME[None], "three axes"),
        (PLUME[:1], "at least two"),
        (PLUME[:, :0], "empty"),
        (PLUME * 1j, "real numbers"),
        (PLUME.astype(str), "real numbers"),
        (np.zeros((3, 2, 2), [("smoke", "f4")]), "real numbers"),
        (np.where(PLUME == PLUME[0, 0, 1], -9, PLUME), "step 0, row 0, column 1 is -9"),
        (PLUME * 1e300, "at most 1e30"),
        (PLUME * np.nan, "every place is barred"),
    ],
)
def test_what_is_no_threat_is_refused_by_its_cause(array, cause, tmp_path, command):
    np.save(tmp_path / "odd.npy", array)
    assert cause in command("plan", "odd.npy", fails=True)
    assert not (tmp_path / "sprung").exists()


def test_a_damaged_or_huge_file_is_refused(tmp_path, command):
    np.save(tmp_path / "plume.npy", PLUME)
    whole = (tmp_path / "plume.npy").read_bytes()
    for contents, cause in [
        (whole[:-1], "cut off"),
        (whole[:40], "cut off"),
        (whole.replace(b"(50, 5, 23), }      ", b"(5000000, 5, 23), } "), "100 million"),
        (pickle.dumps(PLUME), "pickle"),
    ]:
        (tmp_path / "odd.npy").write_bytes(contents)
        assert cause in command("plan", "odd.npy", fails=True)


def test_what_an_array_cannot_take_is_refused(tmp_path, command):
    np.save(tmp_path / "plume.npy", PLUME)
    for words, cause in [
        (["--grid", "64"], "must stay 23"),
        (["--speed", "2"], "must stay 1"),
        (["--floor", "0.1"], "used as they are"),
        (["--scale", "0,5"], "--scale"),
        (["--planner", "any-heading"], "between grid points"),
        (["--start", "4,22"], "look swapped"),
        (["--svg", "plume.npy"], "would write over"),
    ]:
        assert cause in command("plan", "plume.npy", *words, fails=True)


def test_a_limit_a_deadline_and_a_point_to_pass_hold_on_an_array(tmp_path, command):
    threat, limit = PLUME.copy(), 6
    threat[0] = 0
    np.save(tmp_path / "plume.npy", threat)
    plan = command("plan", "plume.npy", *TRIP, "--limit", limit, "--arrive-by", "40", "--exposure", "0.01", "--json")
    closed = np.where(threat > limit, np.inf, threat)[:41]
    assert plan["cost"] == pytest.approx(model.optimum(closed, (1, 0), (4, 22), exposure=0.01))
    assert [11, 0] in command("plan", "plume.npy", *TRIP, "--via", "11,0", "--json")["path"]


@pytest.mark.parametrize("name", ["storms", "three-peaks", "paper", "gate"])
def test_a_scene_is_the_one_that_its_link_shows(name, command):
    scene = lull.scene(name, seed=3)
    for planner in "optimal", "keep-moving", "no-wait":
        link = f"https://example.org/#v=1&scene={name}&seed=3"
        if name != "gate" or planner == "optimal":
            linked = command("plan", "--link", link, "--planner", planner, "--json")
            assert lull.plan(scene.threat, **scene.trip, planner=planner).cost == pytest.approx(linked["cost"], 1e-5)


def test_a_scene_may_be_a_scenario_file_or_a_forecast(command):
    for file in FIXTURES / "barriers-v1.json", FIXTURES / "command-line-v1" / "rain.csv":
        with pytest.warns(match="meant for any heading") if file.suffix == ".json" else contextlib.nullcontext():
            scene = lull.scene(file)
        words = [file] if file.suffix == ".json" else ["--table", file]
        planned = command("plan", *words, "--planner", "optimal", "--json")
        assert lull.plan(scene.threat, **scene.trip).cost == pytest.approx(planned["cost"], 1e-5)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("truck", "roads"),
        ("tide", "has a flow"),
        ("strom", "one of the scenes"),
        ("#v=1&via=0_5", "points to pass"),
        ("#v=9", "newer"),
        (3, "name"),
    ],
)
def test_a_scene_that_cannot_be_an_array_says_why(source, cause):
    with pytest.raises(ValueError, match=cause):
        lull.scene(source)


def test_a_file_s_name_stays_text_in_the_marks(tmp_path, command):
    names = ["=SUM(1).csv", "+1,2.csv", "@home.csv"]
    for name in names:
        (tmp_path / name).write_text("i,j\n=1+1,0\n")
    rows = list(csv.DictReader(io.StringIO(command("score", "--link", "v=1&d=3", *names, "--csv"))))
    assert [row["file"] for row in rows] == [f"'{name}" for name in names]
