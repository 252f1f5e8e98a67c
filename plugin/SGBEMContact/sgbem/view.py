"""Builds the standard ParaView layout of a result: the deformed shape and two plots."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from paraview import simple

from . import revolve
from .compatibility import number_format, shift
from .result import Result, SolveError, create
from .scale import fitting_scale
from .tables import Arrays, escaped

INK = [0.12, 0.12, 0.12]  # the RGB colour of outlines, text and the pressure curve
BLUE, VERMILION, GREEN = [0.0, 0.45, 0.7], [0.84, 0.37, 0.0], [0.0, 0.62, 0.45]  # RGB colours of curves and arrows
SAMPLED_TIMES = 24  # the maximum number of output times sampled to choose the axis ranges, colour range and camera
BONDED = 4  # the value of ContactStatus at a bonded point

# Axis titles, keyed by the prefix of a history column's name. The column's tag replaces the braces.
TITLES = {
    "ForceX": "force on {} along x",
    "ForceY": "force on {} along y",
    "DisplacementX": "displacement of {} along x",
    "DisplacementY": "displacement of {} along y",
    "Moment": "moment on {}",
    "Rotation": "rotation of {}",
}
# Legend labels, keyed by the name of a point array.
SERIES = {"ContactPressure": "pressure", "ContactShear": "shear", "WearDepth": "wear depth", "Damage": "damage"}


@dataclass(frozen=True)
class Views:
    """The layout and views that `show` created. Pass `layout` to SaveScreenshot or SaveAnimation."""

    layout: Any
    shape: Any
    along_contact: Any  # None if the model has no contact pair
    force: Any  # None if the model has neither boundary conditions nor contact pairs


@dataclass(frozen=True)
class _Samples:
    """The point arrays of the three outputs at the sampled times. The interior has every fourth, up to the last."""

    boundary: list[Arrays]
    contact: list[Arrays]
    interior: list[Arrays]


def _sample(result: Result, times: NDArray[np.float64]) -> _Samples:
    """Makes one pass forward in time, since a step back accumulates the fatigue measures anew."""
    samples = _Samples([], [], [])
    for time in times:
        samples.boundary.append(result.boundary(time))
        samples.contact.append(result.contact(time))
        if time in times[::-4]:
            samples.interior.append(result.interior(time))
    return samples


def _title(column: str) -> str:
    start, _, tags = column.partition("_")
    if start in TITLES:
        return TITLES[start].format(tags)
    words = re.sub("(?<=[a-z])(?=[A-Z])", " ", start).lower()
    return f"{words}, {tags.replace('_', ' on ') if tags.count('_') == 1 else tags}" if tags else words


def _joined(frames: list[Arrays], name: str) -> NDArray[Any]:
    return np.concatenate([frame[name] for frame in frames])


def _padded(values: NDArray[Any], fraction: float = 0.06) -> tuple[float, float]:
    pad = fraction * float(np.ptp(values)) or 1.0
    return float(values.min()) - pad, float(values.max()) + pad


def _upper_limit(values: NDArray[Any], percentile: float) -> float:
    """Returns the upper limit of an axis or colour range: the maximum, unless it is an outlier from a singularity."""
    if not values.any():
        return 1.0
    typical = float(np.percentile(values[values > 0], percentile))
    return float(values.max()) if values.max() < 2.2 * typical else 1.2 * typical


def _positions(frames: list[Arrays], large: bool) -> NDArray[Any]:
    """Returns the points' positions in all frames: deformed in large sliding, and undeformed in small sliding."""
    return np.array(_joined(frames, "ReferencePosition") + large * _joined(frames, "Displacement"))[:, :2]


def _window(frames: list[Arrays], positions: NDArray[Any], large: bool) -> tuple[NDArray[np.float64], float]:
    """Returns the centre and size of the region to show: the whole model, or the contact zone if that is small."""
    bonded, damaged = _joined(frames, "ContactStatus") == BONDED, _joined(frames, "Damage") > 0
    pressed = positions[(_joined(frames, "ContactPressure") > 0) & ~bonded | damaged]
    size = float(np.ptp(positions, axis=0).max())
    if len(pressed) and 0 < (width := float(np.ptp(pressed, axis=0).max())) < 0.3 * size:
        return (pressed.min(axis=0) + pressed.max(axis=0)) / 2, max(2.5 * width, 0.33 * size * large)
    return (positions.min(axis=0) + positions.max(axis=0)) / 2, 1.25 * size


def _legend(colours: Any, view: Any, title: str, position: list[float], length: float) -> None:
    simple.SetProperties(
        simple.GetScalarBar(colours, view),
        Title=title,
        ComponentTitle="",
        TitleColor=INK,
        LabelColor=INK,
        TitleFontSize=14,
        LabelFontSize=13,
        WindowLocation="Any Location",
        Orientation="Horizontal",
        Position=position,
        ScalarBarLength=length,
        ScalarBarThickness=12,
        RangeLabelFormat=number_format("g"),
        DrawBackground=1,
        BackgroundColor=[1, 1, 1, 0.85],
        BackgroundPadding=5,
    )


def _show_stress(
    result: Result, view: Any, fields: list[Arrays], centre: NDArray[np.float64], size: float, solid: bool
) -> None:
    if not fields[-1] or not len(fields[-1]["VonMises"]):
        return
    for face in [result.interior_filter, *([revolve.far_face_of(result.interior_filter)] if solid else [])]:
        display = simple.Show(face, view)
        simple.ColorBy(display, ("POINTS", "VonMises"))
        simple.SetProperties(display, Ambient=1, Diffuse=0)
        shift(display, 0 if solid else -0.02 * size)
    seen = np.abs(_positions(fields, result.slides_far) - centre).max(axis=1) < size
    top = float(f'{_upper_limit(_joined(fields, "VonMises")[seen], 94):.2g}')
    colours = simple.GetColorTransferFunction(
        "VonMises",
        AutomaticRescaleRangeMode="Never",
        ColorSpace="Lab",
        RGBPoints=[0, 0.96, 0.96, 0.97, top / 2, 0.62, 0.6, 0.78, top, 0.25, 0.0, 0.49],
    )
    display.SetScalarBarVisibility(view, True)
    _legend(colours, view, "von Mises stress", [0.56, 0.065], 0.36)


def _show_outlines(source: Any, view: Any) -> None:
    simple.Show(source, view, ColorArrayName=["POINTS", ""], AmbientColor=INK, DiffuseColor=INK, LineWidth=1.5)


def _show_solid(contact: Any, view: Any) -> None:
    _show_outlines(revolve.far_face_of(contact), view)
    display = simple.Show(revolve.surface_of(contact), view, ColorArrayName=["POINTS", ""], Ambient=0.25, Diffuse=0.8)
    simple.SetProperties(display, AmbientColor=revolve.METAL, DiffuseColor=revolve.METAL)


def _show_arrows(contact: Any, view: Any, tractions: NDArray[np.float64], size: float) -> None:
    arrows = simple.Glyph(
        Input=contact,
        GlyphType="2D Glyph",
        OrientationArray=["POINTS", "Traction"],
        ScaleArray=["POINTS", "Traction"],
        GlyphMode="All Points",
        ScaleFactor=0.06 * size / np.percentile(tractions[tractions > 0], 97),
    )
    arrows.GlyphType.Center = [0.5, 0, 0]
    display = simple.Show(arrows, view, ColorArrayName=["POINTS", ""], AmbientColor=GREEN, DiffuseColor=GREEN)
    shift(display, -0.01 * size)


def _show_shape(result: Result, samples: _Samples, end: float, scale: float | None, revolved: bool | None) -> Any:
    contact = result.filter
    frames = samples.boundary
    large = result.slides_far
    positions = _positions(frames, large)
    centre, size = _window(frames, positions, large)
    # A close-up of the two cut faces would not show the part's shape, so a close-up uses the plane section.
    solid = result.is_revolved and size > 0.2 * np.ptp(positions[:, 0]) if revolved is None else revolved
    seen = np.abs(positions - centre).max(axis=1) <= size
    # Large sliding is not magnified: the bodies' rigid approach is not scaled, so they would appear to separate.
    motion = (not large) * _joined(frames, "Displacement")[seen, :2]
    if scale is None and contact.DeformationScale == 1 and motion.any():
        scale = fitting_scale(frames, result.elements(end), float(np.abs(motion).max()), size)
    if scale is not None:
        contact.DeformationScale = scale
    if solid:
        centre, size = revolve.window(centre, size, positions)

    view = simple.CreateView("RenderView")
    simple.SetProperties(
        view,
        UseColorPaletteForBackground=0,
        Background=[1, 1, 1],
        OrientationAxesVisibility=0,
        InteractionMode="3D" if solid else "2D",
        CameraParallelProjection=1,
    )
    _show_stress(result, view, samples.interior, centre, size, solid)
    _show_outlines(contact, view)
    if frames[0]["ContactStatus"].any():
        edges = simple.Show(simple.OutputPort(contact, 1), view, Ambient=1, Diffuse=0)
        shift(edges, (0.002 if solid else 0.02) * size)
        edges.SetScalarBarVisibility(view, True)
        _legend(edges.LookupTable, view, "contact", [0.06, 0.065], 0.4)
    if solid:
        _show_solid(contact, view)
    elif (tractions := np.linalg.norm(_joined(frames, "Traction")[seen], axis=1)).any():
        _show_arrows(contact, view, tractions, size)
    clock = simple.AnnotateTimeFilter(
        Input=contact, Format=f"t = {{time:.4g}}    displacements x {contact.DeformationScale:g}"
    )
    simple.Show(clock, view, Color=INK, FontSize=16)

    x, y = centre + contact.DeformationScale * motion.mean(axis=0) - [0, 0.07 * size]
    focus = np.array([x, y, frames[0]["ReferencePosition"][0, 2]])
    distance = 3 * max(size, solid * float(np.abs(positions - centre).max()))
    simple.Render(view)  # the first render resets the camera
    simple.SetProperties(
        view,
        CameraPosition=(focus + distance * np.array(revolve.VIEW_FROM if solid else [0, 0, 1])).tolist(),
        CameraFocalPoint=focus.tolist(),
        CameraViewUp=[0, 1, 0],
        CameraParallelScale=0.55 * size,
    )
    return view


def _fit_width(view: Any) -> None:
    """Zooms out if the view is narrow, since CameraParallelScale sets only the visible half-height."""
    width, height = view.ViewSize
    view.CameraParallelScale *= max(1.0, 0.85 * height / width)


def _set_axis(view: Any, axis: str, title: str, low: float, high: float) -> None:
    settings = dict(Title=title, UseCustomRange=1, RangeMinimum=low, RangeMaximum=high, TitleFontSize=14, TitleBold=0)
    simple.SetProperties(view, **{f"{axis}Axis{key}": value for key, value in settings.items()})


def _chart(x_title: str, y_title: str, x_range: tuple[float, float], y_range: tuple[float, float]) -> Any:
    view = simple.CreateView("XYChartView")
    _set_axis(view, "Bottom", x_title, *x_range)
    _set_axis(view, "Left", y_title, *y_range)
    return view


def _plot(source: Any, view: Any, x: str, series: dict[str, list[float]], **properties: Any) -> Any:
    display = simple.Show(source, view, "XYChartRepresentation")
    simple.SetProperties(
        display,
        UseIndexForXAxis=0,
        XArrayName=x,
        SeriesVisibility=list(series),
        SeriesColor=[str(item) for name, colour in series.items() for item in (name, *colour)],
    )
    for key, value in properties.items():
        setattr(display, key, [item for name in series for item in (name, str(value))])
    return display


def _chosen_pair(frames: list[Arrays], large: bool) -> int:
    """Returns the first damaged bond, or else the first closed pair (in large sliding, the one closed longest)."""
    pairs, pressure = _joined(frames, "Pair"), _joined(frames, "ContactPressure")
    touches = (pressure > 0) & (_joined(frames, "ContactStatus") != BONDED)
    damaged = _joined(frames, "Damage") > 0
    if large and touches.any() and not damaged.any():
        times = np.repeat(np.arange(len(frames)), len(frames[0]["Pair"]))
        return int(np.bincount(np.unique([pairs[touches], times[touches]], axis=1)[0]).argmax())
    return int(next(pairs[own] for own in (damaged, touches, pressure != 0, pairs >= 0) if own.any()).min())


def _runs_left(arc: NDArray[Any], positions: NDArray[Any]) -> bool:
    """Returns whether the arc length increases leftward, as on a top edge. The plot's axis is then reversed."""
    return bool(positions[arc.argmin(), 0] - positions[arc.argmax(), 0] > 0.7 * np.ptp(arc))


def _show_contact(result: Result, frames: list[Arrays], pair: int | None) -> Any:
    pairs, sides = _joined(frames, "Pair"), _joined(frames, "Side")
    if not len(pairs):
        return None
    pressure = _joined(frames, "ContactPressure")
    pair = _chosen_pair(frames, result.slides_far) if pair is None else pair
    if pair not in pairs:
        raise ValueError(f"There is no pair {pair}. The pairs are {sorted(set(pairs.tolist()))}.")
    arc = _joined(frames, "ArcLength")
    pressed = [arc[(pairs == pair) & (sides == s) & (pressure != 0)] for s in (0, 1)]
    # Plot the side with more loaded points. If both have enough in large sliding, plot that with the shorter path.
    travels = result.slides_far and min(map(len, pressed)) > max(map(len, pressed)) / 3
    side = int(np.argmax([-np.ptp(own) if travels else len(own) for own in pressed]))
    chosen = (pairs == pair) & (sides == side)
    pressure, shear, arc = pressure[chosen], _joined(frames, "ContactShear")[chosen], arc[chosen]
    top = _upper_limit(np.abs(pressure), 92)
    if (_joined(frames, "ContactStatus")[chosen] == BONDED).any():  # a bond's shear can exceed its pressure
        top = _upper_limit(np.maximum(np.abs(pressure), np.abs(shear)), 99)
    loaded = (pressure != 0) | (shear != 0)
    low = max(min(shear.min(), pressure.min(), 0), -top)
    shown = loaded if loaded.any() else np.ones_like(loaded)
    left, right = _padded(arc[shown], 0.1)
    view = _chart(
        "length along the contact",
        "pressure and shear",
        (right, left) if _runs_left(arc[shown], _joined(frames, "ReferencePosition")[chosen][shown]) else (left, right),
        _padded(np.array([low, 1.25 * top])),
    )
    edge = simple.OutputPort(result.filter, 1)
    for name, value in (("Pair", pair), ("Side", side)):
        edge = simple.Threshold(Input=edge, Scalars=["POINTS", name])
        simple.SetProperties(edge, LowerThreshold=value, UpperThreshold=value)  # as arguments, zeros would be ignored
    series = {"ContactPressure": INK, "ContactShear": VERMILION}
    third = "Damage" if _joined(frames, "Damage")[chosen].any() else "WearDepth"
    if deepest := _joined(frames, third)[chosen].max():
        series[third] = BLUE
        high = 1.4 * deepest
        _set_axis(view, "Right", SERIES[third], high * view.LeftAxisRangeMinimum / view.LeftAxisRangeMaximum, high)
    display = _plot(edge, view, "ArcLength", series, SeriesLineThickness=2.5)
    display.SeriesLabel = [item for name in series for item in (name, SERIES[name])]
    display.SeriesPlotCorner = [third, "1"]
    return view


def _loop_columns(history: Arrays) -> tuple[str, str] | None:
    """Returns the displacement and force columns that vary most in the run's second half, where friction shows.

    If their work is negligible, as when a body load drives the model, returns Time and the first pair's normal force.
    """

    def variation(name: str) -> float:
        return float(np.abs(np.diff(history[name][len(history[name]) // 2 - 1 :])).sum())

    energy = float(np.ptp(history["StoredEnergy"]))
    loops = [
        (name, force + name.removeprefix(motion))
        for motion, force in (("Displacement", "Force"), ("Rotation", "Moment"))
        for name in history
        if name.startswith(motion)
    ]
    best = max(loops, key=lambda loop: variation(loop[0]) * variation(loop[1]), default=None)
    pairs = [name for name in history if name.startswith("NormalForce")]
    if pairs and (best is None or np.ptp(history[best[0]]) * np.abs(history[best[1]]).max() < 0.01 * energy):
        return "Time", pairs[0]
    return best


def _show_force(result: Result, history: Arrays, columns: tuple[str, str] | None) -> Any:
    if (columns := columns or _loop_columns(history)) is None:
        return None
    x, y = columns
    view = _chart(_title(x), _title(y), _padded(history[x]), _padded(history[y]))
    view.ShowLegend = 0
    table = simple.OutputPort(result.filter, 2)
    x, y = escaped(x), escaped(y)
    _plot(table, view, x, {y: BLUE}, SeriesLineThickness=2)
    marker = create("SGBEMHistoryMarker", table, {})
    _plot(marker, view, x, {y: VERMILION}, SeriesMarkerStyle=4, SeriesMarkerSize=12, SeriesLineStyle=0)
    return view


def show(
    result: Any,
    scale: float | None = None,
    pair: int | None = None,
    columns: tuple[str, str] | None = None,
    size: tuple[int, int] | None = (1200, 680),
    revolved: bool | None = None,
) -> Views:
    """Builds a layout for a Result or an SGBEMContact filter, and displays its final time.

    The views show: the magnified shape with its stress, contact status and traction arrows; the tractions along the
    contact or bond number `pair`; and two history `columns` against each other, by default the force and displacement
    that do the most work. `scale` defaults to the filter's DeformationScale, or is chosen automatically if that is 1.
    `size` is in pixels, and None fills the window. Axisymmetric bodies are drawn as cut-away solids unless their
    contact is small; pass `revolved` to override that choice.
"""
    result = result if isinstance(result, Result) else Result(result)
    if not (history := result.history):
        raise SolveError(result.error, result)
    if revolved and not result.is_revolved:
        raise ValueError("Only bodies of revolution can be shown revolved. Set PlaneModel to Axisymmetric.")
    solved = result.times[result.times <= history["Time"][-1] * (1 + 1e-12)]
    times = solved[np.unique(np.linspace(0, len(solved) - 1, SAMPLED_TIMES).round().astype(int))]
    samples = _sample(result, times)
    # The new views start at the scene's time, so that no output is computed for another.
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.AnimationTime = times[-1]
    layout = simple.CreateLayout("SGBEM")
    views = Views(
        layout,
        _show_shape(result, samples, times[-1], scale, revolved),
        _show_contact(result, samples.contact, pair),
        _show_force(result, history, columns),
    )
    charts = [view for view in (views.along_contact, views.force) if view is not None]
    if charts:
        layout.SplitHorizontal(0, 0.56)
    if len(charts) == 2:
        layout.SplitVertical(2, 0.5)
    for cell, view in zip([[0], [1, 2], [1, 5, 6]][len(charts)], [views.shape, *charts]):
        layout.AssignView(cell, view)
    if size is not None:
        layout.SetSize(*size)
    _fit_width(views.shape)
    simple.SetActiveView(views.shape)
    simple.SetActiveSource(result.filter)
    return views
