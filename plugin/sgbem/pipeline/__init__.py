"""The part of the package that drives ParaView's pipeline. Its modules import ParaView; this file does not."""

from __future__ import annotations

import sys


def plugin_file() -> str:
    """Returns the path of the plugin that this process has loaded, compiled or portable, or else an empty text."""
    if "paraview" not in sys.modules:
        return ""
    from paraview.modules.vtkRemotingCore import vtkPVPluginTracker

    tracker = vtkPVPluginTracker.GetInstance()
    for index in range(tracker.GetNumberOfPlugins()):
        if tracker.GetPluginName(index) == "SGBEMContact" and tracker.GetPluginLoaded(index):
            return str(tracker.GetPluginFileName(index))
    return ""


def needs_paraview(what: str, alternative: str) -> RuntimeError:
    return RuntimeError(f"{what} needs ParaView, with the plugin loaded before the solve. Without it, {alternative}.")
