"""Draws a result with Matplotlib."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from .composition import BLUE, GREEN, INK, SERIES, STRESS_COLOURS, VERMILION, ContactChart, Framing, Samples
from .composition import axis_title, checked_columns, contact_chart, framing, loop_columns, padded, sample
from .data import DataSet
from .pairs import PairChoice
from .resources import xml_text
from .result import Result
from .tables import Arrays

SIZE = 11, 6.2  # of the figure, in inches
ARROW_SPACING = 0.012  # the least distance between two traction arrows, as a fraction of the view's size


def _plain(text: str) -> str:
    """Keeps Matplotlib from reading a tag as a formula."""
    return text.replace("$", r"\$")


def _places(data: DataSet, scale: float | None) -> NDArray[Any]:
    """Returns the points as the filter has magnified them, or else with this scale."""
    if scale is None or not len(data.points):
        return data.points[:, :2]
    arrays = data.point_data
    worn = arrays["WearDepth"][:, None] * arrays["Normal"] if "WearDepth" in arrays else 0
    return np.array(arrays["ReferencePosition"] + scale * (arrays["Displacement"] - worn))[:, :2]


def _draw_stress(axes: Any, inside: DataSet, scale: float | None, top: float) -> None:
    stress = inside.point_data["VonMises"]
    colours = LinearSegmentedColormap.from_list("stress", STRESS_COLOURS)
    triangles = inside.connectivity.reshape(-1, 3)
    image = axes.tripcolor(
        *_places(inside, scale).T, triangles, stress, shading="gouraud", cmap=colours, vmin=0, vmax=top
    )
    bar = axes.figure.colorbar(
        image, location="bottom", shrink=0.6, pad=0.02, extend="max" if stress.max() > top else None
    )
    bar.set_label("von Mises stress")


def _draw_status(axes: Any, contact: DataSet, scale: float | None) -> None:
    """Each half of an element has the colour of its node."""
    preset = json.loads(xml_text("ContactStatus.json"))
    ends = contact.connectivity.reshape(-1, 2)
    places = _places(contact, scale)
    halves = np.stack([places[ends.ravel()], places[ends].mean(axis=1).repeat(2, axis=0)], axis=1)
    status, keys = contact.point_data["ContactStatus"][ends.ravel()], []
    notes, colours = preset["Annotations"], np.reshape(preset["IndexedColors"], (-1, 3))
    for value, label, colour in zip(notes[::2], notes[1::2], colours):
        if (own := status == int(value)).any():
            axes.add_collection(
                LineCollection(halves[own], colors=[colour], linewidths=3.5, capstyle="round", zorder=3)
            )
            keys.append(Line2D([], [], color=colour, linewidth=3.5, label=label))
    axes.legend(handles=keys, loc="upper right", title="contact")


def _draw_arrows(axes: Any, places: NDArray[Any], tractions: NDArray[Any], frame: Framing) -> None:
    """An arrow is no longer than twice the typical one, so that a singular traction does not cross the picture."""
    sizes = np.linalg.norm(tractions, axis=1)
    loaded = np.flatnonzero(sizes > 0.02 * frame.typical_traction)
    cells = np.column_stack([np.round(places[loaded] / (ARROW_SPACING * frame.size)), np.sign(tractions[loaded])])
    shown = loaded[np.unique(cells, axis=0, return_index=True)[1]]
    arrows = tractions[shown] * frame.ARROW * frame.size / np.maximum(frame.typical_traction, sizes[shown, None] / 2)
    axes.quiver(*places[shown].T, *arrows.T, color=GREEN, angles="xy", scale_units="xy", scale=1, width=0.002, zorder=2)


def _draw_shape(axes: Any, result: Result, samples: Samples, time: float, scale: float | None) -> None:
    boundary, large = result._data("Boundary", time), result.slides_far
    frame = framing(samples, large)
    stored = float(boundary.field_data["DeformationScale"][0])
    if large and scale not in (None, stored):
        raise ValueError("In large sliding, the plot has the model's DeformationScale. Set that property instead.")
    if scale is None and stored == 1:
        scale = frame.best_scale(samples.boundary, result.elements(time))
    shown, scale = (stored, None) if scale in (None, stored) else (scale, scale)
    if frame.top_stress:
        _draw_stress(axes, result._data("Interior", time), scale, frame.top_stress)
    places = _places(boundary, scale)
    axes.add_collection(LineCollection(places[boundary.connectivity.reshape(-1, 2)], colors=[INK], linewidths=1))
    if len((contact := result._data("Contact", time)).points):
        _draw_status(axes, contact, scale)
    if frame.typical_traction:
        _draw_arrows(axes, places, boundary.point_data["Traction"][:, :2], frame)
    if result.is_revolved:
        axes.axvline(0, color=INK, linewidth=0.6, linestyle="-.")
    x, y = frame.centre + shown * frame.motion.mean(axis=0)
    half = frame.size / 2
    axes.set(xlim=(x - half, x + half), ylim=(y - half, y + half), aspect="equal")
    axes.set_title(f"t = {time:.4g}, displacements × {shown:g}")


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
    names = contact.field_data["PairNames"][chart.pair]
    axes.set(xlabel=chart.TITLES[0], ylabel=chart.TITLES[1], xlim=chart.x_range, ylim=chart.y_range)
    axes.set_title(_plain(f"{names[chart.side]} against {names[1 - chart.side]}"))
    axes.legend(handles=keys, loc="upper center", ncol=len(keys), frameon=False, borderpad=0)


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
    samples = sample(result, [time])
    chart = contact_chart(samples.contact, result.slides_far, result._pair_number(pair))
    columns = checked_columns(history, columns) or loop_columns(history)
    plots = [name for name, own in (("contact", chart), ("force", columns)) if own]
    figure.set_size_inches(SIZE)
    figure.set_layout_engine("constrained")
    axes = figure.subplot_mosaic([["shape", name] for name in plots] or [["shape"]])
    _draw_shape(axes["shape"], result, samples, time, scale)
    if chart:
        _draw_contact(axes["contact"], result._data("Contact", time), chart)
    if columns:
        _draw_force(axes["force"], history, columns, time)
    for name in plots:
        axes[name].grid(alpha=0.3)
        axes[name].ticklabel_format(scilimits=(-3, 5))
    return figure
