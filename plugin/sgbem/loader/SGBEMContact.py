"""SGBEM Contact for ParaView. Load this file with Tools > Manage Plugins, or put its folder on PV_PLUGIN_PATH."""

import importlib.util
import sys
from pathlib import Path
from types import SimpleNamespace


def _import_package() -> None:
    """Imports sgbem from beside or above this file. Its parent folder may hold another Python's NumPy, so that folder
    must stay off sys.path."""
    here = Path(__file__).resolve().parent
    start = (here.parent if here.name == "loader" else here / "sgbem") / "__init__.py"
    if sys.version_info[:2] < (3, 10):
        raise ImportError("SGBEM Contact needs a ParaView with Python 3.10 or later. Install a newer ParaView.")
    spec = importlib.util.spec_from_file_location("sgbem", start)
    if not start.is_file() or spec is None or spec.loader is None:
        raise ImportError(
            f"There is no folder sgbem in {here}. Unpack the whole .zip file, and keep its files together."
        )
    sys.modules["sgbem"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["sgbem"])


if "sgbem" not in sys.modules:
    _import_package()

# ParaView reads these three names. The attribute is the one that its decorator `smproxy` sets.
paraview_plugin_name = "SGBEMContact"
paraview_plugin_version = importlib.import_module("sgbem.library").release()
proxies = SimpleNamespace(_pvsm_proxy_xml=importlib.import_module("sgbem.portable.definitions").proxy_xml())

importlib.import_module("sgbem.portable.client").observe_new_proxies()
