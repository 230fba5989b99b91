import doctest
import pickle
import sys
import threading
import tracemalloc
from xml.etree import ElementTree

import lull
import model
import numpy as np
import pytest
import xarray

RAMP = np.arange(20 * 3 * 9).reshape(20, 3, 9) * 7 % 11
TRIP = {"start": (0, 0), "goal": (2, 8)}


@pytest.mark.parametrize("seed", range(150))
def test_costs_agree_with_numpy(seed):
    threat, start, goal, prices = model.world(seed)
    np.testing.assert_allclose(lull.cost_to_go(threat, goal, **prices), model.cost_to_go(threat, goal, **prices), 1e-5)
    optimum = model.optimum(threat, start, goal, **prices)
    for planner in "optimal", "dijkstra", "astar":
        if np.isinf(optimum):
            with pytest.raises(lull.NoRoute):
                lull.plan(threat, start, goal, planner=planner, **prices)
        else:
            plan = lull.plan(threat, start, goal, planner=planner, **prices)
            assert model.first_wrong_row(threat, plan.path, start, goal) is None
            assert [plan.cost, model.step_costs(threat, plan.path, **prices).sum()] == pytest.approx(
                [optimum] * 2, 1e-5
            )


@pytest.mark.parametrize("seed", range(60))
def test_marks_agree_with_numpy(seed):
    threat, start, goal, prices = model.world(seed)
    random, optimum = np.random.default_rng(seed), model.optimum(threat, start, goal, **prices)
    paths = [model.wander(random, start, goal) for _ in range(12)]
    paths += [paths[0] + 1, np.vstack([paths[1], goal]), paths[2][::2], paths[3][: max(1, len(paths[3]) - 1)]]
    for path, score in zip(paths, lull.score_all(threat, paths, start, goal, **prices), strict=True):
        wrong = model.first_wrong_row(threat, path, start, goal)
        assert score.legal == (wrong is None)
        if wrong is not None:
            assert score.fault.startswith(f"path[{wrong}]") and score.cost is None
            continue
        cost, losses = model.step_costs(threat, path, **prices).sum(), model.losses(threat, path, goal, **prices)
        assert score.cost == pytest.approx(cost, 1e-5)
        if optimum > 0:
            assert 1 + score.gap / 100 == pytest.approx(cost / optimum, 1e-5)
        lost = 0 if score.worst_step is None else losses[score.worst_step]
        assert lost == pytest.approx(losses.max(initial=0), abs=1e-5 * cost)


def test_the_planners_that_never_wait_do_not():
    scene = lull.scene("#v=1&d=4")
    names = ["optimal", "pruned-any", "pruned", "keep-moving", "no-wait"]
    plans = [lull.plan(scene.threat, **scene.trip, planner=name) for name in names]
    assert plans[0].waits and not plans[3].waits and not plans[4].waits


def test_waits_are_the_stretches_of_standing_still():
    threat = np.zeros((9, 1, 4))
    threat[:3, 0, 1] = threat[:6, 0, 2] = np.inf
    threat[:, 0, 0] = 0.5
    plan = lull.plan(threat, (0, 0), (0, 3))
    assert plan.waits == [(0, 2, (0, 0)), (3, 2, (0, 1))] and plan.path.shape == (8, 2)


@pytest.mark.parametrize(
    "form",
    [
        *(lambda array, kind=kind: array.astype(kind) for kind in ["f2", ">f4", ">f8", "g", "i1", "u2", "i8", "u8"]),
        np.asfortranarray,
        np.ndarray.tolist,
        lambda array: np.repeat(array.astype("f4"), 2, axis=2)[:, :, ::2],
        lambda array: array[::-1].astype("f4")[::-1],
        lambda array: np.frombuffer(b"\0" + array.astype("f4").tobytes(), "f4", offset=1).reshape(array.shape),
        lambda array: xarray.DataArray(array, dims=["time", "y", "x"]),
        lambda array: xarray.DataArray(array, dims=["time", "y", "x"]).transpose("y", "x", "time"),
        xarray.DataArray,
    ],
)
def test_any_real_type_and_layout_gives_the_same_plan(form):
    assert lull.plan(form(RAMP), **TRIP).cost == pytest.approx(model.optimum(RAMP, **TRIP))


def test_a_mask_bars_its_places():
    mask = np.zeros(RAMP.shape, bool)
    mask[:8, :, 2] = True
    barred = np.where(mask, np.inf, RAMP)
    assert lull.plan(np.ma.masked_array(RAMP, mask), **TRIP).cost == pytest.approx(model.optimum(barred, **TRIP))
    assert model.optimum(barred, **TRIP) > model.optimum(RAMP, **TRIP)


@pytest.mark.parametrize("kind", ["f4", "f8"])
def test_a_contiguous_array_is_not_copied(kind):
    threat = np.ones((200, 50, 50), kind)
    threat.flags.writeable = False
    tracemalloc.start()
    lull.plan(threat, **TRIP)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < threat.nbytes / 10


def test_other_threads_run_while_it_plans():
    # With so long an interval Python never switches threads by itself, so this one goes on only if the lock is let go.
    threat, seen = np.random.default_rng(0).random((300, 70, 70), np.float32), []
    is_inside = threading.Event()

    def search():
        is_inside.set()
        lull._lull.plan(threat, ((0, 0), (69, 69)), (0.0, 0.0, 1.0), "dijkstra")
        seen.append("done")

    usual = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread = threading.Thread(target=search)
        thread.start()
        is_inside.wait()
        seen.append("watching")
        thread.join()
    finally:
        sys.setswitchinterval(usual)
    assert seen == ["watching", "done"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"threat": RAMP - 1}, r"\[0, 0, 0\] is negative"),
        ({"threat": np.where(RAMP == 7, -np.inf, RAMP)}, r"\[0, 0, 1\] is negative"),
        ({"threat": RAMP[0]}, "three axes"),
        ({"threat": RAMP[:0]}, "three axes"),
        ({"threat": RAMP * 1j}, "real numbers"),
        ({"threat": RAMP.astype(object)}, "real numbers"),
        ({"threat": None}, "real numbers"),
        ({"threat": xarray.Dataset({"smoke": xarray.DataArray(RAMP)})}, "array of numbers"),
        ({"threat": RAMP * 1e40}, "another unit"),
        ({"threat": RAMP * 1e-60}, "another unit"),
        ({"threat": np.broadcast_to(np.float32(1), (1001, 1000, 100))}, "100 million"),
        ({"start": (8, 2)}, "row from 0 to 2"),
        ({"start": (-1, 0)}, "row from 0 to 2"),
        ({"goal": (0.5, 1)}, "goal must be"),
        ({"goal": 3}, "goal must be"),
        ({"wait": -1}, "wait must be"),
        ({"move": np.nan}, "move must be"),
        ({"exposure": "1"}, "exposure must be"),
        ({"planner": "any-heading"}, "one of optimal, dijkstra"),
    ],
)
def test_bad_input_is_a_value_error_that_names_the_cause(change, cause):
    with pytest.raises(ValueError, match=cause):
        lull.plan(**{"threat": RAMP, **TRIP, **change})


def test_no_route_says_why():
    with pytest.raises(lull.NoRoute, match="10 moves from the start, and the threat ends at step 4"):
        lull.plan(RAMP[:5], **TRIP)
    with pytest.raises(lull.NoRoute, match="barred at step 0"):
        lull.plan(np.where(RAMP == 0, np.nan, RAMP), **TRIP)


def test_a_heuristic_is_held_against_the_true_cost_to_go():
    threat = np.where(RAMP == 3, np.inf, RAMP)
    truth = model.cost_to_go(threat, TRIP["goal"])
    moves = np.abs(np.indices(threat.shape[1:]) - np.reshape(TRIP["goal"], (2, 1, 1))).sum(axis=0)
    assert lull.check_heuristic(threat, "move * manhattan", **TRIP) == lull.check_heuristic(threat, moves, **TRIP)
    check = lull.check_heuristic(threat, "4.5 * (dx + dy)", **TRIP)
    excess = np.where(np.isfinite(threat), 4.5 * moves - truth, -np.inf)
    assert check.overestimates == (excess > 1e-9).sum() > 0 and excess[check.worst] == pytest.approx(excess.max())
    papers = lull.check_heuristic(threat, "move * straight", **TRIP)
    assert papers.expanded == lull.plan(threat, **TRIP, planner="astar").expanded
    with pytest.raises(ValueError, match="there is no “__import__”"):
        lull.check_heuristic(threat, "__import__(os)", **TRIP)


def test_scenes_and_results_pickle_and_a_plan_stays_small():
    scene = lull.scene("gate")
    plan = lull.plan(scene.threat, **scene.trip)
    score = lull.score(scene.threat, plan.path, **scene.trip)
    same_scene, same_plan, same_score, error = pickle.loads(pickle.dumps([scene, plan, score, lull.NoRoute("why")]))
    assert np.array_equal(same_scene.threat, scene.threat) and same_scene.trip == scene.trip
    assert (same_plan.cost, same_plan.waits, same_plan._repr_svg_()) == (plan.cost, plan.waits, plan._repr_svg_())
    assert same_score == score and isinstance(error, lull.NoRoute)
    assert len(pickle.dumps(plan)) < scene.threat.nbytes / 10


def test_a_figure_is_sound_xml_and_keeps_its_label_as_text():
    label = "<script>alert(1)</script> & co"
    strip, single = (lull.draw(RAMP, [(0, 0), (-3, 50)], step, label) for step in (None, 7))
    for figure, count in (strip, 4), (single, 1):
        tree = ElementTree.fromstring(figure.svg)
        assert len(tree.findall(".//{*}image")) == count and not tree.findall(".//{*}script")
        assert label in [text.text for text in tree.findall(".//{*}text")]


def test_the_package_s_own_example_runs():
    assert doctest.testmod(lull) == (0, 3)
