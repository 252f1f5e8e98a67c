"""The two views of solids in the layout of `show`: the bodies, and the contact face."""

from __future__ import annotations

from typing import Any

import numpy as np
from paraview import simple

from ..composition import BLUE, INK, STRESS_COLOURS
from ..result import Result
from ..solid_composition import PRESSURE_COLOURS, STICK, Camera, ContactFace, SolidPicture
from .compatibility import set_properties, surface_normals
from .displays import colour_by, contact_side, new_view, show_clock, show_outlines

LEGEND_HEIGHT = 0.17  # the fraction of a view that is kept free for the legend


def aim(view: Any, camera: Camera) -> None:
    """Needs the view's final size."""
    simple.Render(view)  # the first render resets the camera
    width, height = view.ViewSize
    half = max(camera.half_sizes[1] / (1 - LEGEND_HEIGHT), camera.half_sizes[0] * height / width)
    focus = camera.centre - LEGEND_HEIGHT * half * camera.axes[1]
    set_properties(
        view,
        CameraPosition=(focus + 6 * np.linalg.norm(camera.half_sizes) * camera.axes[2]).tolist(),
        CameraFocalPoint=focus.tolist(),
        CenterOfRotation=camera.centre.tolist(),
        CameraViewUp=camera.axes[1].tolist(),
        CameraParallelScale=half,
    )


def show_solids(result: Result, picture: SolidPicture) -> Any:
    view = new_view("3D")
    view.OrientationAxesVisibility, view.OrientationAxesLabelColor = 1, INK
    if picture.is_section:
        result._run.set_plane(picture.camera.plane)
        source = result.interior_filter
        display = simple.Show(source, view, Ambient=1, Diffuse=0)
    else:
        source = result.filter
        display = simple.Show(surface_normals(Input=source), view, Ambient=0.55, Diffuse=0.5)
    show_outlines(simple.FeatureEdges(Input=source, FeatureEdges=0, NonManifoldEdges=0), view)
    colour_by(display, view, "VonMises", STRESS_COLOURS, picture.top_stress, picture.title)
    show_clock(result.filter, view)
    return view


def show_face(result: Result, face: ContactFace) -> Any:
    view, side = new_view("3D"), contact_side(result.filter, face.pair, face.side)
    display = simple.Show(side, view, Ambient=1, Diffuse=0, BackfaceRepresentation="Cull Backface")
    names = result._data("Contact", None).field_data["PairNames"][face.pair]
    colour_by(display, view, "ContactPressure", PRESSURE_COLOURS, face.top_pressure, face.title)
    sticks = simple.Calculator(Input=side, ResultArrayName="Sticks", Function=f"1-min(abs(ContactStatus-{STICK}),1)")
    border = simple.Contour(Input=sticks, ContourBy=["POINTS", "Sticks"], Isosurfaces=[0.5])
    line = simple.Show(border, view, ColorArrayName=["POINTS", ""], AmbientColor=BLUE, DiffuseColor=BLUE, LineWidth=3)
    set_properties(line, Ambient=1, Diffuse=0)
    caption = simple.Text(Text=f"{names[face.side]} against {names[1 - face.side]}; blue: border of the stick zone")
    simple.Show(caption, view, Color=INK, FontSize=14)
    return view
