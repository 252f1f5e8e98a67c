"""The source paper's receding contact: a layer is pressed on a block at its middle, and its ends lift off."""

import sgbem

from .paper import POISSON, YOUNG, paper_model

LAYER, BLOCK, LOAD, BOTTOM, FREE = 1, 2, 3, 4, 5  # the edge tags


def model(n: int = 40, unlike: bool = False) -> sgbem.Model:
    """Uses the paper's mesh, with `n` elements on 80 <= x <= 120. `unlike` bisects the layer's contact elements."""
    fine, far, growth = 40 / n, 200 / n, 1 + 3 / n
    outer, split = round(0.7 * n), 2 if unlike else 1

    layer = sgbem.Outline((20, 0)).line((80, 0), LAYER, (far, fine), split * outer, growth)
    layer.line((120, 0), LAYER, elements=split * n).line((180, 0), LAYER, (fine, far), split * outer, growth)
    layer.line((180, 10), FREE, fine).line((120, 10), FREE, (far, fine), outer, growth).line((105, 10), FREE, fine)
    layer.line((95, 10), LOAD, fine).line((80, 10), FREE, fine).line((20, 10), FREE, (fine, far), outer, growth)
    layer.close(FREE, fine)
    block = sgbem.Outline((0, -200)).line((200, -200), BOTTOM, far).line((200, 0), FREE, far).line((180, 0), FREE, far)
    block.line((120, 0), BLOCK, (far, fine), outer, growth).line((80, 0), BLOCK, elements=n)
    block.line((20, 0), BLOCK, (fine, far), outer, growth).line((0, 0), FREE, far).close(FREE, far)

    m = paper_model(EndTime=0.01, NumberOfSteps=n, FrictionCoefficient=0.8, DeformationScale=2000)
    m.body(layer, young=YOUNG, poisson=POISSON)
    m.body(block, young=YOUNG, poisson=POISSON)
    m.load(LOAD, pressure="0.5 * min(1, t/0.01)")
    m.fix(BOTTOM)
    m.contact(LAYER, BLOCK)
    return m
