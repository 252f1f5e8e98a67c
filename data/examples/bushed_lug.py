"""A pin pulls on a steel bush, 16 mm wide, that is pressed into an aluminium lug of 12 mm."""

import sgbem


def model() -> sgbem.Model:
    m = sgbem.Model(PlaneModel="Plane Stress", Thickness=16, FrictionCoefficient=0.15, ErrorTolerance=0.02)
    lug = sgbem.Outline((-60, -40)).line((-45, -40)).chamfer(3).line((-45, -22)).fillet(8).line((0, -22))
    lug.arc((0, 22), (0, 0)).line((-45, 22)).fillet(8).line((-45, 40)).chamfer(3).line((-60, 40)).close("root")
    m.body(lug, [sgbem.circle((0, 0), 12, "hole")], young=71000, poisson=0.33, thickness=12, yield_strength=440)
    m.body(sgbem.circle((0, 0), 12, "bush"), [sgbem.circle((0, 0), 9.03, "bore")], yield_strength=700)
    m.body(sgbem.circle((0, 0), 9, "pin"), rigid=True)
    m.contact("bush", "hole")
    m.contact("pin", "bore")
    m.fix("root")
    m.load("bush", offset=-0.02)
    m.load("pin", fx="25000 * t")
    m.watch("hole")
    return m
