"""Writes a result as one self-contained HTML page."""

from __future__ import annotations

import datetime
import html
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .composition import axis_title
from .filters import Settings, schema
from .library import release
from .report_pictures import result_picture, setup_picture
from .result import Peak, Result

MAX_ROWS = 200  # of a table
MAX_UNBROKEN = 18  # the characters of a cell that stays on one line
MAX_BODIES = 30  # the bodies whose highest stresses are sought one by one, besides those with a yield strength
ALWAYS_LISTED = ("PlaneModel", "ErrorTolerance", "EndTime", "NumberOfSteps")  # even with their defaults
IN_BODY_TABLE = ("Materials", "YoungsModulus", "PoissonsRatio", "Thickness", "Thicknesses", "YieldStrengths")
STYLE = """
body { font: 11pt/1.4 system-ui, sans-serif; color: #111; max-width: 60em; margin: 2em auto; padding: 0 1em }
h2 { border-bottom: 1px solid #999; margin-top: 1.6em } h2, h3, caption { break-after: avoid }
table { border-collapse: collapse; margin: 0.8em 0; font-size: 10pt } caption { text-align: left; font-weight: bold }
th, td { border-bottom: 1px solid #ccc; padding: 0.2em 0.7em; text-align: left; overflow-wrap: anywhere }
th { overflow-wrap: normal; vertical-align: bottom } td.number { text-align: right }
td.number, td.short { white-space: nowrap }
table, figure, .alert { break-inside: avoid } figure { margin: 1em 0 }
figcaption, .remark { font-size: 9.5pt; color: #444 }
img, svg { display: block; max-width: 100%; max-height: 30em; margin: auto }
.alert { border-left: 4px solid #c00; padding: 0.2em 0.7em } .note { border-color: #888 }
@page { margin: 18mm } @media print { body { margin: 0; max-width: none; font-size: 10pt } table { font-size: 9pt } }
"""


@dataclass(frozen=True)
class Body:
    number: float
    young: float  # 0 if it is rigid
    poisson: float
    thickness: float
    strength: float  # 0 if it has none
    load: list[float]
    reaction: list[float]  # of a rigid body without boundary conditions


def _number(value: float, digits: int = 4) -> str:
    return f"{float(f'{value:.{digits}g}') + 0:.7g}" if math.isfinite(value) else "∞" if value > 0 else "none"


def _percent(error: float | None) -> str:
    return "not measured" if error is None else f"{100 * error:.2g}%" if error >= 1e-5 else "< 0.001%"


def _paragraph(text: str, kind: str = "remark") -> str:
    return f'<p class="{kind}">{html.escape(text)}</p>'


def _table(caption: str, head: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 4) -> str:
    """Escapes every text, and leaves out the blank columns."""

    def cell(value: Any) -> str:
        if isinstance(value, str):
            return f'<td class="{"short" if len(value) <= MAX_UNBROKEN else "long"}">{html.escape(value)}</td>'
        return f'<td class="number">{_number(value, digits)}</td>'

    if not (columns := [column for column in zip(head, *rows) if any(value != "" for value in column[1:])]):
        return ""
    shown, *kept = zip(*columns)
    lines = ["<tr>" + "".join(map(cell, row)) + "</tr>" for row in kept]
    titles = "".join(f"<th>{html.escape(title)}</th>" for title in shown)
    more = _paragraph(f"And {len(lines) - MAX_ROWS} more rows.") if len(lines) > MAX_ROWS else ""
    body = "\n".join(lines[:MAX_ROWS])
    return f"<table><caption>{html.escape(caption)}</caption><thead><tr>{titles}</tr></thead>\n{body}</table>{more}"


class _Report:
    def __init__(self, result: Result) -> None:
        self.result, self.history, self.errors = result, result.history, result.errors
        self.setup: Settings = result._setup()
        self.end = float(self.history["Time"][-1])
        self.axes = "XYZ" if result.is_solid else "XY"
        self.bodies = self.bodies_at(self.end)
        self.summary = result.summary.strip().splitlines()
        self.highest: list[Peak] = []

    def bodies_at(self, time: float) -> list[Body]:
        rows = np.array(self.result._ask("Bodies", time), float).reshape(-1, 5 + 2 * len(self.axes))
        return [Body(*row[:5].tolist(), *row[5:].reshape(2, -1).tolist()) for row in rows]

    def suffixes(self, prefix: str) -> list[str]:
        return [name.removeprefix(prefix) for name in self.history if name.startswith(prefix)]

    def is_loaded(self, tag: str) -> bool:
        return any(self.history[f"Force{axis}_{tag}"].any() for axis in self.axes)

    def verdict(self) -> str:
        result = self.result
        alerts = [f"Error: {result.error}"] * bool(result.error) + [f"Warning: {text}" for text in result.warnings]
        notes = [line for line in self.summary if line.startswith(("Note:", "Bending"))]
        parts = [_paragraph(" ".join(self.summary[:2]), "summary")]
        parts += [_paragraph(text, "alert") for text in alerts] or [_paragraph("There are no warnings.", "summary")]
        return "".join(parts + [_paragraph(text, "alert note") for text in notes])

    def model(self) -> str:
        def properties(body: Body) -> list[Any]:
            material = [_number(body.young, 7), _number(body.poisson)] if body.young else ["rigid", ""]
            thickness = "" if self.result.is_revolved or self.result.is_solid else _number(body.thickness, 7)
            return [f"{body.number:.0f}", *material, thickness, _number(body.strength, 7) if body.strength else ""]

        head = ["body", "Young's modulus", "Poisson's ratio", "thickness", "yield strength"]
        parts, settings = [setup_picture(self.result), _table("Materials", head, map(properties, self.bodies))], []
        for name, own in schema("SGBEMContact").items():
            cells = self.setup.get(name, [])
            is_idle = name == "PlaneModel" and self.result.is_solid
            if name in IN_BODY_TABLE or is_idle or not any(text.strip() for text in cells):
                continue
            if own.type == "table":
                rows = zip(*[iter(cells)] * len(own.columns))
                parts.append(_table(name, own.columns, [row for row in rows if "".join(row).strip()]))
                if name == "Preloads":
                    parts += [_paragraph(line) for line in self.summary if line.startswith("The preload of")]
            elif name in ALWAYS_LISTED or cells != (
                own.choices[int(own.default[0]) :][:1] if own.choices else own.default
            ):
                settings.append([name, cells[0]])
        remark = "Other properties have their defaults. A blank friction coefficient is FrictionCoefficient, or else 0."
        return "".join([*parts, _table("Settings", ["property", "value"], settings), _paragraph(remark)])

    def balance(self, row: int) -> str:
        """In a body of revolution, only the axial forces must balance."""
        time, axes = float(self.history["Time"][row]), "Y" if self.result.is_revolved else self.axes
        rows = zip(*[iter(self.setup.get("BoundaryConditions", []))] * 3)
        acting = {tag.strip().lower() for tag, kind, _ in rows if kind.strip().lower() != "offset"}
        tags = [tag for tag in self.suffixes("ForceX_") if tag.lower() in acting or self.is_loaded(tag)]
        bodies = self.bodies_at(time)
        forces = [(tag, [self.history[f"Force{axis}_{tag}"][row] for axis in axes]) for tag in tags]
        for title, kind in (("body load on", "load"), ("default support of rigid", "reaction")):
            own = [(body, [getattr(body, kind)["XYZ".index(axis)] for axis in axes]) for body in bodies]
            forces += [(f"{title} body {body.number:.0f}", force) for body, force in own if any(force)]
        values = np.array([force for _, force in forces]).reshape(-1, len(axes))
        largest = max((np.abs(self.history[name]).max() for name in self.history if "Force" in name), default=0)
        # If the loads cancel, as on a spinning disc, their work gives the scale of the forces.
        motion = np.abs(self.result.boundary(time)["Displacement"]).max()
        scale = max(np.abs(values).max(initial=0), largest, self.history["StoredEnergy"][row] / motion if motion else 0)

        def line(name: str, force: Any) -> list[Any]:
            others = [f"Displacement{axis}_{name}" for axis in axes] + [f"Moment{axis}_{name}" for axis in moments]
            shown = np.where(np.abs(force) < 1e-7 * scale, 0, force)
            return [name, *shown, *(self.history[own][row] if own in self.history else "" for own in others)]

        moments = [axis for axis in ("", *"XYZ") if self.suffixes(f"Moment{axis}_")]
        head = ["tag", *(f"{kind} {axis.lower()}" for kind in ("force", "mean displacement") for axis in axes)]
        head += [f"moment about {axis.lower() or 'the pivot'}" for axis in moments]
        lines = [line(name, force) for name, force in forces]
        total = values.sum(axis=0)
        caption = f"At t = {time:g}" + ", the output time of the largest load" * (time != self.end)
        imbalance = f"Their sum is ({', '.join(_number(own, 2) for own in total)})"
        fraction = f", which is {_percent(np.abs(total).max() / scale)} of the largest force." if scale else "."
        return _table(caption, head, lines, 6) + _paragraph(imbalance + fraction)

    def forces(self) -> str:
        loads = [np.abs(self.history[f"Force{axis}_{tag}"]) for tag in self.suffixes("ForceX_") for axis in self.axes]
        total, last = np.sum([0 * self.history["Time"], *loads], axis=0), len(self.history["Time"]) - 1
        rows = [int(total.argmax())] * bool(total.max() > 1.01 * total[last]) + [last]
        return "".join(map(self.balance, rows))

    def contacts(self) -> str:
        names = self.result._data("Contact", 0).field_data.get("PairNames", np.zeros((0, 2))).tolist()
        forces, peaks = [], []
        extent = "Area" if self.result.is_solid else "Length"
        resultants = ["NormalForce", "ShearForce", *(f"ContactForce{axis}" for axis in self.axes)]
        columns = [*resultants, f"Contact{extent}", f"Stick{extent}"]
        for number, (first, second) in enumerate(names[:MAX_ROWS]):
            if not first:
                continue
            title, suffix = f"{first} / {second}", f"_{first}_{second}"
            values = np.array([self.history[name + suffix][-1] for name in columns])
            values[:-2] *= np.abs(values[:-2]) > 1e-7 * np.abs(self.history["NormalForce" + suffix]).max()
            forces.append([title, *values, _percent(self.errors.get("NormalForce" + suffix))])
            peaks.append([title, np.abs(self.history["NormalForce" + suffix]).max(), *self.pressure(number, suffix)])
        head = ["pair", *(axis_title(name.replace("ContactForce", "force")) for name in columns), "error"]
        over_run = ["pair", "normal force", "pressure", "position", "time", "error", ""]
        remark = _paragraph("The components act on the pair's first tag. The error is the normal force's.")
        final = _table(f"Forces at t = {self.end:g}", head, forces)
        return (
            final + remark + _table("Peaks over the run", over_run, peaks) if forces else _paragraph("There are none.")
        )

    def pressure(self, pair: int, suffix: str) -> list[Any]:
        """The highest regular pressure at the time of the highest nodal one."""
        time = float(self.history["Time"][self.history["PeakPressure" + suffix].argmax()])
        edge = self.result.contact(time, pair=pair)
        regular = np.where(edge["Singular"], 0, edge["ContactPressure"])
        is_singular = edge["ContactPressure"].max() > regular.max()
        if regular.max() <= 0:
            return ["", "", "", "", "only at a singular point" if is_singular else "never pressed"]
        error = None if is_singular else self.errors.get("PeakPressure" + suffix)
        remark = "rises further toward a singular point" if is_singular else ""
        place = _position(edge["ReferencePosition"][regular.argmax(), : len(self.axes)].tolist())
        return [regular.max(), place, time, _percent(error), remark]

    def peak_row(self, name: str, array: str, column: str, **where: Any) -> tuple[list[Any], Peak | None]:
        try:
            peak = self.result.peak(array, **where)
        except ValueError:
            return [name, "", "", "", "all nodes are at singular points", ""], None
        place = "beside a singular point" if peak.is_on_flank else "below the surface" if peak.is_inside else "surface"
        return [name, peak.value, _position(peak.position), peak.time, place, _percent(self.errors.get(column))], peak

    def stresses(self) -> str:
        elastic = {int(body.number): body.strength for body in self.bodies if body.young}
        chosen = [number for k, number in enumerate(elastic) if k < MAX_BODIES or elastic[number]]
        rows = []
        for number in chosen:
            row, peak = self.peak_row(str(number), "VonMises", f"SafetyFactor_body{number}", body=number)
            self.highest += [peak] if peak else []
            if peak and not elastic[number] and not (peak.is_inside or peak.is_on_flank):
                row[-1] = _percent(self.errors.get("SurfaceStress")) + " in the surface stress" * (
                    "SurfaceStress" in self.errors
                )
            factor = elastic[number] / peak.value if peak and peak.value else math.inf
            rows.append([*row, factor if peak and elastic[number] else ""])
        if len(chosen) < len(elastic):
            rows.append(self.peak_row("all", "VonMises", "")[0] + [""])
        head = ["value", "position", "time", "where", "error"]
        watched = [
            [tag, *self.peak_row(title, array, f"{column}_{tag}", tag=tag)[0]]
            for tag in self.suffixes("PeakVonMises_")
            for title, array, column in (
                ("von Mises", "VonMises", "PeakVonMises"),
                ("tension", "PrincipalStress", "PeakTension"),
            )
        ]
        remark = (
            "These are the highest values over the run, outside the exempt zones of the singular points. A value "
            "beside such a point is the stress at the rim of its zone, and its safety factor is only an upper bound. "
            "The real part's peak there needs the radius of its corner."
        )
        return "".join(
            [
                _table("Von Mises stress", ["body", *head, "safety factor"], rows),
                _table("Watched tags", ["tag", "stress", *head], watched),
                _paragraph(remark),
            ]
        )

    def singular_points(self) -> str:
        points = [
            line.strip().replace("), ", ")\n", 1).partition("\n")[::2] for line in self.summary if line[:2] == "  "
        ]
        remark = "The elastic stress is unbounded or does not converge at these points, so no peak is given for them."
        return (
            _paragraph(remark) + _table("", ["position", "cause"], points) if points else _paragraph("There are none.")
        )

    def pictures(self) -> str:
        worst = max(self.highest, key=lambda peak: peak.value, default=None)
        moments = {"At the final time.": self.end}
        if worst is not None and not math.isclose(worst.time, self.end):
            moments = {"At the time of the highest stress.": worst.time, **moments}
        return "".join(result_picture(self.result, time, caption) for caption, time in moments.items())


def _position(point: Sequence[float]) -> str:
    size = math.hypot(*point)
    return "(" + ", ".join(_number(own if abs(own) > 1e-9 * size else 0, 5) for own in point) + ")"


def as_html(result: Result, title: str) -> str:
    report = _Report(result)
    sections = {
        "Model": report.model(),
        "Loads and reactions": report.forces(),
        "Contacts": report.contacts(),
        "Highest stresses": report.stresses(),
        "Singular points": report.singular_points(),
        "Pictures": report.pictures(),
    }
    origin = (
        f"SGBEM Contact {release()}, {datetime.date.today().isoformat()}. Linear elastic bodies, by the symmetric "
        "Galerkin boundary element method. Units are those of the input, and positions those of the undeformed drawing."
    )
    return (
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{html.escape(title)}</title>'
        f"<style>{STYLE}</style></head>\n<body><h1>{html.escape(title)}</h1>{_paragraph(origin)}\n{report.verdict()}\n"
        + "".join(f"<h2>{name}</h2>\n{text}\n" for name, text in sections.items())
        + "</body></html>\n"
    )
