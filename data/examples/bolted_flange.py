"""An M12 bolt is tightened to 25 kN through two round flanges. Their rims are then pulled until the joint opens."""

import sgbem


def model() -> sgbem.Model:
    m = sgbem.Model(PlaneModel="Axisymmetric", EndTime=2, FrictionCoefficient=0.15, ErrorTolerance=0.02)
    for side, tags in ((1, ("upper", "top seat", "pull")), (-1, ("lower", "bottom seat", "hold"))):
        flange = sgbem.Outline((6.5, 0)).line((24, 0), tags[0]).line((24, 35)).line((19, 35), tags[2]).line((19, 12))
        flange.fillet(3).line((6.5, 12), tags[1]).chamfer(0.8).close()
        m.body(flange if side > 0 else flange.mirrored("x"))
    bolt = sgbem.Outline((0, -20)).line((9.5, -20)).line((9.5, -12)).line((6, -12), "nut").fillet(1)
    bolt.line((6, 12)).fillet(1, "fillet").line((9.5, 12), "head").line((9.5, 20)).line((0, 20))
    m.body(bolt, yield_strength=1080)
    for pair in (("upper", "lower"), ("head", "top seat"), ("nut", "bottom seat")):
        m.contact(*pair)
    m.preload("head", 25000)
    m.load("hold", uy=0)
    m.load("pull", fy="30000 * max(t - 1, 0)")
    m.watch("fillet")
    return m
