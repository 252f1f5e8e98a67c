"""A plastic hook is pushed over a catch. The force climbs while its ramp lifts it, and drops when it snaps."""

import math

import sgbem

RAMP = math.radians(30)


def model() -> sgbem.Model:
    run = 1.5 / math.tan(RAMP)
    hook = sgbem.Outline((0, 0)).line((20, 0), "arm").line((20, -1.5), "hook").line((20.5, -1.5), "hook")
    hook.line((20.5 + run, 0), "hook").line((20.5 + run, 1.5), "arm").line((0, 1.5), "arm").close("root")
    catch = sgbem.Outline((23, -6)).line((25, -6), "seat").line((25, -1), "catch")
    catch.arc((24.5, -0.5), (24.5, -1), "catch").line((23.5, -0.5), "catch").arc((23, -1), (23.5, -1), "catch")

    m = sgbem.Model(YoungsModulus=2500, PoissonsRatio=0.35, PlaneModel="Plane Stress", NumberOfSteps=48)
    m.ErrorTolerance = 0.02
    m.body(hook)
    m.body(catch.close("catch"))
    m.fix("seat")
    m.grip("root", ux="6 * t")
    m.contact("hook", "catch", 0.2)
    return m
