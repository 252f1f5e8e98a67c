"""The pictures of the report and of a notebook, as HTML that needs no other file."""

from __future__ import annotations

import base64
import html
import importlib.util
import io

import numpy as np

from .result import Result
from .solid_composition import oblique_axes

LINES = 3, 4  # VTK's types of cells that are not filled
PICTURE_SIZE = 1000  # the longer side of the set-up picture, in its own units


def has_matplotlib() -> bool:
    return importlib.util.find_spec("matplotlib") is not None


def image(result: Result, time: float | None, dpi: int) -> str:
    from matplotlib.figure import Figure

    from .plot import draw

    draw(Figure(), result, time).savefig(file := io.BytesIO(), format="png", dpi=dpi)
    source = "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
    return f'<img alt="The deformed bodies, the contact tractions and the force" src="{source}">'


def result_picture(result: Result, time: float, caption: str) -> str:
    if not has_matplotlib():
        return f"<p>{caption} This picture needs Matplotlib, which was not installed.</p>"
    return f"<figure>{image(result, time, 130)}<figcaption>{caption}</figcaption></figure>"


def setup_picture(result: Result) -> str:
    """Returns the port Setup as SVG. Its labels become text, so the triangles of a plugin's letters are left out."""
    data = result._data("Setup", 0)
    seen = (data.points @ oblique_axes(np.ones(3)).T if result.is_solid else data.points)[:, :2]
    low, high = seen.min(axis=0), seen.max(axis=0)
    scale = PICTURE_SIZE / (high - low).max()
    places = (seen - [low[0], high[1]]) * [scale, -scale]
    shapes = []
    for k, (kind, label, role) in enumerate(zip(data.cell_types, data.cell_data["Label"], data.cell_data["Role"])):
        own, colour = (
            places[data.connectivity[data.offsets[k] : data.offsets[k + 1]]],
            data.cell_data["PictureColor"][k],
        )
        if colour.max() < 30:
            continue
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in own.tolist())
        paint = "#222" if role == "edge" else "#" + bytes(colour.tolist()).hex()
        if kind in LINES:
            width = {"hatch": 0.7, "pair": 4, "bond": 4}.get(role, 2)
            shapes.append(f'<polyline points="{points}" fill="none" stroke="{paint}" stroke-width="{width}"/>')
        else:
            shapes.append(f'<polygon points="{points}" fill="{paint}"/>')
        if label:
            (x, y), (wide, tall) = own.mean(axis=0), np.ptp(own, axis=0)
            size = min(0.72 * tall, 1.75 * wide / len(label))
            shapes.append(
                f'<text x="{x:.1f}" y="{y + 0.33 * size:.1f}" font-size="{size:.1f}">{html.escape(label)}</text>'
            )
    box = "-10 -10 {:.0f} {:.0f}".format(*(scale * (high - low) + 20))
    caption = "Supports and prescribed motions are green, loads orange, contacts yellow, and bonds pink."
    svg = f'<svg viewBox="{box}" text-anchor="middle" role="img" aria-label="The set-up">{"".join(shapes)}</svg>'
    return f"<figure>{svg}<figcaption>{caption}</figcaption></figure>"
