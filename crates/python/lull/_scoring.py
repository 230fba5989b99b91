"""Checks a route or a heuristic of your own."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _lull
from ._arrays import Place, as_ends, as_path, as_prices, as_threat, time_first
from ._planning import no_route


@dataclass(frozen=True)
class Score:
    """The verdict on a route. One that is not legal has a fault, and no figures."""

    legal: bool
    """Whether it leads from the start to the goal, a step at a time, through no barred place."""
    fault: str | None
    """The first row that is wrong, and why."""
    cost: float | None
    """The sum of its steps' costs."""
    gap: float | None
    """The per cent by which that is above the optimum."""
    worst_step: int | None
    """The k whose step to k + 1 lost most. An optimal route has none."""


@dataclass(frozen=True)
class HeuristicCheck:
    """How A* has fared with a heuristic."""

    cost: float
    """What the route that A* found costs."""
    optimum: float
    """What the best route costs."""
    expanded: int
    """How many states A* expanded."""
    overestimates: int
    """In how many states the heuristic is above the true cost to go. With none, it is admissible."""
    worst: tuple[int, int, int] | None
    """The (step, row, column) at which it overestimates by most."""


def score(
    threat: ArrayLike,
    path: ArrayLike,
    start: Place,
    goal: Place,
    wait: float = 0.1,
    move: float = 1.0,
    exposure: float = 1.0,
) -> Score:
    """Marks a path, which has a (row, column) for each step. The other arguments are those of `plan`."""
    return score_all(threat, [path], start, goal, wait, move, exposure)[0]


def score_all(
    threat: ArrayLike,
    paths: Iterable[ArrayLike],
    start: Place,
    goal: Place,
    wait: float = 0.1,
    move: float = 1.0,
    exposure: float = 1.0,
) -> list[Score]:
    """As `score`, for any number of paths. They share one backward sweep, so this is far quicker than a loop."""
    values = as_threat(threat)
    ends, prices = as_ends(start, goal, values), as_prices(wait, move, exposure)
    marked = _lull.score(values, [as_path(path) for path in paths], ends, prices)
    return [Score(True, None, *mark) if mark else Score(False, fault, None, None, None) for mark, fault in marked]


def check_heuristic(
    threat: ArrayLike,
    heuristic: str | ArrayLike,
    start: Place,
    goal: Place,
    wait: float = 0.1,
    move: float = 1.0,
    exposure: float = 1.0,
) -> HeuristicCheck:
    """Runs A* with your heuristic, and compares that with the true cost to go.

    Args:
        heuristic: A formula as the page takes it, such as "move * manhattan". Or an estimate for each state, as an
            array that broadcasts to the threat's shape. A value below 0 counts as 0.

    The other arguments, and the errors, are those of `plan`.
    """
    values = as_threat(threat)
    ends, prices = as_ends(start, goal, values), as_prices(wait, move, exposure)
    if isinstance(heuristic, str):
        tried = _lull.check_heuristic(values, heuristic, ends, prices)
    else:
        try:
            table = np.broadcast_to(np.asarray(time_first(heuristic), np.float64), values.shape)
        except (TypeError, ValueError) as error:
            raise ValueError(f"heuristic must be a formula, or numbers of the shape {values.shape}") from error
        tried = _lull.check_heuristic(values, table.ravel(), ends, prices)
    if tried is None:
        raise no_route(values, ends)
    return HeuristicCheck(*tried)
