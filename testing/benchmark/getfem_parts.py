"""Reference values for the random machine parts: random_parts FIRST_SEED COUNT | getfem_parts.py > FILE

Each model is solved on ever finer meshes, each graded toward the contact zones that the previous one found. A value's
error is its larger change from the two meshes before, whose elements are at least 1.4 and 2 times as long. With
friction, its change from load steps of twice the length is added.
"""

from __future__ import annotations

import contextlib
import itertools
import json
import signal
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import getfem_peer  # noqa: F401 (first, since it sets the number of threads)

import getfem as gf
import numpy as np
from part_mesh import Array, MeshError, PartMesh, SizeField
from part_solver import RIGID_MODULUS, Discretisation, Problem

TARGET = 0.002  # refinement ends at this relative error,
ACCEPTED = 0.005  # and a model has converged if it reaches this one
FINENESS = 2 ** (-np.arange(7) / 2)  # the factors on the element sizes
MAX_UNKNOWNS, MAX_CONTACTS = 40_000, 700  # no finer mesh follows one with so many unknowns or contact nodes
DOUBLE_EFFORT = {37}  # the seeds that need twice those limits, and more time, for the cusp of a very narrow slip zone
STEPS = 12  # the fewest load steps in unit time, which every number of output steps divides
MAX_STEPS = 384
MAX_SECONDS = 100  # of processor time for one model
MAX_PILOTS = 8  # the most solves that locate the contact zones, before the meshes that are compared
MIN_SIZE = 1e-5  # of an element at a fineness of 1, relative to the smallest body's area over its perimeter
MIN_PEAK = 0.3  # the smallest peak that the error estimate covers, relative to the largest value
EXEMPT_RADIUS = 0.02  # the distance from a singular point within which it covers none, relative to the body's size
KINDS = {"Pressure": "Pressure", "SurfaceStress": "Stress", "HoopStress": "Stress"}

HEAD = """\
# GetFEM's values for the random machine parts. testing/benchmark/parts.sh regenerate writes this file.
# model, seed, the hash of its input, and "converged" or the reason why not
# history column, the largest value of its kind, error relative to that, and the value at each output step
# peak, the largest value of its kind, error relative to that, value, output step, body, x, y, search radius"""

Source = tuple[complex, float, int]  # a point, its element size at a fineness of 1, and the power of the fineness


def singular_points(problem: Problem) -> list[tuple[complex, float]]:
    """The vertices at which the stress may be singular or discontinuous, each with its shorter edge's length."""
    found = []
    touching = {tag for tags in problem.geometry.pairs for tag in tags}
    for edge, following in problem.geometry.following.items():
        tags = {edge.tag, following.tag}
        turn = np.degrees(np.angle(following.tangent(0) / edge.tangent(1)))
        kinds = problem.kinds(edge.tag) ^ problem.kinds(following.tag)
        if any(tag == "axis" or tag.startswith("symmetry") for tag in tags):
            continue
        if edge.end.real == 0 and problem.materials[edge.body][0] == RIGID_MODULUS:
            continue  # a rigid body needs no tag where the axis or the symmetry plane cuts it
        is_corner = abs(turn) > 1
        if turn < -1 or kinds & {"fixed", "grip"} or (tags & touching if is_corner else kinds - {"offset"}):
            found.append((edge.end, min(edge.length, following.length)))
    return found


@dataclass(frozen=True)
class Peak:
    """The search for the extreme value of one sign, within a circle on one body."""

    name: str
    sign: int
    step: int
    body: int
    centre: complex
    radius: float


class Result:
    """The results of one mesh and one number of load steps."""

    def __init__(self, model: Discretisation, steps: int) -> None:
        self.model, self.problem, self.steps = model, model.problem, steps
        # A contact zone grows fastest at the start, so the first quarter has twice its share of steps, graded to 0.
        graded = (np.arange(1, steps // 2) / (steps // 2)) ** 3 / 4
        fractions = np.append(graded, np.arange(steps // 4, steps + 1) / steps)
        kept = [step / self.problem.output_steps for step in range(1, self.problem.output_steps + 1)] + [0.5]
        self.states = model.march(fractions if self.problem.has_friction else np.unique(kept), kept)
        self.outputs = self.states[:-1]  # the last state is where loads reverse
        self.history = [model.history(state) for state in self.outputs]
        self.surfaces = [model.surface_values(state) for state in self.outputs]
        self.singular = np.array([point for point, _ in singular_points(self.problem)] + [1e30])

    def clearance(self, points: Array) -> Array:
        return abs(points[:, None] - self.singular).min(axis=1)

    @cached_property
    def scales(self) -> dict[str, float]:
        """The largest value of each kind in the analysis, away from singular points."""
        geometry, mesh = self.problem.geometry, self.model.mesh
        state = max(self.states, key=lambda state: np.vdot(state.force, state.displacement).real)
        scales = {"Displacement": 0.0, "Pressure": 0.0, "Stress": 0.0}
        scales["Force"] = max(abs(value) for name, value in self.model.history(state).items() if "Force" in name)
        for edges in geometry.bodies.values():
            u = state.displacement[np.concatenate([mesh.nodes[edge] for edge in edges])]
            scales["Displacement"] += np.hypot(np.ptp(u.real), np.ptp(u.imag))
        for surface in [self.model.surface_values(state), *self.surfaces]:
            for name, rows in surface.items():
                radii = [EXEMPT_RADIUS * geometry.diagonal[int(body)] for body in rows[:, 0].real]
                values = abs(rows[self.clearance(rows[:, 1]) > radii, 3])
                scales[KINDS[name]] = max(scales[KINDS[name]], values.max(initial=0))
        for peak in self.peaks:
            scales[KINDS[peak.name]] = max(scales[KINDS[peak.name]], abs(self.value(peak)))
        return scales

    @cached_property
    def peaks(self) -> list[Peak]:
        """The highest regular peak of each quantity and sign at each output step.

        A regular peak is the extreme value within half its distance from the nearest singular point, which must be
        several elements away. A value on the slope toward a singular point is therefore none.
        """
        peaks = []
        for step, surface in enumerate(self.surfaces, start=1):
            for (name, rows), sign in itertools.product(surface.items(), (1, -1)):
                bodies, points, lengths, values = rows[:, 0].real, rows[:, 1], rows[:, 2].real, sign * rows[:, 3].real
                for k in np.argsort(-values)[: np.count_nonzero(values > 0)]:
                    clearance = self.clearance(points[k : k + 1])[0]
                    radius = min(clearance / 2, self.problem.geometry.thickness[int(bodies[k])])
                    peak = Peak(name, sign, step, int(bodies[k]), points[k], radius)
                    is_clear = clearance > max(3 * lengths[k], 1e-3 * self.problem.geometry.thickness[peak.body])
                    if is_clear and sign * self.value(peak) <= values[k]:
                        peaks.append(peak)
                        break
        return peaks

    def value(self, peak: Peak) -> float:
        bodies, points, _, values = self.surfaces[peak.step - 1][peak.name].T
        distances = np.where(bodies == peak.body, abs(points - peak.centre), np.inf)
        return peak.sign * (peak.sign * values.real[distances <= max(peak.radius, distances.min())]).max()

    def zone_sources(self) -> Iterator[Source]:
        """Element sizes along the contact zones of the output times and of the highest load, and at their ends.

        A zone ends at a vertex of the drawing too, so that the short part on the radius of a punch is resolved.
        """
        model, least = self.model, 0.8 * MIN_PEAK * self.scales["Stress"]
        # The tension at the trailing edge of a sliding contact is a cusp, whose error is like the root of the size.
        tensions = [peak for peak in self.peaks if peak.name != "Pressure" and self.value(peak) > least]
        for step, state in enumerate(self.states, start=1):
            cusps = [peak.centre for peak in tensions if peak.step == step]
            pressure = state.normal / model.area
            mean_pressure = state.normal.sum() / model.area[pressure > 0].sum()
            facings = zip(model.mesh.facings, model.facing_contacts)
            for (*_, is_closed), zone in itertools.groupby(
                facings, lambda item: (item[0].slave, item[0].master, state.status[item[1]].any())
            ):
                contacts = list(dict.fromkeys(node for _, nodes in zone for node in nodes))
                points, status = model.mesh.points[model.slave[contacts]], state.status[contacts]
                if not is_closed or pressure[contacts].max() < 0.1 * mean_pressure:
                    continue
                along = np.append(0, abs(np.diff(points)).cumsum())
                length = max(along[-1], 1e-3 * min(self.problem.geometry.thickness.values()))
                yield from ((point, length / 8, 1) for point in np.interp(np.linspace(0, along[-1], 17), along, points))
                ends = np.flatnonzero(np.diff(status != 0))
                for k in ends[[0, -1]] if len(ends) else []:
                    end = (points[k] + points[k + 1]) / 2
                    is_cusp = any(abs(cusp - end) < length / 4 for cusp in cusps)
                    yield (end, length / 1000, 4) if is_cusp else (end, length / 50, 2)
                if self.problem.friction > 0:
                    ends = np.flatnonzero(np.diff(status == 2))
                    stick = np.gradient(along)[status == 2].sum()
                    for k in ends[[0, -1]] if len(ends) else []:
                        yield (points[k] + points[k + 1]) / 2, np.clip(stick / 2, length / 1000, length / 20), 2

    def peak_sources(self) -> Iterator[Source]:
        """Element sizes at the peaks that lie on arcs."""
        for peak in self.peaks:
            for edge in self.problem.geometry.bodies[peak.body]:
                if edge.sweep and abs(edge.at(np.clip(edge.project(peak.centre), 0, 1)) - peak.centre) < 1e-9:
                    yield peak.centre, edge.radius / 25, 1


def solve(problem: Problem, fineness: float, steps: int, previous: Result | None) -> Result:
    sources: list[Source] = [(point, length / 100, 3) for point, length in singular_points(problem)]
    for edge in problem.geometry.edges:
        size = min(edge.length, edge.radius / 4)
        sources += [(point, size, 1) for point in edge.at(np.linspace(0, 1, 9 if edge.sweep else 2))]
    if previous:
        sources += [*previous.zone_sources(), *previous.peak_sources()]
    points, sizes, powers = (np.array(column) for column in zip(*sources))
    least = MIN_SIZE * fineness**2 * min(problem.geometry.thickness.values())
    for factor in (1, 4, 16):
        field = SizeField(points, np.maximum(sizes * fineness**powers, factor * least), 0.7 * fineness)
        # Gmsh fails on elements below about 1e-8 of the body's size.
        with contextlib.suppress(MeshError):
            return Result(Discretisation(problem, PartMesh(problem.geometry, field)), steps)
    raise MeshError("Gmsh made no valid mesh")


def tabulate(best: Result, *groups: list[Result]) -> tuple[list[str], float]:
    """The rows of the file, and their largest error: the sum over the groups of the largest change from a member."""

    def change(value: Callable[[Result], Any]) -> float:
        return sum(max(np.abs(np.subtract(value(best), value(other))).max() for other in group) for group in groups)

    scales, rows, errors = best.scales, [], [0.0]
    for name in best.history[0]:
        scale = scales["Force" if "Force" in name else "Displacement"]
        errors.append(change(lambda result: [row[name] for row in result.history]) / scale)
        if any(row[name] for row in best.history):
            rows.append(f"{name} {scale:.4g} {errors[-1]:.2g} " + " ".join(f"{row[name]:.6g}" for row in best.history))
    for peak in best.peaks:
        scale = scales[KINDS[peak.name]]
        if abs(best.value(peak)) >= MIN_PEAK * scale:
            errors.append(change(lambda result: result.value(peak)) / scale)
            place = f"{peak.step} {peak.body} {peak.centre.real:.7g} {peak.centre.imag:.7g} {peak.radius:.3g}"
            rows.append(f"Peak{peak.name} {scale:.4g} {errors[-1]:.2g} {best.value(peak):.6g} {place}")
    return rows, max(errors)


def has_new_peak(best: Result, previous: Result) -> bool:
    """Whether a peak has just appeared, such as a cusp. Another one nearby may have had the same value by chance."""

    def is_known(peak: Peak) -> bool:
        return any(
            replace(old, centre=peak.centre, radius=peak.radius) == peak
            and abs(old.centre - peak.centre) < peak.radius / 5
            for old in previous.peaks
        )

    tensions = [peak for peak in best.peaks if peak.name == "SurfaceStress" and peak.sign > 0]
    return not all(is_known(peak) for peak in tensions if best.value(peak) >= MIN_PEAK * best.scales["Stress"])


def converge(problem: Problem, effort: int) -> tuple[list[str], float]:
    """The rows of the file, and their largest error."""
    best = solve(problem, 1, STEPS, None)
    for pilot in range(MAX_PILOTS if problem.geometry.pairs else 0):
        previous, best = best, solve(problem, 1, STEPS, best)
        if pilot >= 2 and len(best.model.gap) < 1.03 * len(previous.model.gap):
            break
    coarser: list[Result] = []
    for fineness in FINENESS[1:]:
        coarser, best = [*coarser[-1:], best], solve(problem, fineness, best.steps, best)
        while problem.has_friction and fineness > 0.6 and best.steps < MAX_STEPS:
            fewer, best = best, Result(best.model, 2 * best.steps)
            if len(best.model.gap) > effort * MAX_CONTACTS or tabulate(best, [fewer])[1] < TARGET / 2:
                break
        error = tabulate(best, coarser)[1] if len(coarser) == 2 and not has_new_peak(best, coarser[1]) else np.inf
        size = max(best.model.size / MAX_UNKNOWNS, len(best.model.gap) / MAX_CONTACTS) / effort
        is_costly = problem.has_friction and len(best.model.gap) > 1.4 * effort * MAX_CONTACTS
        is_last = (size > 1 and fineness < 0.4) or (fineness < 0.6 and is_costly)
        if is_last or error < (ACCEPTED - TARGET / 2 if size > 0.5 else TARGET):
            break
    print(f"{best.model.size} unknowns, {best.steps} steps,", end=" ", file=sys.stderr)
    return tabulate(best, coarser, [Result(best.model, best.steps // 2)] if problem.has_friction else [best])


def give_up(*_: object) -> None:
    raise RuntimeError("it took too long")


def main() -> None:
    signal.signal(signal.SIGVTALRM, give_up)
    gf.util_trace_level(0)
    gf.util_warning_level(0)
    print(HEAD)
    for line in sys.stdin:
        data, start = json.loads(line), time.process_time()
        print(f"seed {data['seed']}:", end=" ", file=sys.stderr)
        effort = 2 if data["seed"] in DOUBLE_EFFORT else 1
        signal.setitimer(signal.ITIMER_VIRTUAL, effort**3 * MAX_SECONDS)
        try:
            rows, error = converge(Problem(data), effort)
            status = "converged" if error <= ACCEPTED else f"GetFEM's error is {error:.2%}"
            print(f"error {error:.2%},", end=" ", file=sys.stderr)
        except (RuntimeError, np.linalg.LinAlgError) as failure:
            rows, status = [], f"GetFEM failed: {failure}"
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        print(f"{time.process_time() - start:.1f} s: {status}", file=sys.stderr)
        print(f"model {data['seed']} {data['fingerprint']} {status}", *rows, sep="\n", flush=True)


if __name__ == "__main__":
    main()
