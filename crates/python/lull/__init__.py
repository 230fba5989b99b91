"""Exact path planning with waiting, in a threat that changes over time.

The threat is an array, ``threat[step, row, column]``. In each step a vehicle moves to one of its four neighbours, or
waits. A step that ends at the place p costs::

    (move or wait) + exposure * threat[step + 1][p]

Infinity or NaN bars a place at a step. The trip ends when it first reaches the goal.

>>> import lull
>>> scene = lull.scene("storms")
>>> len(lull.plan(scene.threat, **scene.trip).waits)
2
"""

from ._figures import Figure, draw
from ._planning import NoRoute, Plan, Wait, cost_to_go, plan
from ._scenes import Scene, Trip, scene
from ._scoring import HeuristicCheck, Score, check_heuristic, score, score_all

__all__ = [
    "Figure",
    "HeuristicCheck",
    "NoRoute",
    "Plan",
    "Scene",
    "Score",
    "Trip",
    "Wait",
    "check_heuristic",
    "cost_to_go",
    "draw",
    "plan",
    "scene",
    "score",
    "score_all",
]

# A pickle names a class by its module. Naming the package keeps stored results readable if these files are rearranged.
for _name in __all__:
    globals()[_name].__module__ = __name__
