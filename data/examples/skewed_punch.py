"""The source paper's skewed punch. The inclined block is pushed away, and at high friction separation is abrupt."""

import sgbem

from .paper import POISSON, YOUNG, paper_model

PUNCH, BLOCK, TOP, BOTTOM, PUSHED, FREE = 1, 2, 3, 4, 5, 6  # the edge tags


def model() -> sgbem.Model:
    nose, heel = (75, -12.5), (105, 2.5)
    ends = (0.25, 1, 0.25)

    punch = sgbem.Outline(nose).line(heel, PUNCH, ends, 46, 1.125).line((105, 68), FREE, (0.25, 3, 1))
    punch.line((80, 68), TOP, (1, 3, 1)).line((80, -9.428), FREE, (1, 3, 0.25)).close(FREE, (0.25, 0.5, 0.25))
    block = sgbem.Outline((0, -200)).line((200, -200), BOTTOM, 20).line((200, 50), FREE, 20)
    block.line(heel, FREE, (20, 0.25), growth=1.3).line(nose, BLOCK, ends, 46, 1.125)
    block.line((0, -50), FREE, (0.25, 20), growth=1.3).close(PUSHED, 20)

    m = paper_model(
        EndTime=0.3,
        NumberOfSteps=300,
        FrictionCoefficient=1.1,
        AdaptiveSteps=1,
        EnergyTolerance=0.001,
        MinimumStep=1e-6,
        DeformationScale=50,
    )
    m.body(punch, young=YOUNG, poisson=POISSON)
    m.body(block, young=4 * YOUNG, poisson=POISSON)
    m.load(TOP, ux=0, uy="-0.02 * min(1, t/0.01)")
    m.load(BOTTOM, uy=0)
    m.load(PUSHED, ux="max(0, t - 0.02)")
    m.contact(PUNCH, BLOCK)
    return m
