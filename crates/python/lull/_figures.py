"""A path across a threat, as a picture."""

from __future__ import annotations

import numbers
import os
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _lull
from ._arrays import Threat, as_path, as_threat


@dataclass(frozen=True, eq=False)
class Figure:
    """A map with a path and a legend. A notebook shows it as a picture, with row 0 at the bottom, as the page does."""

    _slices: NDArray[np.float32] = field(repr=False)
    _path: NDArray[np.int64] = field(repr=False)
    _label: str = field(repr=False)
    steps: tuple[int, ...]
    """The steps that it shows."""

    @property
    def svg(self) -> str:
        """The text of its SVG file."""
        start, goal = ((max(int(row), 0), max(int(column), 0)) for row, column in self._path[[0, -1]])
        return _lull.svg(self._slices, self.steps, self._path, (start, goal), self._label)

    def save(self, file: str | os.PathLike[str]) -> None:
        """Writes it as an SVG file."""
        Path(file).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg


def figure_of(threat: Threat, path: NDArray[np.int64], label: str, step: int | None = None) -> Figure:
    # The slices are copied, so that a plan neither holds on to the whole threat nor changes when that does.
    steps = [step] if step is not None else [min(moment, len(threat) - 1) for moment in _lull.four_moments(path)]
    return Figure(np.asarray(threat[steps], np.float32, order="C"), path.copy(), label, tuple(steps))


def draw(threat: ArrayLike, path: ArrayLike, step: int | None = None, label: str = "the path") -> Figure:
    """Draws any path across a threat, legal or not: at one `step`, or else at four.

    `label` is the path's name in the legend.
    """
    values, places = as_threat(threat), as_path(path)
    if len(places) == 0:
        raise ValueError("the path is empty, so there is nothing to draw")
    if step is not None and not (isinstance(step, numbers.Integral) and 0 <= step < len(values)):
        raise ValueError(f"step must be a whole number from 0 to {len(values) - 1}, not {step!r}")
    return figure_of(values, places, str(label), step)
