"""A model answer to docs/assignment.ipynb. Each function takes the place of the one that students must finish."""

import numpy as np


def cost_to_go(threat, goal, wait, move, exposure):
    costs = np.full(threat.shape, np.inf)
    costs[-1][goal] = 0
    for k in reversed(range(len(threat) - 1)):
        onward = exposure * threat[k + 1].astype(float) + costs[k + 1]
        around = np.pad(onward, 1, constant_values=np.inf)
        neighbours = [around[:-2, 1:-1], around[2:, 1:-1], around[1:-1, :-2], around[1:-1, 2:]]
        costs[k] = np.minimum(wait + onward, move + np.min(neighbours, axis=0))
        costs[k][goal] = 0
    return costs


def best_path(threat, costs, start, goal, wait, move, exposure):
    path = [start]
    while path[-1] != goal:
        k, (row, column) = len(path), path[-1]
        ways = [(row, column), (row + 1, column), (row - 1, column), (row, column + 1), (row, column - 1)]
        prices = [wait, move, move, move, move]
        inside = [
            (price + exposure * float(threat[k][to]) + costs[k][to], to)
            for price, to in zip(prices, ways, strict=True)
            if 0 <= to[0] < threat.shape[1] and 0 <= to[1] < threat.shape[2]
        ]
        path.append(min(inside)[1])
    return np.array(path)


def heuristic(threat, goal, wait, move, exposure):
    rows, columns = np.indices(threat.shape[1:])
    return (move + exposure * float(threat.min())) * (abs(rows - goal[0]) + abs(columns - goal[1]))
