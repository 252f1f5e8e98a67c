"""An aluminium hub, heated by 120 K, is placed on a steel shaft. It clamps the shaft as it cools."""

import sgbem


def model() -> sgbem.Model:
    m = sgbem.Model(PlaneModel="Axisymmetric", ErrorTolerance=0.01, InitialState="Equilibrium", NumberOfSteps=24)
    m.body(sgbem.polygon([(0, 0), (25.04, 0), (25.04, 60), (0, 60)], ["middle", "shaft", "end", "axis"]))
    hub = sgbem.Outline((25, 0)).line((60, 0), "middle").line((60, 25), "hub").line((28, 25), "hub")
    m.body(hub.arc((25, 22), (28, 22), "bore").close("bore"), young=70000, poisson=0.33)
    m.load("middle", uy=0)  # a plane of symmetry
    m.body_load("hub", expansion="23e-6 * 120 * (1 - t)")
    m.contact("bore", "shaft", 0.15)
    return m
