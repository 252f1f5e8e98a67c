"""The parts that the render views of `show` have in common."""

from __future__ import annotations

from typing import Any

from paraview import simple

from ..composition import INK
from .compatibility import number_format, set_properties


def new_view(interaction: str) -> Any:
    view = simple.CreateView("RenderView")
    set_properties(
        view,
        UseColorPaletteForBackground=0,
        Background=[1, 1, 1],
        OrientationAxesVisibility=0,
        InteractionMode=interaction,
        CameraParallelProjection=1,
    )
    return view


def show_legend(colours: Any, view: Any, title: str, position: list[float], length: float) -> None:
    set_properties(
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


def colour_by(display: Any, view: Any, array: str, colours: list[list[float]], top: float, title: str) -> None:
    """`colours` are those at zero, half and all of `top`."""
    simple.ColorBy(display, ("POINTS", array))
    table = simple.GetColorTransferFunction(
        array,
        AutomaticRescaleRangeMode="Never",
        ColorSpace="Lab",
        RGBPoints=[number for k, colour in enumerate(colours) for number in (k * top / 2, *colour)],
    )
    display.SetScalarBarVisibility(view, True)
    show_legend(table, view, title, [0.56, 0.065], 0.36)


def show_outlines(source: Any, view: Any) -> None:
    simple.Show(source, view, ColorArrayName=["POINTS", ""], AmbientColor=INK, DiffuseColor=INK, LineWidth=1.2)


def show_clock(contact: Any, view: Any) -> None:
    text = f"t = {{time:.4g}}    displacements x {contact.DeformationScale:g}"
    simple.Show(simple.AnnotateTimeFilter(Input=contact, Format=text), view, Color=INK, FontSize=16)


def contact_side(contact: Any, pair: int, side: int) -> Any:
    """Returns a filter with one side of a pair."""
    source = simple.OutputPort(contact, 1)
    for name, value in (("Pair", pair), ("Side", side)):
        source = simple.Threshold(Input=source, Scalars=["POINTS", name])
        set_properties(source, LowerThreshold=value, UpperThreshold=value)  # as arguments, zeros would be ignored
    return source
