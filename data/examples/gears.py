"""The spur gears of the FZG test rig, type C, with tip relief. The pinion drives the wheel through two meshes."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

import sgbem

MODULE, CENTRES, BORE, BACKLASH = 4.5, 91.5, 15, 0.1
TEETH, SHIFTS = (16, 24), (0.1817, 0.1715)
TORQUE = 200e3 / 14  # on the pinion, per width
RACK_ANGLE = math.radians(20)
BASE_RADII = [MODULE * teeth / 2 * math.cos(RACK_ANGLE) for teeth in TEETH]
WORKING_ANGLE = math.acos(sum(BASE_RADII) / CENTRES)
FORCE = TORQUE / BASE_RADII[0]  # along the line of action
PITCH = 2 * math.pi / TEETH[0]
PAIRS = [(f"pinion{4 - k}", f"wheel{k}") for k in (1, 2, 3)]  # in the order in which they meet


def half_tooth(gear: int) -> float:
    """The angle from the middle of a tooth to its flank, on the circle through the pitch point."""
    involutes = [math.tan(angle) - angle for angle in (RACK_ANGLE, WORKING_ANGLE)]
    thickness = math.pi / 2 + 2 * SHIFTS[gear] * math.tan(RACK_ANGLE) - BACKLASH / MODULE
    return thickness / TEETH[gear] + involutes[0] - involutes[1]


def transmission_error(history: dict[str, NDArray[Any]]) -> NDArray[np.float64]:
    """How far the wheel lags behind perfect, rigid gears, along the line of action."""
    return np.array(BASE_RADII[0] * history["Rotation_pinion_bore"] + BASE_RADII[1] * history["Rotation_wheel_bore"])


def root_stress(result: sgbem.Result, tag: str, time: float) -> float:
    """The highest tension in the fillets of one gear."""
    elements = result.elements(time)
    return float(result.boundary(time)["SurfaceStress"][elements["Points"][elements["Tag"] == tag]].max())


def model(meshes: float = 2, tip_relief: float = 0.045, **properties: Any) -> sgbem.Model:
    """The pinion's third tooth starts at the pitch point, where it touches the wheel's first."""
    settings = {"ErrorTolerance": 0.03, "NumberOfSteps": 96, "InitialState": "Equilibrium", **properties}
    m = sgbem.Model(YoungsModulus=206000, FrictionCoefficient=0, **settings)
    angles = -2 * PITCH - half_tooth(0), math.pi - half_tooth(1)
    for k, name in enumerate(("pinion", "wheel")):
        centre = (k * CENTRES, 0)
        rim = sgbem.gear(
            TEETH[k],
            MODULE,
            centre,
            math.degrees(angles[k]),
            flank=name + "{}",
            root=name + "_root",
            shift=SHIFTS[k],
            backlash=BACKLASH,
            tip_relief=tip_relief,
        )
        m.body(rim, [sgbem.circle(centre, BORE, name + "_bore")])
    m.grip("pinion_bore", rotation=f"{meshes * PITCH} * t")
    m.grip("wheel_bore", moment=TORQUE * TEETH[1] / TEETH[0])
    for pair in PAIRS:
        m.contact(*pair)
    return m
