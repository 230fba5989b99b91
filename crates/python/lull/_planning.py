"""The cheapest route across an array, and the cost to go."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _lull
from ._arrays import Place, Threat, as_ends, as_place, as_prices, as_threat
from ._figures import Figure, figure_of


class NoRoute(Exception):
    """The trip cannot be made: the barred places, or too few steps, leave no way to the goal."""


class Wait(NamedTuple):
    """One stretch of standing still."""

    step: int
    """The step at which it begins."""
    steps: int
    """How many steps it lasts."""
    place: tuple[int, int]
    """Its row and its column."""


@dataclass(frozen=True, eq=False)
class Plan:
    """A route and its cost. A notebook shows it as a picture of four moments."""

    cost: float
    """The sum of its steps' costs."""
    path: NDArray[np.int64] = field(repr=False)
    """The (row, column) at each step, from the start to the goal. Its shape is (steps + 1, 2)."""
    planner: str
    """The planner that found it."""
    expanded: int | None
    """How many states a search expanded. A sweep has none."""
    figure: Figure = field(repr=False)
    """Its picture."""

    @property
    def waits(self) -> list[Wait]:
        """Each stretch of standing still, in order."""
        stands = (self.path[1:] == self.path[:-1]).all(axis=1)
        changes = np.flatnonzero(np.diff(stands, prepend=False, append=False)).tolist()
        return [
            Wait(first, last - first, (int(self.path[first, 0]), int(self.path[first, 1])))
            for first, last in zip(changes[::2], changes[1::2], strict=True)
        ]

    def _repr_svg_(self) -> str:
        return self.figure.svg


def no_route(threat: Threat, ends: tuple[tuple[int, int], tuple[int, int]], planner: str = "optimal") -> NoRoute:
    (start, goal), last = ends, len(threat) - 1
    moves = abs(start[0] - goal[0]) + abs(start[1] - goal[1])
    if not np.isfinite(threat[0][start]):
        return NoRoute(f"the start, {start}, is barred at step 0")
    if moves > last:
        return NoRoute(f"the goal is {moves} moves from the start, and the threat ends at step {last}")
    if planner in ("optimal", "dijkstra", "astar"):
        return NoRoute(f"the barred places leave no way from {start} to {goal} by step {last}")
    return NoRoute(f'"{planner}" has found no way from {start} to {goal} by step {last}: try "optimal"')


def plan(
    threat: ArrayLike,
    start: Place,
    goal: Place,
    wait: float = 0.1,
    move: float = 1.0,
    exposure: float = 1.0,
    planner: str = "optimal",
) -> Plan:
    """Finds the cheapest route from `start` to `goal`, each a (row, column).

    Args:
        threat: ``threat[step, row, column]``, of any real type and layout, or an xarray. Infinity, NaN or a mask bars
            a place at a step. An array of float32 or float64 in C order is not copied.
        wait: The price of standing still for one step.
        move: The price of moving to a neighbour.
        exposure: The price of each unit of threat where a step ends.
        planner: "optimal", "dijkstra" and "astar" find the optimum, to a relative 1e-5. "keep-moving" finds the best
            route with no wait. "pruned", "pruned-any" and "no-wait" are the short cuts of Cooper and Cowlagi (2018).

    Raises:
        ValueError: If an argument cannot be used, such as a threat with a negative value.
        NoRoute: If the planner finds no way.
    """
    values = as_threat(threat)
    ends = as_ends(start, goal, values)
    found = _lull.plan(values, ends, as_prices(wait, move, exposure), str(planner))
    if found is None:
        raise no_route(values, ends, planner)
    cost, places, expanded = found
    path = places.reshape(-1, 2)
    return Plan(cost, path, planner, expanded, figure_of(values, path, f"{planner}, which costs {cost:.6g}"))


def cost_to_go(
    threat: ArrayLike, goal: Place, wait: float = 0.1, move: float = 1.0, exposure: float = 1.0
) -> NDArray[np.float64]:
    """What the rest of the trip costs at best, from each place at each step. The result has the threat's shape.

    It is 0 at the goal, and infinite where the goal is out of reach. A step pays only for where it ends, so a place
    that is barred at a step has the cost of going on from it. The arguments are those of `plan`.
    """
    values = as_threat(threat)
    return _lull.cost_to_go(values, as_place("goal", goal, values), as_prices(wait, move, exposure)).reshape(
        values.shape
    )
