"""Gives each new display of the plugin's outputs its colours or its series."""

from __future__ import annotations

import json
from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper
from paraview.modules.vtkRemotingViews import vtkSMTransferFunctionManager
from vtkmodules.vtkCommonDataModel import vtkDataObject

from ..resources import xml_text
from .algorithms import HISTORY, SETUP
from .observers import observe, weak
from .properties import assign, input_of, values

COLOURS = "PictureColor"  # the cell array of RGB colours on the ports Setup and LeftOut
LEGEND_PARTS = (
    "TitleOpacity LabelOpacity DrawAnnotations ScalarBarThickness DrawTickMarks DrawTickLabels AddRangeLabels"
)


def _colour_by(display: Any, array: str) -> None:
    vtkSMPropertyHelper(display, "ColorArrayName").SetInputArrayToProcess(vtkDataObject.CELL, array)


def show_own_colours(display: Any) -> None:
    _colour_by(display, COLOURS)
    assign(display, MapScalars=0, LineWidth=2.0, PointSize=9.0, Ambient=1.0, Diffuse=0.0)


def _style_outline(display: Any, port: int) -> None:
    """Sets up the lookup table first, or ParaView's colour editor would fill it in."""
    table = vtkSMTransferFunctionManager().GetColorTransferFunction("ContactStatus", display.GetSessionProxyManager())
    if not values(table, "IndexedLookup")[0]:
        assign(table, **{key: own for key, own in json.loads(xml_text("ContactStatus.json")).items() if key != "Name"})
    assign(display, LineWidth=6.0 if port else 3.0)
    display.SetScalarColoring("ContactStatus", vtkDataObject.POINT)


def _offer_bonded_status(source: Any) -> None:
    """Adds the last status to the legend once a source has a bond. The preset leaves it out."""
    table = vtkSMTransferFunctionManager().GetColorTransferFunction("ContactStatus", source.GetSessionProxyManager())
    labels, columns = values(table, "Annotations"), source.GetDataInformation(HISTORY).GetRowDataInformation()
    if columns.GetArrayInformation("DamageDissipation") and labels and "4" not in labels:
        assign(table, Annotations=[*labels, "4", "bonded"])


def _style_history(display: Any, source: Any, known: set[str]) -> None:
    """Of the columns that are not yet known, shows the contact forces or, without contact, the forces on the edges."""
    columns = source.GetDataInformation(HISTORY).GetRowDataInformation()
    names = [columns.GetArrayInformation(k).GetName() for k in range(columns.GetNumberOfArrays())]
    shown = [name for name in names if name.startswith(("NormalForce_", "ShearForce_"))]
    shown = shown or [name for name in names if name.startswith("Force")]
    if not known:
        assign(display, UseIndexForXAxis=0, XArrayName="Time")
    for name in set(names) - known:
        vtkSMPropertyHelper(display, "SeriesVisibility").SetStatus(name, str(int(name in shown)))
    known.update(names)


def _style_on_update(new_display: Any, new_source: Any, port: int) -> None:
    """Waits for the source's data. Earlier, ParaView would report missing arrays."""
    reference, columns, is_styled = weak(new_display), set[str](), False

    def style(source: Any, _: str = "") -> None:
        nonlocal is_styled
        if (display := reference.Get()) is None:
            return stop()
        if source.GetXMLName() == "SGBEMDXFReader":
            _colour_by(display, COLOURS if source.GetDataInformation(port).GetNumberOfCells() else "")
        elif source.GetDataInformation(HISTORY).GetNumberOfRows() == 0:
            return
        elif port == HISTORY:
            _style_history(display, source, columns)
        else:
            if not is_styled:
                _style_outline(display, port)
            is_styled = True
            _offer_bonded_status(source)
        display.UpdateVTKObjects()

    stop = observe(new_source, "UpdateDataEvent", style)
    style(new_source)


def style_display(display: Any) -> None:
    source, port = input_of(display)
    name, is_shape = source and source.GetXMLName(), display.IsA("vtkSMPVRepresentationProxy")
    if is_shape and (name, port) in (("SGBEMDXFReader", 1), ("SGBEMContact", SETUP)):
        show_own_colours(display)
        if name == "SGBEMDXFReader":
            _style_on_update(display, source, port)
    elif name == "SGBEMContact" and (display.GetXMLName() == "XYChartRepresentation" if port == HISTORY else is_shape):
        if port == HISTORY:  # while the table is empty, ParaView would plot its field data
            assign(display, AttributeType=vtkDataObject.ROW)
        _style_on_update(display, source, port)


def style_legend(legend: Any) -> None:
    """RGB colours need no scale, but ParaView shows one again on each Apply. So its parts are made invisible."""
    table = vtkSMPropertyHelper(legend, "LookupTable").GetAsProxy()
    if (legend.GetSessionProxyManager().GetProxyName("lookup_tables", table) or "").startswith(COLOURS + "."):
        assign(legend, **dict.fromkeys(LEGEND_PARTS.split(), 0))
