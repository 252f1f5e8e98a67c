"""The source paper's conforming punch. The punch is pressed on a block, and the block is then pushed sideways."""

import sgbem

from .paper import POISSON, YOUNG, paper_model

PUNCH, BLOCK, TOP, BOTTOM, PUSHED, FREE = 1, 2, 3, 4, 5, 6  # the edge tags


def model(contact_elements: int = 80, corner: float = 0.11, far: float = 5, growth: float = 1.25) -> sgbem.Model:
    """The element length is `corner` at the punch's corners, and grows by the ratio `growth` up to `far`."""
    ratio = 1.1
    for _ in range(100):  # solve for the growth ratio at which half of the contact elements span 50 mm
        ratio = (1 + 50 * (ratio - 1) / corner) ** (2 / contact_elements)
    ends = (corner, 100, corner)
    top_corner = min(far, 10 * corner + 1)  # with ux = 0 on the top, its corners are weakly singular

    punch = sgbem.Outline((50, 0)).line((150, 0), PUNCH, ends, contact_elements, ratio)
    punch.line((150, 100), FREE, (corner, far, top_corner), growth=growth)
    punch.line((50, 100), TOP, (top_corner, far, top_corner), growth=growth)
    punch.close(FREE, (top_corner, far, corner), growth=growth)
    block = sgbem.Outline((0, -200)).line((200, -200), BOTTOM, far).line((200, 0), FREE, far)
    block.line((150, 0), FREE, (far, corner), growth=growth).line((50, 0), BLOCK, ends, contact_elements, ratio)
    block.line((0, 0), FREE, (corner, far), growth=growth).close(PUSHED, far)

    m = paper_model(EndTime=0.035, NumberOfSteps=140, FrictionCoefficient=0.2, DeformationScale=200)
    m.body(punch, young=YOUNG, poisson=POISSON)
    m.body(block, young=4 * YOUNG, poisson=POISSON)
    m.load(TOP, pressure="min(1, t/0.01)", ux=0)
    m.load(BOTTOM, uy=0)
    m.load(PUSHED, ux="0.1 * max(0, (t - 0.015)/0.02)")
    m.contact(PUNCH, BLOCK)
    return m
