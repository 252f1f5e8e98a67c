"""Smooth curves through points."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

SAME_POINT = 1e-9  # of the curve's size
SAMPLES = 16  # between two points, to measure the length and the turning
MOST_TURN = math.radians(4)  # between the points that stand for the curve
SWEEPS = 80  # each at least halves the error of the second derivatives


class Spline:
    """A cubic spline with continuous curvature. Its parameter is the length along the chords between its points."""

    def __init__(self, start: NDArray[np.float64], points: ArrayLike) -> None:
        given = np.atleast_2d(np.array(points, float))
        if given.ndim != 2 or given.shape[1] != 2 or not np.isfinite(given).all():
            raise ValueError(f"The spline from {tuple(start)} needs a list of points, each with a finite x and y.")
        given = np.vstack([start, given])
        rounding = SAME_POINT * np.ptp(given, axis=0).max()
        given = given[np.concatenate([[True], np.linalg.norm(np.diff(given, axis=0), axis=1) > rounding])]
        self.closed = math.dist(given[0], given[-1]) <= rounding
        if len(given) < 3 + self.closed:
            raise ValueError(f"The spline from {tuple(start)} has fewer than three different points. Give more.")
        self.end = given[-1]
        self._knots = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(given, axis=0), axis=1))])
        self._points = np.vstack([given[:-1], given[0 if self.closed else -1]])
        self._bends = self._fit()
        self._parameters = self._between(np.full(len(given) - 1, SAMPLES))
        self._chords = np.diff(self._at(self._parameters), axis=0)
        self._lengths = np.concatenate([[0], np.cumsum(np.linalg.norm(self._chords, axis=1))])
        self.length = float(self._lengths[-1])

    def along(self, fractions: NDArray[np.float64]) -> NDArray[np.float64]:
        """The points at some fractions of its length."""
        return self._at(np.interp(fractions * self.length, self._lengths, self._parameters))

    def outline(self) -> NDArray[np.float64]:
        """The given points, with more between them where the curve turns far."""
        headings = np.unwrap(np.arctan2(self._chords[:, 1], self._chords[:, 0])).reshape(-1, SAMPLES)
        parts = np.ceil(SAMPLES * np.abs(np.diff(headings)).max(axis=1) / MOST_TURN)
        points = self._at(self._between(np.clip(parts, 1, 4 * SAMPLES).astype(int)))
        points[-1] = self.end
        return points

    def _fit(self) -> NDArray[np.float64]:
        """The second derivatives at the points, by Jacobi's iteration. An open end takes that of the next point.

        VTK's splines take a time that grows with the square of their points.
        """
        after = np.diff(self._knots)[:, None]
        before = np.roll(after, 1)
        slopes = np.diff(self._points, axis=0) / after
        jumps = 6 * (slopes - np.roll(slopes, 1, axis=0))
        bends = np.zeros_like(self._points)
        for _ in range(SWEEPS):
            bends[:-1] = (jumps - before * np.roll(bends[:-1], 1, axis=0) - after * bends[1:]) / (2 * (before + after))
            bends[[0, -1]] = bends[[0, 0] if self.closed else [1, -2]]
        return bends

    def _between(self, parts: NDArray[np.int_]) -> NDArray[np.float64]:
        """The parameters that divide each stretch between two points into its number of parts."""
        numbers = np.concatenate([[0], np.cumsum(parts)])
        return np.array(np.interp(np.arange(numbers[-1] + 1), numbers, self._knots), float)

    def _at(self, parameters: NDArray[np.float64]) -> NDArray[np.float64]:
        k = np.clip(np.searchsorted(self._knots, parameters, "right") - 1, 0, len(self._knots) - 2)
        step = np.diff(self._knots)[k, None]
        xi = (parameters - self._knots[k])[:, None] / step
        bow = step**2 / 6 * xi * (1 - xi) * ((2 - xi) * self._bends[k] + (1 + xi) * self._bends[k + 1])
        return np.array((1 - xi) * self._points[k] + xi * self._points[k + 1] - bow, float)
