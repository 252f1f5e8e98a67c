"""The solver's filters in VTK's pipeline. Each class and each command has the name of its compiled counterpart."""

from __future__ import annotations

import dataclasses
import itertools
import math
import textwrap
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkOutputWindow
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from ..cases import in_turn
from ..data import DataSet
from ..filters import Filter, Settings, schema
from ..runs import OUTPUTS
from ..tables import cell, escaped
from ..vtk_data import from_vtk, leaves, to_blocks, to_vtk, vtk_array
from .letters import FONT
from .ranks import all_gather, gathered_blocks, has_distributed_input, rank_and_count

PROGRESS_INTERVAL = 0.02  # the least seconds between two updates of the progress bar
STATUS_WIDTH = 36  # the characters that fit into a narrow panel, whose text box does not wrap lines
HISTORY, SETUP = OUTPUTS.index("History"), OUTPUTS.index("Setup")


def display(message: str, is_error: bool) -> None:
    window = vtkOutputWindow.GetInstance()
    if is_error:
        window.DisplayErrorText(f"ERROR: SGBEM Contact: {message}\n")
    else:
        window.DisplayWarningText(f"WARNING: SGBEM Contact: {message}\n")


def _converted(data: DataSet, is_table: bool) -> Any:
    return to_vtk(dataclasses.replace(data, row_data={escaped(n): own for n, own in data.row_data.items()}), is_table)


def _is_later_piece(information: Any) -> bool:
    """Pieces after the first stay empty, so that no cell is duplicated."""
    return bool(information.Has(Pipeline.UPDATE_PIECE_NUMBER()) and information.Get(Pipeline.UPDATE_PIECE_NUMBER()))


def _getter(name: str, convert: Callable[[Any], Any] = str) -> Callable[[Algorithm], Any]:
    return lambda self: convert(self.core.information(name)[0])


def _list_getter(name: str) -> Callable[[Algorithm], Any]:
    return lambda self: self.keep(self.core.information(name))


class Algorithm(VTKPythonAlgorithmBase):
    """Runs one of the solver's filters. It copies properties and arrays, and gathers a distributed input."""

    FILTER = ""

    def __init__(self) -> None:
        self.core = Filter(self.FILTER)
        self.core.call("set_font", FONT, None)
        # A property that was never set would take the value that the input stores, which the panel does not show.
        self.cells: Settings = {name: list(row.default) for name, row in schema(self.FILTER).items()}
        self._unsent = set(self.cells)
        self._input_stamp: Any = None
        self._copies: dict[int, tuple[DataSet, Any]] = {}  # by port, the solver's last output and its copy
        self._progress_time = 0.0
        super().__init__(
            nInputPorts=int("FileName" not in self.cells), nOutputPorts=len(self.core.information("Ports"))
        )

    # ParaView passes an empty text as None.
    def SetText(self, name: str, *values: Any) -> None:
        self.ClearCells(name)
        self.AddCell(name, *values)

    SetNumber = SetVector = SetText

    def ClearCells(self, name: str) -> None:
        self.cells[name] = []
        self.AddCell(name)

    def AddCell(self, name: str, *values: Any) -> None:
        self.cells[name].extend(map(cell, values))
        self._unsent.add(name)
        self.Modified()

    def send(self) -> None:
        """Passes the changed properties to the solver's filter."""
        while self._unsent:
            name = self._unsent.pop()
            self.core.set(name, self.cells[name])
            self.core.call("invalidate")

    def keep(self, texts: list[str]) -> Any:
        """Returns a vtkStringArray that lives until ParaView has read it."""
        self._answer = vtk_array("", np.array(texts, str))
        return self._answer

    GetLastError, GetLastWarnings, GetSummary = map(_getter, ("LastError", "LastWarnings", "Summary"))
    GetFactorisationCount = _getter("FactorisationCount", int)

    def GetStatus(self) -> str:
        errors = [f"Error: {text}" for text in self.core.text("LastError").splitlines()]
        warnings = [f"Warning: {text}" for text in self.core.text("LastWarnings").splitlines()]
        lines = [*errors, *warnings, *self.core.text("Summary").splitlines()]
        return "\n".join(textwrap.fill(line, STATUS_WIDTH, subsequent_indent="  ") for line in lines)

    def _input(self) -> Any:
        return self.GetInputDataObject(0, 0) if self.GetTotalNumberOfInputConnections() else None

    def GetStoredSetup(self) -> Any:
        reader = Filter(self.FILTER)
        reader.set_input([] if (source := self._input()) is None else to_blocks(source, only_fields=True))
        return self.keep(reader.information("StoredSetup"))

    def GetInputTags(self) -> str:
        if self._input() is not None and not has_distributed_input(self):
            self.copy_input()
        self.send()
        return self.core.text("InputTags")

    def FillInputPortInformation(self, port: int, information: Any) -> int:
        information.Set(self.INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet")
        information.Append(self.INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet")
        return 1

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        for connections in inputs:
            piece, pieces = rank_and_count() if has_distributed_input(self) else (0, 1)
            information = connections.GetInformationObject(0)
            information.Set(Pipeline.UPDATE_PIECE_NUMBER(), piece)
            information.Set(Pipeline.UPDATE_NUMBER_OF_PIECES(), pieces)
            information.Set(Pipeline.UPDATE_NUMBER_OF_GHOST_LEVELS(), 0)
        return 1

    def whole_input(self) -> list[DataSet]:
        return gathered_blocks(self._input()) if has_distributed_input(self) else to_blocks(self._input())

    def copy_input(self) -> None:
        """The upstream filter updates on all ranks or on none, so all ranks agree on whether to gather its output."""
        source = self._input()
        stamp = source.GetUpdateTime(), 0 if has_distributed_input(self) else source.GetMTime()
        if stamp != self._input_stamp:
            self.core.set_input(self.whole_input())
            self._input_stamp = stamp

    def _proceed(self, fraction: float, stage: str) -> bool:
        if (now := time.monotonic()) - self._progress_time > PROGRESS_INTERVAL:
            self._progress_time = now
            self.SetProgressText(stage or None)
            self.UpdateProgress(fraction)
        return not self.GetAbortExecute()

    def copy_outputs(self, outputs: Any, first: int = 0, moment: float = 0) -> None:
        self.send()
        self._progress_time = time.monotonic()
        for port in range(first, self.GetNumberOfOutputPorts()):
            output = vtkDataObject.GetData(outputs, port)
            data = self.core.output(port, moment, self._proceed, display)
            if port not in self._copies or self._copies[port][0] is not data:
                self._copies[port] = data, _converted(data, output.IsA("vtkTable"))
            # The pipeline has already passed the input's field arrays to the output, and ShallowCopy would drop them.
            fields = output.GetFieldData().NewInstance()
            for source in (output, self._copies[port][1]):
                fields.PassData(source.GetFieldData())
            output.ShallowCopy(self._copies[port][1])
            output.SetFieldData(fields)
        self.SetAbortExecute(0)  # VTK leaves the flag set, which would stop the next run too

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        if inputs:
            self.copy_input()
        self.copy_outputs(outputs)
        return 1


class Contact(Algorithm):
    """A request for the port Setup never solves."""

    FILTER = "SGBEMContact"

    def __init__(self) -> None:
        super().__init__()
        self._unsent.discard("Query")
        self._query: list[str] = []

    GetEstimatedError = _getter("EstimatedError", float)
    GetSolveCount, GetStopped = _getter("SolveCount", int), _getter("Stopped", int)
    GetErrors, GetTagChoices = _list_getter("Errors"), _list_getter("TagChoices")
    GetBodyChoices, GetPickedEdge = _list_getter("BodyChoices"), _list_getter("PickedEdge")

    def SolveAgain(self) -> None:
        self.core.call("invalidate")
        self.Modified()

    def ShowResults(self) -> None:
        """A button needs a command. `panel` does the work, since it belongs on the client."""

    SaveReport = ShowResults

    def ClearQuery(self) -> None:
        self._query = []

    def AddQueryCell(self, text: str | None) -> None:
        self._query.append(text or "")

    def GetAnswer(self) -> Any:
        query, self._query = self._query, []
        return self.keep(self.core.answer(query))

    def SetPickPoint(self, x: float, y: float) -> None:
        self.cells["PickPoint"] = [cell(x), cell(y)]
        self.core.set("PickPoint", self.cells["PickPoint"])

    def FillOutputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkDataObject.DATA_TYPE_NAME(), "vtkTable" if port == HISTORY else "vtkPolyData")
        return 1

    def ProcessRequest(self, request: Any, inputs: Any, outputs: Any) -> int:
        if request.Has(Pipeline.REQUEST_DATA_NOT_GENERATED()) and request.Get(Pipeline.FROM_OUTPUT_PORT()) == SETUP:
            for port in range(SETUP):
                outputs.GetInformationObject(port).Set(Pipeline.DATA_NOT_GENERATED(), 1)
        return int(super().ProcessRequest(request, inputs, outputs))

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        self.send()
        times = self.core.information("TimestepValues")
        for port in range(self.GetNumberOfOutputPorts()):
            information = outputs.GetInformationObject(port)
            information.Set(self.CAN_HANDLE_PIECE_REQUEST(), 1)
            for key, values in ((Pipeline.TIME_STEPS(), times), (Pipeline.TIME_RANGE(), times[:1] + times[-1:])):
                information.Remove(key)
                if times and port != SETUP:
                    information.Set(key, values, len(values))
        return 1

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        """The requested time refers to the solution. A time-dependent input is read at its first time."""
        information = inputs[0].GetInformationObject(0)
        information.Remove(Pipeline.UPDATE_TIME_STEP())
        if information.Has(Pipeline.TIME_RANGE()):
            information.Set(Pipeline.UPDATE_TIME_STEP(), information.Get(Pipeline.TIME_RANGE())[0])
        return super().RequestUpdateExtent(request, inputs, outputs)

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        port = max(request.Get(Pipeline.FROM_OUTPUT_PORT()), 0)
        asking = outputs.GetInformationObject(port)
        self.copy_input()
        if _is_later_piece(asking):
            return 1
        moment = asking.Get(Pipeline.UPDATE_TIME_STEP()) if asking.Has(Pipeline.UPDATE_TIME_STEP()) else 0.0
        first = SETUP if port == SETUP else 0
        self.copy_outputs(outputs, first, 0 if math.isnan(moment) else moment)
        for own in range(first, SETUP):
            vtkDataObject.GetData(outputs, own).GetInformation().Set(vtkDataObject.DATA_TIME_STEP(), moment)
        return 1


class RefineBoundary(Algorithm):
    FILTER = "SGBEMRefineBoundary"

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        self.copy_input()
        if not _is_later_piece(outputs.GetInformationObject(0)):
            self.copy_outputs(outputs)
        # Every rank's output gets the input's field arrays, with their exact types. Of equal names, the first wins.
        for source in reversed([self._input(), *leaves(self._input())]):
            for index in range(source.GetFieldData().GetNumberOfArrays() if source.GetFieldData() else 0):
                vtkDataObject.GetData(outputs).GetFieldData().AddArray(source.GetFieldData().GetAbstractArray(index))
        return 1


class Interior(Algorithm):
    FILTER = "SGBEMInterior"

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        super().RequestData(request, inputs, outputs)
        vtkDataObject.GetData(outputs).GetPointData().SetActiveScalars("VonMises")
        return 1


class Overlay(Algorithm):
    FILTER = "SGBEMOverlay"


class GmshReader(Algorithm):
    FILTER = "SGBEMGmshReader"


class DXFReader(Algorithm):
    FILTER = "SGBEMDXFReader"

    def ClearFillPoints(self) -> None:
        self.ClearCells("FillPoints")

    def AddFillPoint(self, x: float, y: float) -> None:
        self.AddCell("FillPoints", x, y)

    def GetUnits(self) -> str:
        self.send()
        return self.core.text("Units")

    def GetLayerInfo(self) -> Any:
        self.send()
        return self.keep(self.core.information("LayerInfo"))


class Cases(Algorithm):
    """Solves a sweep's cases on all ranks, and gives each rank a table for every case. Without cases, it gives the
    whole input."""

    FILTER = "SGBEMContact"

    def __init__(self) -> None:
        super().__init__()
        self.SetNumberOfOutputPorts(1)
        self.OutputType = "vtkMultiBlockDataSet"
        self.cells["Cases"] = []

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        cells, (rank, ranks) = self.cells["Cases"], rank_and_count()
        cases: dict[int, Settings] = {}
        for number, (_, rows) in enumerate(itertools.groupby(zip(*[iter(cells)] * 3), lambda row: row[0])):
            given: Settings = {}
            for _, name, text in rows:
                given.setdefault(name, []).append(text)
            cases[number] = {name: given.get(name, row.default) for name, row in schema(self.FILTER).items()}
        self.copy_input()
        own = dict(in_turn(self.core, {number: case for number, case in cases.items() if number % ranks == rank}))
        output = vtkDataObject.GetData(outputs)
        for number, outcome in (item for solved in all_gather(own) for item in solved.items()):
            messages = {"Error": np.array([outcome.error]), "Warnings": np.array([outcome.warnings])}
            output.SetBlock(number, _converted(DataSet(field_data=messages, row_data=outcome.history), True))
        for number, block in enumerate([] if cases else self.whole_input()):
            output.SetBlock(number, to_vtk(block))
        return 1


class HistoryMarker(VTKPythonAlgorithmBase):
    """Gives the history's values at the displayed time twice, since a chart draws no series of one point."""

    def __init__(self) -> None:
        super().__init__(inputType="vtkTable", outputType="vtkTable")

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        table = vtkDataObject.GetData(inputs[0])
        history = from_vtk(table).row_data
        if len(history.get("Time", ())) > 1:
            now = table.GetInformation().Get(vtkDataObject.DATA_TIME_STEP())
            numeric = {
                name: column for name, column in history.items() if column.ndim == 1 and column.dtype.kind != "U"
            }
            values = {name: np.interp([now, now], history["Time"], column) for name, column in numeric.items()}
            vtkDataObject.GetData(outputs).ShallowCopy(to_vtk(DataSet(row_data=values), is_table=True))
        return 1


class ModelSource(VTKPythonAlgorithmBase):
    def __init__(self) -> None:
        super().__init__(nInputPorts=0)
        self._text = ""

    def SetText(self, text: str | None) -> None:
        self._text = text or ""
        self.Modified()

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        if self._text:
            reader = vtkXMLPolyDataReader()
            reader.ReadFromInputStringOn()
            reader.SetInputString(self._text)
            reader.Update()
            vtkDataObject.GetData(outputs).ShallowCopy(reader.GetOutput())
        return 1
