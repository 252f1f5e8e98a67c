#pragma once

#include "testing/support/sketch.h"

namespace sgbem::test {

/// Returns a well-posed plane model of 1 to 5 bodies in small sliding: a stack of flat and curved blocks, nested rings,
/// pads on one base, a wedge, a tilted block, a corner in a notch, a crack, or a cam. Friction ranges from 0 to 2,
/// stiffness ratios up to 1e4 and element size ratios up to 1e3. Loads reverse and vanish, and bodies may start apart,
/// never touch, or be restrained by contact alone. Some models have wear, adaptive steps, an initial equilibrium or
/// MPRGP. In this and every other family, about a quarter of the models have a rigid body that is an open line.
Case random_model(unsigned seed);

/// Returns a model with large rolling or sliding: wheels, sliders, bearings, cams, journals, hooks or a pair of discs.
Case random_travel(unsigned seed);

/// Returns a model with bonds or power-law compliance: a laminate, a fibre, a coating, a junction of three blocks, or a
/// `random_model`. Bonds are perfect, elastic or sliding, and most can break. Each has a row of Contacts. A fifth of
/// the bonded models use large sliding.
Case random_bonds(unsigned seed);

/// Returns an axisymmetric model: a stack of discs or washers, nested tubes, a cone, a taper in its seat, a barrel that
/// is pushed through a ring, or a ball. About half have body loads, and a third use large sliding.
Case random_revolved(unsigned seed);

/// Returns a plane model with body loads: nested rings, or a `random_travel`.
Case random_loaded(unsigned seed);

}  // namespace sgbem::test
