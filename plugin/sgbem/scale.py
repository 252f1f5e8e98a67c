"""Chooses the largest magnification of the displacements at which the bodies do not appear to overlap or to part."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .tables import Arrays

MAX_SHOWN_MOTION = 0.06  # the maximum magnified displacement, as a fraction of the view's size
HIDDEN_OVERLAP = 0.004  # the overlap that the line width hides, as a fraction of the view's size
MAX_TESTED = 400  # the maximum number of points of a body that are tested for overlap


def _gaps(points: NDArray[Any], starts: NDArray[Any], ends: NDArray[Any]) -> NDArray[Any]:
    """Returns each point's signed distance from a body, which is given as segments with the body on their left."""
    along = ends - starts
    away = points[:, None] - starts
    fraction = np.clip((away * along).sum(axis=2) / np.maximum((along**2).sum(axis=1), 1e-300), 0, 1)
    distance = np.linalg.norm(away - fraction[..., None] * along, axis=2)
    side = along[:, 0] * away[..., 1] - along[:, 1] * away[..., 0]
    if len(np.unique(np.vstack([starts, ends]), axis=0)) > len(starts):  # an open line
        rows, nearest = np.arange(len(points)), distance.argmin(axis=1)
        behind = (side[rows, nearest] > 0) & (fraction[rows, nearest] > 0) & (fraction[rows, nearest] < 1)
    else:
        above_start, above_end = away[..., 1] >= 0, points[:, None, 1] >= ends[:, 1]
        behind = ((above_start != above_end) & ((side > 0) == above_start)).sum(axis=1) % 2 == 1
    return np.array(np.where(behind, -1, 1) * distance.min(axis=1))


def overlap(frame: Arrays, elements: Arrays, scale: float) -> float:
    """Returns the largest penetration of one body into another, with the displacements magnified by `scale`.

    A gap at a closed point counts too. It appears where an offset is an interference, which is not magnified."""
    moved: NDArray[Any] = frame["Displacement"] - frame["WearDepth"][:, None] * frame["Normal"]
    coordinates = (frame["ReferencePosition"] + scale * moved)[:, :2]
    bodies = [elements["Points"][elements["Body"] == number] for number in np.unique(elements["Body"])]
    nearest = np.full(len(coordinates), np.inf)  # the signed distance of each tested point from the other bodies
    for lines in bodies:
        own = coordinates[lines]
        low, high = own.min(axis=(0, 1)), own.max(axis=(0, 1))
        margin = 0.1 * np.linalg.norm(high - low)
        for other in (other for other in bodies if other is not lines):
            own_points = other[:, 0]
            near = own_points[
                ((coordinates[own_points] > low - margin) & (coordinates[own_points] < high + margin)).all(axis=1)
            ]
            near = near[:: 1 + len(near) // MAX_TESTED]
            if len(near):
                nearest[near] = np.minimum(nearest[near], _gaps(coordinates[near], own[:, 0], own[:, 1]))
    closed = nearest[(frame["ContactPressure"] > 0) & np.isfinite(nearest)]
    return float(max(-nearest.min(initial=0), np.percentile(closed, 90) if len(closed) else 0))


def fitting_scale(frames: list[Arrays], elements: Arrays, motion: float, size: float) -> float:
    """Returns the largest scale of 1, 2, 5, 10, ... that suits a displacement `motion` in a view of this `size`.

    Initial gaps are not magnified, so edges that close a gap appear to cross. Any overlap at scale 1 is allowed."""
    samples = sorted(frames, key=lambda frame: float(np.abs(frame["Displacement"]).max()))[-1:] + frames[::-4]
    allowed = [HIDDEN_OVERLAP * size + overlap(frame, elements, 1) for frame in samples]
    candidates = [step * 10.0**power for power in range(12) for step in (1, 2, 5)]
    for scale in reversed([scale for scale in candidates if 1 < scale <= MAX_SHOWN_MOTION * size / motion]):
        if all(overlap(frame, elements, scale) <= limit for frame, limit in zip(samples, allowed)):
            return scale
    return 1.0
