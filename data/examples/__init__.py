"""The scripts that generate the example files. Each module in NAMES has a function `model`. Units: mm, MPa, s."""

import contextlib

with contextlib.suppress(ImportError):
    import paraview.simple  # noqa: F401 (it makes the modules of loaded plugins importable)

NAMES = [
    "punch",
    "receding",
    "skewed_punch",
    "hertz_roller",
    "fretting_pad",
    "pin_in_lug",
    "dovetail",
    "wear_partial_slip",
    "wear_gross_slip",
    "fretting_fatigue",
    "gears",
    "driven_wheel",
    "cam",
    "snap_fit",
    "coated_roller",
    "double_cantilever",
    "pull_out",
    "ball_on_flat",
    "round_punch",
    "press_fit",
    "shrink_fit",
    "spinning_dovetail",
    "rough_surface",
    "bolted_flange",
    "bolt_in_nut",
    "bushed_lug",
    "sheared_ball",
    "solid_lug",
]
