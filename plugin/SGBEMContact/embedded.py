"""The module that the compiled plugin embeds as sgbem. It holds the files of the package, and turns into that package.

ParaView's own importer would give the package no data files. CMake fills in `_FILES`.
"""

import importlib.abc
import importlib.machinery
import importlib.util
import sys
from typing import Any

import paraview.servermanager  # noqa: F401 (starts ParaView, which loads the plugin)

_FILES: dict[str, str] = {}  # the content of each file in hexadecimal, by its path


class _Importer(importlib.abc.MetaPathFinder, importlib.abc.SourceLoader):
    def get_filename(self, fullname: str) -> str:
        stem = "<plugin>/" + fullname.replace(".", "/")
        return stem + ".py" if stem + ".py" in _FILES else stem + "/__init__.py"

    def get_data(self, path: Any) -> bytes:
        return bytes.fromhex(_FILES[path.replace("\\", "/")])

    def find_spec(self, fullname: str, *_: Any, **__: Any) -> importlib.machinery.ModuleSpec | None:
        return importlib.util.spec_from_loader(fullname, self) if self.get_filename(fullname) in _FILES else None


sys.meta_path.insert(0, _Importer())
_module = sys.modules.pop("sgbem")  # keeps the names above alive
setattr(importlib.import_module("sgbem"), "_embedded", _module)
