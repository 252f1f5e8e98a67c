"""The display of a result in Jupyter."""

from __future__ import annotations

import html

from .report_pictures import has_matplotlib, image
from .result import Result

MAX_DRAWN_ELEMENTS = 3000  # a larger model's interior would delay the display by many seconds


def _picture(result: Result) -> str:
    is_drawn = has_matplotlib() and result._element_count() <= MAX_DRAWN_ELEMENTS
    return image(result, None, 80) if is_drawn else ""


def as_html(result: Result) -> str:
    """Returns the messages, the summary, a picture, and the final values of the history with their errors."""
    messages = [("Error", result.error), *(("Warning", text) for text in result.warnings)]
    parts = [f"<p><b>{kind}:</b> {html.escape(text)}</p>" for kind, text in messages if text]
    parts.append(f'<p style="white-space: pre-wrap">{html.escape(result.summary.strip())}</p>')
    if history := result.history:
        errors = {name: f"{100 * error:.2g}%" for name, error in result.errors.items()}
        rows = "".join(
            f"<tr><td>{html.escape(name)}</td><td>{values[-1]:.6g}</td><td>{errors.get(name, '')}</td></tr>"
            for name, values in history.items()
        )
        head = "<tr><th>column</th><th>value</th><th>error</th></tr>"
        parts += [_picture(result), f"<details><summary>Final values</summary><table>{head}{rows}</table></details>"]
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
