"""A plastic hook is pushed over a catch. The force rises as the hook rides up its ramp, and drops when it snaps in."""

import math

import sgbem

RAMP = math.radians(30)  # the inclination of the hook's ramp


def model() -> sgbem.Model:
    run = 1.5 / math.tan(RAMP)
    hook = sgbem.Outline((0, 0)).line((20, 0), "arm").line((20, -1.5), "hook").line((20.5, -1.5), "hook")
    hook.line((20.5 + run, 0), "hook").line((20.5 + run, 1.5), "arm").line((0, 1.5), "arm").close("root")
    catch = sgbem.rectangle((23, -6), (25, -0.5), bottom="seat", right="catch", top="catch", left="catch")

    m = sgbem.Model(YoungsModulus=2500, PoissonsRatio=0.35, PlaneModel="Plane Stress", NumberOfSteps=48)
    m.ErrorTolerance = 0.02
    m.body(hook)
    m.body(catch)
    m.fix("seat")
    m.grip("root", ux="6 * t")
    m.contact("hook", "catch", 0.2)
    return m
