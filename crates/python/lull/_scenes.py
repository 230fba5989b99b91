"""The page's scenes, links and files, as arrays."""

from __future__ import annotations

import numbers
import os
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from . import _lull


class Trip(TypedDict):
    """A scene's ends and prices, as the keyword arguments of `plan`, `score` and `check_heuristic`."""

    start: tuple[int, int]
    goal: tuple[int, int]
    wait: float
    move: float
    exposure: float


@dataclass(frozen=True, eq=False)
class Scene:
    """A threat and a trip across it. Its prices are for one step, so `plan` gives the cost that the page shows."""

    threat: NDArray[np.float32] = field(repr=False)
    """``threat[step, row, column]``, up to the latest arrival. It is infinite where a place is barred."""
    start: tuple[int, int]
    """The (row, column) where the trip starts. A row is the page's j, and a column its i."""
    goal: tuple[int, int]
    """Where it ends."""
    wait: float
    """The price of standing still for one step."""
    move: float
    """The price of moving to a neighbour."""
    exposure: float
    """The price of each unit of threat where a step ends."""

    @property
    def trip(self) -> Trip:
        """All but the threat, to be passed on: ``lull.plan(scene.threat, **scene.trip)``."""
        return Trip(start=self.start, goal=self.goal, wait=self.wait, move=self.move, exposure=self.exposure)


def scene(source: str | os.PathLike[str], seed: int | None = None) -> Scene:
    """Opens one of the page's scenes, a link to the page, or a file.

    Args:
        source: A scene's name, such as "storms", "gate" or "paper". Or a link from the page's Share. Or a scenario
            file, a forecast or an array, which is opened as `lull plan` would open it.
        seed: For a scene's name, the seed that its random field is drawn from. "paper" and "patient" have one.

    Raises:
        ValueError: If it cannot be opened, or has roads, a flow or points to pass, which an array cannot hold.
    """
    values, shape, (start, goal), prices, notices = _lull.scene(words_for(source, seed))
    for notice in notices:
        warnings.warn(notice, stacklevel=2)
    return Scene(values.reshape(shape), (start[0], start[1]), (goal[0], goal[1]), *prices)


def words_for(source: str | os.PathLike[str], seed: int | None) -> list[str]:
    """What would follow `lull plan` to open the same thing."""
    if not isinstance(source, str | os.PathLike):
        # All bad input raises ValueError, so that a caller has one error to catch.
        raise ValueError(f"give a scene's name, a link or a file, not {source!r}")  # noqa: TRY004
    if seed is not None and not isinstance(seed, numbers.Integral):
        raise ValueError(f"seed must be a whole number, not {seed!r}")
    names, text = _lull.scene_names(), os.fspath(source)
    if source in names:
        return [f"--link=v=1&scene={text}" + ("" if seed is None else f"&seed={seed}")]
    if os.path.isfile(text):
        file = Path(text).absolute()
        words = [str(file) if file.suffix.lower() == ".json" else f"--table={file}"]
    elif "v=" in text or "://" in text:
        words = [f"--link={text}"]
    else:
        raise ValueError(f"{text!r} is not a file, a link, or one of the scenes {', '.join(names)}")
    if seed is not None:
        raise ValueError("a link or a file has its own field, so leave out the seed")
    return words
