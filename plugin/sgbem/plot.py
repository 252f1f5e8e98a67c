"""Draws a result with Matplotlib."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from .composition import BLUE, CLOSED, GREEN, INK, SERIES, STRESS_COLOURS, VERMILION, ContactChart, Framing, Samples
from .composition import axis_title, checked_columns, contact_chart, framing, loop_columns, padded, sample
from .data import DataSet
from .filters import Filter, as_settings
from .result import Result
from .selection import PairChoice
from .solid_composition import SolidPicture, solid_picture
from .solid_plot import draw_face, draw_solids
from .tables import Arrays

SIZE = 11, 6.2  # of the figure, in inches
LABEL_DISTANCE = 0.17  # of the peak's label from the peak, as a fraction of the view's size


def _plain(text: str) -> str:
    """Keeps Matplotlib from reading a tag as a formula."""
    return text.replace("$", r"\$")


def _pair_title(contact: DataSet, pair: int, side: int) -> str:
    names = contact.field_data["PairNames"][pair]
    return _plain(f"{names[side]} against {names[1 - side]}")


def _magnified(data: DataSet, scale: float | None) -> DataSet:
    """Returns the data as the filter has magnified it, or else with this scale."""
    if scale is None or not len(data.points):
        return data
    arrays = data.point_data
    worn = arrays["WearDepth"][:, None] * arrays["Normal"] if "WearDepth" in arrays else 0
    return dataclasses.replace(data, points=arrays["ReferencePosition"] + scale * (arrays["Displacement"] - worn))


def _overlay(data: DataSet, content: str, **settings: float) -> tuple[list[NDArray[Any]], Arrays]:
    """Returns the lines of SGBEMOverlay, and their cell arrays."""
    overlay = Filter("SGBEMOverlay", as_settings("SGBEMOverlay", {"Content": content, **settings}))
    overlay.set_input([data])
    lines = overlay.output(0)
    return np.split(lines.points[lines.connectivity, :2], lines.offsets[1:-1])[: len(lines.cell_types)], lines.cell_data


def _draw_stress(axes: Any, inside: DataSet, frame: Framing) -> None:
    colours = LinearSegmentedColormap.from_list("stress", STRESS_COLOURS)
    triangles, stress = inside.connectivity.reshape(-1, 3), inside.point_data["VonMises"]
    image = axes.tripcolor(
        *inside.points[:, :2].T, triangles, stress, shading="gouraud", cmap=colours, vmin=0, vmax=frame.top_stress
    )
    bar = axes.figure.colorbar(
        image, location="bottom", shrink=0.6, pad=0.02, extend="max" if frame.is_clipped else None
    )
    bar.set_label(frame.stress_title)


def _draw_peak(axes: Any, result: Result, inside: DataSet, time: float) -> None:
    """Marks the highest regular stress. If it is out of view, the label says where it is."""
    try:
        peak = result.peak("VonMises", time=time)
    except ValueError:
        return
    if not peak.value:
        return
    own = np.unique(inside.connectivity.reshape(-1, 3)[inside.cell_data["Body"] == peak.body])
    offsets = np.subtract(peak.position, inside.point_data["ReferencePosition"][own, :2])
    nearest = np.linalg.norm(offsets, axis=1).argmin()
    place = inside.points[own[nearest], :2] + (0 if result.slides_far else offsets[nearest])
    x, y = (axes.transScale + axes.transLimits).transform(place)
    text = f"peak {float(f'{peak.value:.4g}'):g}" + "\nbeside a singular point" * peak.is_on_flank
    box = dict(boxstyle="round,pad=0.2", facecolor="white", edgecolor=INK, linewidth=0.5)
    if not (0 <= x <= 1 and 0 <= y <= 1):
        text += ", at ({:.4g}, {:.4g})".format(*peak.position)
        axes.text(0.02, 0.02, text, transform=axes.transAxes, bbox=box, zorder=6).set_in_layout(False)
        return
    axes.plot(*place, "o", markersize=9, markerfacecolor="none", markeredgecolor="red", zorder=5)
    # The label takes the nearby place where it hides the least stress.
    seen = (axes.transScale + axes.transLimits).transform(inside.points[:, :2])
    angles = np.radians(np.arange(15, 360, 30))
    places = np.clip([x, y] + LABEL_DISTANCE * np.c_[np.cos(angles), np.sin(angles)], [0.12, 0.04], [0.88, 0.96])
    hidden = [inside.point_data["VonMises"][np.linalg.norm(seen - own, axis=1) < 0.1].sum() for own in places]
    line = dict(arrowstyle="-", color="red", linewidth=0.7, shrinkA=0, shrinkB=4.5)
    style = dict(textcoords="axes fraction", ha="center", va="center", bbox=box, arrowprops=line, zorder=6)
    axes.annotate(text, place, places[np.argmin(hidden)], **style).set_in_layout(False)


def _draw_status(axes: Any, contact: DataSet) -> None:
    lines, arrays = _overlay(contact, "Status")
    keys = []
    for status, (label, colour) in CLOSED.items():
        if own := [line for line, value in zip(lines, arrays["ClosedStatus"]) if value == status]:
            axes.add_collection(LineCollection(own, colors=[colour], linewidths=2, capstyle="round", zorder=3))
            keys.append(Line2D([], [], color=colour, linewidth=2, label=label))
    if keys:
        axes.legend(handles=keys, loc="upper right", title="contact")


def _draw_shape(axes: Any, result: Result, samples: Samples, time: float, scale: float | None) -> None:
    large = result.slides_far
    frame = framing(samples, large)
    stored = float(result._data("Boundary", time).field_data["DeformationScale"][0])
    if large and scale not in (None, stored):
        raise ValueError("In large sliding, the plot has the model's DeformationScale. Set that property instead.")
    if scale is None and stored == 1:
        scale = frame.best_scale(samples.boundary, result.elements(time))
    shown, scale = (stored, None) if scale in (None, stored) else (scale, scale)
    x, y = frame.centre + shown * frame.motion.mean(axis=0)
    half = frame.size / 2
    axes.set(xlim=(x - half, x + half), ylim=(y - half, y + half), aspect="equal", autoscale_on=False)
    axes.set_title(f"t = {time:.4g}, displacements × {shown:g}")
    if frame.top_stress:
        _draw_stress(axes, inside := _magnified(result._run.drawn_interior(time), scale), frame)
        _draw_peak(axes, result, inside, time)
    boundary = _magnified(result._data("Boundary", time), scale)
    axes.add_collection(LineCollection(_overlay(boundary, "Curves")[0], colors=[INK], linewidths=0.7, capstyle="round"))
    if frame.typical_traction:
        arrows, _ = _overlay(boundary, "Arrows", ViewSize=frame.size, TypicalTraction=frame.typical_traction)
        axes.add_collection(LineCollection(arrows, colors=[GREEN], linewidths=0.9))
    if len((contact := result._data("Contact", time)).points):
        _draw_status(axes, _magnified(contact, scale))
    if result.is_revolved:
        axes.axvline(0, color=INK, linewidth=0.6, linestyle="-.")


def _draw_contact(axes: Any, contact: DataSet, chart: ContactChart) -> None:
    arrays, ends = contact.point_data, contact.connectivity.reshape(-1, 2)
    ends = ends[(arrays["Pair"][ends[:, 0]] == chart.pair) & (arrays["Side"][ends[:, 0]] == chart.side)]
    # The arc length starts again from 0 within the element that closes a loop.
    chords = np.linalg.norm(np.diff(arrays["ReferencePosition"][ends], axis=1), axis=2).ravel()
    ends = ends[np.ptp(arrays["ArcLength"][ends], axis=1) < 1.5 * chords]
    keys = []
    for name, colour in chart.colours.items():
        own = axes
        if chart.third and name == chart.third[0]:
            own = axes.twinx()
            own.set(ylabel=SERIES[name], ylim=chart.third[1])
        gaps = np.full((len(ends), 1), np.nan)  # a side may have several separate chains
        x, y = (np.hstack([arrays[array][ends], gaps]).ravel() for array in ("ArcLength", name))
        keys += own.plot(x, y, color=colour, label=SERIES[name], solid_capstyle="round")
    axes.set(xlabel=chart.TITLES[0], ylabel=chart.TITLES[1], xlim=chart.x_range, ylim=chart.y_range)
    axes.set_title(_pair_title(contact, chart.pair, chart.side))
    axes.legend(handles=keys, loc="upper center", ncol=len(keys), frameon=False, borderpad=0)


def _draw_solids(axes: dict[str, Any], result: Result, picture: SolidPicture, time: float, scale: float | None) -> None:
    data = result._section(time, picture.camera.plane) if picture.is_section else result._data("Boundary", time)
    draw_solids(axes["shape"], _magnified(data, scale), picture)
    shown = scale or float(result._data("Boundary", time).field_data["DeformationScale"][0])
    axes["shape"].set_title(f"t = {time:.4g}, displacements × {shown:g}")
    if face := picture.face:
        draw_face(axes["contact"], contact := result._data("Contact", time), face)
        axes["contact"].set_title(_pair_title(contact, face.pair, face.side))


def _draw_force(axes: Any, history: Arrays, columns: tuple[str, str], time: float) -> None:
    x, y = (history[name] for name in columns)
    axes.plot(x, y, color=BLUE)
    axes.plot(np.interp(time, history["Time"], x), np.interp(time, history["Time"], y), "o", color=VERMILION)
    axes.set(
        xlabel=_plain(axis_title(columns[0])), ylabel=_plain(axis_title(columns[1])), xlim=padded(x), ylim=padded(y)
    )


def draw(
    figure: Any,
    result: Result,
    time: float | None = None,
    scale: float | None = None,
    pair: PairChoice | None = None,
    columns: tuple[str, str] | None = None,
) -> Any:
    """Fills and returns an empty figure. The arguments are those of `Result.plot`."""
    history = result.history
    end = float(history["Time"][-1])
    time = end if time is None else min(max(float(time), 0), end)
    columns = checked_columns(history, columns) or loop_columns(history, result._setup())
    plots = ["contact"] * bool(len(result._data("Contact", time).points)) + ["force"] * bool(columns)
    figure.set_size_inches(SIZE)
    figure.set_layout_engine("constrained")
    axes = figure.subplot_mosaic([["shape", name] for name in plots] or [["shape"]])
    if result.is_solid:
        _draw_solids(axes, result, solid_picture(result, [time], result._pair_number(pair)), time, scale)
    else:
        samples = sample(result, [time])
        _draw_shape(axes["shape"], result, samples, time, scale)
        if chart := contact_chart(samples.contact, result.slides_far, result._pair_number(pair)):
            _draw_contact(axes["contact"], result._data("Contact", time), chart)
    if columns:
        _draw_force(axes["force"], history, columns, time)
    for name in plots:
        axes[name].grid(alpha=0.3)
        axes[name].locator_params(axis="x", nbins=6)
        axes[name].ticklabel_format(scilimits=(-3, 5))
    return figure
