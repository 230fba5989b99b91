"""The problem in plain NumPy, written apart from the Rust code so that the two can be compared."""

import numpy as np


def cost_to_go(threat, goal, wait=0.1, move=1.0, exposure=1.0):
    threat = np.asarray(threat, np.float64)
    is_open = np.isfinite(threat)
    exposed = np.where(is_open, exposure * np.where(is_open, threat, 0), np.inf)
    costs = np.full(threat.shape, np.inf)
    costs[-1][goal] = 0
    for step in range(len(threat) - 2, -1, -1):
        onward = np.pad(exposed[step + 1] + costs[step + 1], 1, constant_values=np.inf)
        moved = np.min([onward[:-2, 1:-1], onward[2:, 1:-1], onward[1:-1, :-2], onward[1:-1, 2:]], axis=0)
        costs[step] = np.minimum(moved + move, onward[1:-1, 1:-1] + wait)
        costs[step][goal] = 0
    return costs


def optimum(threat, start, goal, **prices):
    return cost_to_go(threat, goal, **prices)[0][start] if np.isfinite(threat[0][start]) else np.inf


def first_wrong_row(threat, path, start, goal):
    """None for a legal path."""
    for step, place in enumerate(map(tuple, path)):
        is_inside = step < len(threat) and all(0 <= at < size for at, size in zip(place, threat.shape[1:], strict=True))
        before = tuple(path[step - 1])
        follows = place == start if step == 0 else before != goal and np.abs(np.subtract(place, before)).sum() <= 1
        if not (is_inside and follows and np.isfinite(threat[step][place])):
            return step
    return None if tuple(path[-1]) == goal else len(path) - 1


def step_costs(threat, path, wait=0.1, move=1.0, exposure=1.0):
    path = np.asarray(path)
    met = np.asarray(threat, np.float64)[np.arange(len(path)), path[:, 0], path[:, 1]][1:]
    return np.where((path[1:] == path[:-1]).all(axis=1), wait, move) + exposure * met


def losses(threat, path, goal, **prices):
    path = np.asarray(path)
    on_the_way = cost_to_go(threat, goal, **prices)[np.arange(len(path)), path[:, 0], path[:, 1]]
    return step_costs(threat, path, **prices) + np.diff(on_the_way)


def world(seed):
    """A random array that is seldom square, with barred places, and a trip across it."""
    random = np.random.default_rng(seed)
    rows, columns = random.integers(1, [12, 45])[:: random.choice([1, -1])]
    threat = 10.0 ** random.uniform(-3, 4) * random.random((random.integers(40, 130), rows, columns)) ** 4
    threat[:, random.random((rows, columns)) < random.choice([0, 0.06])] = np.inf
    threat[random.random(threat.shape) < random.choice([0, 0.01, 0.1])] = np.nan
    start, goal = (tuple(random.integers([rows, columns]).tolist()) for _ in range(2))
    prices = {name: random.choice([0, 0.1, 1, 30]).item() for name in ("wait", "move", "exposure")}
    return threat.astype(random.choice(["f4", "f8"])), start, goal, prices


def wander(random, start, goal):
    """A path that drifts to the goal, with waits and wrong turns. It takes no notice of edges or barred places."""
    path = [start]
    while path[-1] != goal:
        away = np.subtract(goal, path[-1])
        axis = np.abs(away).argmax()
        towards = np.eye(2, dtype=int)[axis] * np.sign(away[axis])
        step = towards if random.random() < 0.8 else [(0, 0), (0, 0), (1, 0), (0, 1), (0, -1)][random.integers(5)]
        path.append(tuple(np.add(path[-1], step).tolist()))
    return np.array(path)
