"""The font of the labels in the set-up picture."""

from __future__ import annotations

import functools
import unicodedata
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.vtkRenderingFreeType import vtkVectorText

from ..library import Font
from ..marshalling import decoded
from ..vtk_data import from_vtk

CAPITAL_HEIGHT = 0.72  # over the font size; vtkVectorText makes capitals of about unit height


@functools.lru_cache(maxsize=1000)
def _triangles(text: str) -> NDArray[Any]:
    """VTK's vector font has only ASCII, so a letter loses its accent, or else becomes a question mark."""
    letters = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    source = vtkVectorText()
    source.SetText(letters.encode("ascii", "replace").decode())
    source.Update()
    data = from_vtk(source.GetOutput())
    return np.ascontiguousarray(CAPITAL_HEIGHT * data.points[data.connectivity, :2], float)


def _trace(text: bytes, count: Any, _: Any) -> int:
    corners = _triangles(decoded(text))
    count[0] = len(corners) // 3
    return int(corners.ctypes.data)


FONT = Font(_trace)
