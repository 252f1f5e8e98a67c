"""Cubic spline interpolation of points in the plane."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

SAME_POINT = 1e-9  # two points coincide if their distance is below this fraction of the curve's size
SAMPLES = 16  # the number of samples per knot interval, used to measure the arc length and the change of direction
MAX_TURNING_ANGLE = math.radians(4)  # the maximum change of direction between the segments that represent the curve
JACOBI_ITERATIONS = 80  # the number of Jacobi iterations; each at least halves the error in the second derivatives


class Spline:
    """An interpolating cubic spline with continuous curvature, parametrised by cumulative chord length."""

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
        self._d2 = self._fit()  # the second derivatives at the knots
        self._parameters = self._subdivide(np.full(len(given) - 1, SAMPLES))
        self._chords = np.diff(self._at(self._parameters), axis=0)
        self._lengths = np.concatenate([[0], np.cumsum(np.linalg.norm(self._chords, axis=1))])
        self.length = float(self._lengths[-1])

    def along(self, fractions: NDArray[np.float64]) -> NDArray[np.float64]:
        """Returns the points at the given fractions of the spline's arc length."""
        return self._at(np.interp(fractions * self.length, self._lengths, self._parameters))

    def outline(self) -> NDArray[np.float64]:
        """Returns the interpolated points, with extra points between them where the direction changes quickly."""
        headings = np.unwrap(np.arctan2(self._chords[:, 1], self._chords[:, 0])).reshape(-1, SAMPLES)
        parts = np.ceil(SAMPLES * np.abs(np.diff(headings)).max(axis=1) / MAX_TURNING_ANGLE)
        points = self._at(self._subdivide(np.clip(parts, 1, 4 * SAMPLES).astype(int)))
        points[-1] = self.end
        return points

    def _fit(self) -> NDArray[np.float64]:
        """Returns the second derivatives at the knots, by Jacobi iteration. An open end copies its neighbour's.

        VTK's splines are not used, because their run time is quadratic in the number of points.
        """
        after = np.diff(self._knots)[:, None]
        before = np.roll(after, 1)
        slopes = np.diff(self._points, axis=0) / after
        jumps = 6 * (slopes - np.roll(slopes, 1, axis=0))
        d2 = np.zeros_like(self._points)
        for _ in range(JACOBI_ITERATIONS):
            d2[:-1] = (jumps - before * np.roll(d2[:-1], 1, axis=0) - after * d2[1:]) / (2 * (before + after))
            d2[[0, -1]] = d2[[0, 0] if self.closed else [1, -2]]
        return d2

    def _subdivide(self, parts: NDArray[np.int_]) -> NDArray[np.float64]:
        """Returns the parameter values that divide knot interval i into `parts[i]` equal parts."""
        numbers = np.concatenate([[0], np.cumsum(parts)])
        return np.array(np.interp(np.arange(numbers[-1] + 1), numbers, self._knots), float)

    def _at(self, parameters: NDArray[np.float64]) -> NDArray[np.float64]:
        k = np.clip(np.searchsorted(self._knots, parameters, "right") - 1, 0, len(self._knots) - 2)
        step = np.diff(self._knots)[k, None]
        xi = (parameters - self._knots[k])[:, None] / step
        cubic = step**2 / 6 * xi * (1 - xi) * ((2 - xi) * self._d2[k] + (1 + xi) * self._d2[k + 1])
        return np.array((1 - xi) * self._points[k] + xi * self._points[k + 1] - cubic, float)
