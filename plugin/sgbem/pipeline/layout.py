"""Builds the views of `show`."""

from __future__ import annotations

from typing import Any

import numpy as np
from paraview import simple

from ..composition import BLUE, CLOSED, GREEN, SERIES, STRESS_COLOURS, VERMILION, ContactChart, Framing, Samples
from ..composition import axis_title, checked_columns, contact_chart, framing, loop_columns, padded, sample
from ..result import Result
from ..solid_composition import solid_picture
from ..tables import Arrays, escaped
from . import revolve, solid_views
from .compatibility import set_properties, shift
from .displays import colour_by, contact_side, new_view, show_clock, show_legend, show_outlines
from .proxies import create

SAMPLED_TIMES = 24  # the maximum number of output times sampled to choose the axis ranges, colour range and camera


def _overlay(source: Any, content: str, **settings: float) -> Any:
    return create("SGBEMOverlay", source, {"registrationName": content, "Content": content, **settings})


def _show_stress(result: Result, view: Any, frame: Framing, size: float, solid: bool) -> None:
    for face in [result.interior_filter, *([revolve.far_face_of(result.interior_filter)] if solid else [])]:
        display = simple.Show(face, view, Ambient=1, Diffuse=0)
        colour_by(display, view, "VonMises", STRESS_COLOURS, frame.top_stress, frame.stress_title)
        shift(display, 0 if solid else -0.02 * size)
    mark = simple.Show(_overlay(result.interior_filter, "Peak", ViewSize=size), view)
    set_properties(mark, ColorArrayName=["CELLS", "PictureColor"], MapScalars=0, LineWidth=2, Ambient=1, Diffuse=0)
    shift(mark, (0.004 if solid else 0.03) * size)


def _show_status(contact: Any, view: Any, statuses: list[int], height: float) -> None:
    edges = simple.Show(_overlay(simple.OutputPort(contact, 1), "Status"), view, Ambient=1, Diffuse=0, LineWidth=3)
    colours = simple.GetColorTransferFunction(
        "ClosedStatus",
        InterpretValuesAsCategories=1,
        AnnotationsInitialized=1,
        Annotations=[text for status in statuses for text in (str(status), CLOSED[status][0])],
        IndexedColors=[number for status in statuses for number in CLOSED[status][1]],
    )
    set_properties(edges, ColorArrayName=["CELLS", "ClosedStatus"], LookupTable=colours)
    shift(edges, height)
    edges.SetScalarBarVisibility(view, True)
    show_legend(colours, view, "contact", [0.06, 0.065], 0.1 * len(statuses))


def _show_solid(outlines: Any, view: Any) -> None:
    show_outlines(revolve.far_face_of(outlines), view)
    display = simple.Show(revolve.surface_of(outlines), view, ColorArrayName=["POINTS", ""], Ambient=0.25, Diffuse=0.8)
    set_properties(display, AmbientColor=revolve.METAL, DiffuseColor=revolve.METAL)


def _show_arrows(contact: Any, view: Any, traction: float, size: float) -> None:
    arrows = _overlay(contact, "Arrows", ViewSize=size, TypicalTraction=traction)
    display = simple.Show(arrows, view, ColorArrayName=["POINTS", ""], AmbientColor=GREEN, DiffuseColor=GREEN)
    shift(display, -0.01 * size)


def _show_shape(result: Result, samples: Samples, end: float, scale: float | None, revolved: bool | None) -> Any:
    contact, frames = result.filter, samples.boundary
    frame = framing(samples, result.slides_far)
    positions, centre, size = frame.positions, frame.centre, frame.size
    # A close-up of the two cut faces would not show the part's shape, so a close-up uses the plane section.
    solid = result.is_revolved and size > 0.2 * np.ptp(positions[:, 0]) if revolved is None else revolved
    if scale is None and contact.DeformationScale == 1:
        scale = frame.best_scale(frames, result.elements(end))
    if scale is not None:
        contact.DeformationScale = scale
    if solid:
        centre, size = revolve.window(centre, size, positions)

    view = new_view("3D" if solid else "2D")
    if frame.top_stress:
        _show_stress(result, view, frame, size, solid)
    show_outlines(outlines := _overlay(contact, "Curves"), view)
    if statuses := samples.statuses:
        _show_status(contact, view, statuses, (0.002 if solid else 0.02) * size)
    if solid:
        _show_solid(outlines, view)
    elif frame.typical_traction:
        _show_arrows(contact, view, frame.typical_traction, size)
    show_clock(contact, view)

    x, y = centre + contact.DeformationScale * frame.motion.mean(axis=0) - [0, 0.07 * size]
    focus = np.array([x, y, frames[0]["ReferencePosition"][0, 2]])
    distance = 3 * max(size, solid * float(np.abs(positions - centre).max()))
    simple.Render(view)  # the first render resets the camera
    set_properties(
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
    set_properties(view, **{f"{axis}Axis{key}": value for key, value in settings.items()})


def _chart(x_title: str, y_title: str, x_range: tuple[float, float], y_range: tuple[float, float]) -> Any:
    view = simple.CreateView("XYChartView")
    _set_axis(view, "Bottom", x_title, *x_range)
    _set_axis(view, "Left", y_title, *y_range)
    return view


def _plot(source: Any, view: Any, x: str, series: dict[str, list[float]], **properties: Any) -> Any:
    display = simple.Show(source, view, "XYChartRepresentation")
    set_properties(
        display,
        UseIndexForXAxis=0,
        XArrayName=x,
        SeriesVisibility=list(series),
        SeriesColor=[str(item) for name, colour in series.items() for item in (name, *colour)],
    )
    for key, value in properties.items():
        setattr(display, key, [item for name in series for item in (name, str(value))])
    return display


def _show_contact(result: Result, chart: ContactChart | None) -> Any:
    if chart is None:
        return None
    view = _chart(*chart.TITLES, chart.x_range, chart.y_range)
    edge = contact_side(result.filter, chart.pair, chart.side)
    display = _plot(edge, view, "ArcLength", chart.colours, SeriesLineThickness=2.5)
    display.SeriesLabel = [item for name in chart.colours for item in (name, SERIES[name])]
    if chart.third:
        _set_axis(view, "Right", SERIES[chart.third[0]], *chart.third[1])
        display.SeriesPlotCorner = [chart.third[0], "1"]
    return view


def _show_force(result: Result, history: Arrays, columns: tuple[str, str] | None) -> Any:
    if (columns := columns or loop_columns(history, result._setup())) is None:
        return None
    x, y = columns
    view = _chart(axis_title(x), axis_title(y), padded(history[x]), padded(history[y]))
    view.ShowLegend = 0
    table = simple.OutputPort(result.filter, 2)
    x, y = escaped(x), escaped(y)
    _plot(table, view, x, {y: BLUE}, SeriesLineThickness=2)
    marker = create("SGBEMHistoryMarker", table, {})
    _plot(marker, view, x, {y: VERMILION}, SeriesMarkerStyle=4, SeriesMarkerSize=12, SeriesLineStyle=0)
    return view


def build(
    result: Result,
    scale: float | None,
    pair: int | None,
    columns: tuple[str, str] | None,
    size: tuple[int, int] | None,
    revolved: bool | None,
) -> tuple[Any, Any, Any, Any]:
    """Returns the layout and its three views. The arguments are those of `show`."""
    solved, history = result._solved_times(), result.history
    columns = checked_columns(history, columns)
    if revolved and not result.is_revolved:
        raise ValueError("Only bodies of revolution can be shown revolved. Set PlaneModel to Axisymmetric.")
    times = solved[np.unique(np.linspace(0, len(solved) - 1, SAMPLED_TIMES).round().astype(int))]
    result.interior_filter  # is created first, so that the samples and the view share its factorisation
    if result.is_solid:
        result.filter.DeformationScale = result.filter.DeformationScale if scale is None else scale
        picture = solid_picture(result, times.tolist(), pair)
    else:
        samples = sample(result, times.tolist(), float(history["Time"][history["StoredEnergy"].argmax()]))
    # The new views start at the scene's time, so that no output is computed for another.
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.AnimationTime = times[-1]
    layout = simple.CreateLayout("SGBEM")
    if result.is_solid:
        shape = solid_views.show_solids(result, picture)
        along_contact = solid_views.show_face(result, picture.face) if picture.face else None
    else:
        shape = _show_shape(result, samples, times[-1], scale, revolved)
        along_contact = _show_contact(result, contact_chart(samples.contact, result.slides_far, pair))
    force = _show_force(result, history, columns)
    charts = [view for view in (along_contact, force) if view is not None]
    if charts:
        layout.SplitHorizontal(0, 0.56)
    if len(charts) == 2:
        layout.SplitVertical(2, 0.5)
    for cell, view in zip([[0], [1, 2], [1, 5, 6]][len(charts)], [shape, *charts]):
        layout.AssignView(cell, view)
    if size is not None:
        layout.SetSize(*size)
    if not result.is_solid:
        _fit_width(shape)
    else:
        solid_views.aim(shape, picture.camera)
        if picture.face:
            solid_views.aim(along_contact, picture.face.camera)
    simple.SetActiveView(shape)
    simple.SetActiveSource(result.filter)
    return layout, shape, along_contact, force
