"""The standard ParaView layout of a result: the deformed shape and two plots."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .pipeline import needs_paraview
from .result import Result
from .runs import DirectRun
from .selection import PairChoice


@dataclass(frozen=True)
class Views:
    """The layout and views that `show` created. Pass `layout` to SaveScreenshot or SaveAnimation."""

    layout: Any
    shape: Any
    along_contact: Any  # None if the model has no contact pair
    force: Any  # None if the model has neither boundary conditions nor contact pairs


def show(
    result: Any,
    scale: float | None = None,
    pair: PairChoice | None = None,
    columns: tuple[str, str] | None = None,
    size: tuple[int, int] | None = (1200, 680),
    revolved: bool | None = None,
) -> Views:
    """Builds a layout for a Result or an SGBEMContact filter, and displays its final time.

    The views show: the magnified shape with its stress, contact status and traction arrows; the tractions along the
    contact or bond `pair`; and two history `columns` against each other, by default the force and displacement
    that do the most work. `scale` defaults to the filter's DeformationScale, or is chosen automatically if that is 1.
    `size` is in pixels, and None fills the window. Axisymmetric bodies are drawn as cut-away solids unless their
    contact is small; pass `revolved` to override that choice.

    Of solids, the first view shows the stress on the surface, or on a section through a small contact, and the second
    the pressure and the stick zone on the contact face. Their displacements are not magnified automatically.
    """
    result = result if isinstance(result, Result) else Result(result)
    if isinstance(result._run, DirectRun):
        raise needs_paraview("sgbem.show", "use Result.plot, or open the files of Result.save")
    from .pipeline.layout import build

    return Views(*build(result, scale, result._pair_number(pair), columns, size, revolved))
