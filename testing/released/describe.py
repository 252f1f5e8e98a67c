"""Describes the interface that scripts see, as JSON: data/pvpython.sh testing/released/describe.py FILE

Each release's description is kept beside this script, and never written again.
"""

import inspect
import json
import sys
from pathlib import Path

from paraview import servermanager, simple

import sgbem

PROXIES = {
    "filters": ["SGBEMContact", "SGBEMRefineBoundary", "SGBEMInterior", "SGBEMHistoryMarker"],
    "sources": ["SGBEMModel", "SGBEMDXFReader", "SGBEMGmshReader"],
}


def model(**properties):
    """It has every kind of array and column."""
    m = sgbem.Model(RelaxationTime=0.1, NumberOfSteps=2, **properties)
    m.body(sgbem.rectangle((0, 0), (2, 1), bottom="foot", top="top", size=0.25))
    m.body(sgbem.Outline((-1, 0)).line((3, 0), "floor", elements=1), rigid=True)
    m.load("top", ux=0, pressure="t")
    m.load("floor", rotation=0)
    m.contact("foot", "floor", 0.2)
    m.wear("foot", 1e-6)
    return m


def glued_model(**properties):
    """It has the arrays and columns of grips, bonds and body loads."""
    m = sgbem.Model(NumberOfSteps=1, **properties)
    m.body(sgbem.rectangle((0, 0), (2, 1), bottom="foot", top="top", size=0.25))
    m.body(sgbem.rectangle((0, -1), (2, 0), bottom="ground", top="seat", size=0.25))
    m.grip("top", ux=0, fy="t")
    m.load("ground", uy=0)
    m.bond("foot", "seat", strength=10, toughness=1)
    m.body_load("*", by="-t")
    return m


def describe_property(prop):
    facts = {"type": prop.GetClassName(), "read-only": bool(prop.GetInformationOnly())}
    if prop.IsA("vtkSMVectorProperty") and not prop.GetInformationOnly():
        facts["default"] = [prop.GetElement(i) for i in range(prop.GetNumberOfElements())]
        facts["width"] = prop.GetNumberOfElementsPerCommand()
    if choices := prop.FindDomain("vtkSMEnumerationDomain"):
        entries = range(choices.GetNumberOfEntries())
        facts["choices"] = {choices.GetEntryText(i): choices.GetEntryValue(i) for i in entries}
    return facts


def describe_proxy(group, name):
    if name in ("SGBEMContact", "SGBEMRefineBoundary"):  # their defaults come when they get an input
        proxy = getattr(simple, name)(Input=simple.Line()).SMProxy
    else:
        proxy = servermanager.ProxyManager().NewProxy(group, name)
    facts, walker = {}, proxy.NewPropertyIterator()
    walker.UnRegister(None)
    walker.Begin()
    while not walker.IsAtEnd():
        facts[walker.GetKey()] = describe_property(walker.GetProperty())
        walker.Next()
    return {"properties": facts, "ports": [proxy.GetOutputPortName(i) for i in range(proxy.GetNumberOfOutputPorts())]}


def describe_arrays(data):
    def arrays(attributes):
        found = (attributes.GetAbstractArray(i) for i in range(attributes.GetNumberOfArrays()))
        return {a.GetName(): f"{a.GetDataTypeAsString()} x {a.GetNumberOfComponents()}" for a in found}

    if data.IsA("vtkTable"):
        return {"types": arrays(data.GetRowData()), "order": list(arrays(data.GetRowData()))}
    parts = {"points": data.GetPointData(), "cells": data.GetCellData(), "fields": data.GetFieldData()}
    return {name: arrays(part) for name, part in parts.items()}


def describe_callable(function):
    def default(value):
        return "required" if value is inspect.Parameter.empty else getattr(value, "__name__", repr(value))

    parameters = inspect.signature(function).parameters.values()
    return {
        "positional": [f"{p.name} = {default(p.default)}" for p in parameters if p.kind == p.POSITIONAL_OR_KEYWORD],
        "required": sum(p.default is p.empty and p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL) for p in parameters),
        "by keyword": {p.name: default(p.default) for p in parameters if p.kind == p.KEYWORD_ONLY},
        "takes any keyword": {"yes": True} if any(p.kind == p.VAR_KEYWORD for p in parameters) else {},
    }


def describe_python(item):
    if not inspect.isclass(item):
        return describe_callable(item)
    members = {name: member for name, member in vars(item).items() if name == "__init__" or not name.startswith("_")}
    return {name: describe_callable(member) if callable(member) else "property" for name, member in members.items()}


def describe():
    result = model().solve()
    glued, revolved = glued_model().solve(), glued_model(PlaneModel="Axisymmetric").solve()
    drawing = sgbem.read(Path(__file__).parents[2] / "data" / "shoe.dxf")
    outputs = {
        **{
            prefix + name: (own.filter, port)
            for prefix, own in (("", result), ("Glued ", glued), ("Revolved ", revolved))
            for port, name in enumerate(("Boundary", "Contact", "History"))
        },
        "Drawing": (drawing, 0),
        "Interior": (result.interior_filter, 0),
        "Refined": (simple.SGBEMRefineBoundary(Input=model().source()), 0),
    }
    for proxy, _ in outputs.values():
        proxy.UpdatePipeline(1)
    python = {name: getattr(sgbem, name) for name in sgbem.__all__} | {"Views": sgbem.view.Views}
    return {
        "proxies": {name: describe_proxy(group, name) for group, names in PROXIES.items() for name in names},
        "outputs": {name: describe_arrays(servermanager.Fetch(p, idx=port)) for name, (p, port) in outputs.items()},
        "python": {name: describe_python(item) for name, item in python.items()},
    }


if __name__ == "__main__":
    with open(sys.argv[1], "w") as file:
        json.dump(describe(), file, indent=1)
