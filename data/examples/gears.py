"""The type C spur gears of the FZG test rig, with tip relief. The pinion drives the wheel through two mesh cycles."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

import sgbem

MODULE, CENTRES, BORE, BACKLASH = 4.5, 91.5, 15, 0.1  # the module, centre distance, bore radius and tooth thinning
TEETH, SHIFTS = (16, 24), (0.1817, 0.1715)  # the tooth counts and profile shifts, of the pinion and the wheel
TORQUE = 200e3 / 14  # the torque on the pinion, per unit face width
RACK_ANGLE = math.radians(20)  # the cutter's pressure angle
BASE_RADII = [MODULE * teeth / 2 * math.cos(RACK_ANGLE) for teeth in TEETH]  # of the pinion and the wheel
WORKING_ANGLE = math.acos(sum(BASE_RADII) / CENTRES)  # the operating pressure angle
FORCE = TORQUE / BASE_RADII[0]  # the tooth force along the line of action, per unit face width
PITCH = 2 * math.pi / TEETH[0]  # the pinion's angular pitch
PAIRS = [(f"pinion{4 - k}", f"wheel{k}") for k in (1, 2, 3)]  # the tooth pairs, in order of engagement


def half_tooth(gear: int) -> float:
    """Returns the angle from a tooth's centre line to its flank, on the operating pitch circle."""
    involutes = [math.tan(angle) - angle for angle in (RACK_ANGLE, WORKING_ANGLE)]
    thickness = math.pi / 2 + 2 * SHIFTS[gear] * math.tan(RACK_ANGLE) - BACKLASH / MODULE
    return thickness / TEETH[gear] + involutes[0] - involutes[1]


def transmission_error(history: dict[str, NDArray[Any]]) -> NDArray[np.float64]:
    """Returns the wheel's lag behind that of ideal rigid gears, measured along the line of action."""
    return np.array(BASE_RADII[0] * history["Rotation_pinion_bore"] + BASE_RADII[1] * history["Rotation_wheel_bore"])


def root_stress(result: sgbem.Result, tag: str, time: float) -> float:
    """Returns the maximum tensile stress in the root fillets that have this tag."""
    elements = result.elements(time)
    return float(result.boundary(time)["SurfaceStress"][elements["Points"][elements["Tag"] == tag]].max())


def model(meshes: float = 2, tip_relief: float = 0.045, **properties: Any) -> sgbem.Model:
    """Initially the pinion's third tooth touches the wheel's first tooth at the pitch point."""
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
