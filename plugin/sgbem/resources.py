"""The files of the project's folder xml, which are installed inside this package."""

from __future__ import annotations

import pkgutil


def xml_text(name: str) -> str:
    return (pkgutil.get_data(__package__, "xml/" + name) or b"").decode()
