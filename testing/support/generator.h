#pragma once

#include "testing/support/sketch.h"

namespace sgbem::test {

/// A well-posed model of 1 to 5 bodies, the same for a seed on any machine: a stack of flat and curved blocks, rings
/// and a pin inside each other, pads on one base, a wedge, a tilted block, a corner in a notch, a crack, or a cam.
/// Friction runs from 0 to 2, stiffness ratios to 1e4 and element size ratios to 1e3. Loads reverse and vanish, and
/// bodies may start apart or be held by contact alone. Some models have wear, adaptive steps, the equilibrium start or
/// MPRGP. In some the bodies never touch.
Case random_model(unsigned seed);

/// One whose bodies roll, turn or slide far: wheels, sliders, bearings, cams, journals, hooks and pairs of discs.
Case random_travel(unsigned seed);

/// One with bonds or exponents: layers, a fibre, a coat, three blocks that meet, or a `random_model`. Bonds are
/// perfect, elastic or sliding, and most can break. Each has a row of Contacts. A fifth of them are in large sliding.
Case random_bonds(unsigned seed);

/// One of revolution: piles of discs or washers, tubes within each other, a cone, a taper in its seat, or a barrel that
/// is pushed through a ring. About half have body loads, and a third are in large sliding.
Case random_revolved(unsigned seed);

/// A plane one with body loads: rings within each other, or a `random_travel`.
Case random_loaded(unsigned seed);

}  // namespace sgbem::test
