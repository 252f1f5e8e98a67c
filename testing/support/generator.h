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

/// Returns a model of the plane families above, whose bodies have thicknesses from 0.3 to 30.
Case random_thick(unsigned seed);

/// Returns a machine part in mm and MPa, drawn as bare lines and arcs, with an ErrorTolerance of 0.01 and 1 to 4 output
/// steps: a shouldered shaft, a bracket, a rack, a thread, a bolt head, a lug and pin, a dovetail, a key, a roller or
/// ball, or a shrink fit. Strains are small, and friction coefficients are at most 0.4. Coordinates may be rounded to
/// four or six decimals, and a part that a force presses into contact may be drawn apart.
Case random_machine_part(unsigned seed);

/// Changes to a machine part's drawing that leave its stresses unchanged.
struct PartVariation {
  bool touching = false;    ///< whether parts are always drawn in the position in which they touch
  double shank_factor = 1;  ///< scales the length of a plain shank, which is at least three times its width
};

/// A `random_machine_part`, with the facts about its drawing that a comparison needs. Each line of the drawing is one
/// edge: straight if it has two points, and otherwise a circular arc. Its body lies to its left. In a half model, the
/// tags of the edges on the symmetry plane, which is x = 0 or y = 0, start with "symmetry".
struct MachinePart {
  Case model;
  std::string kind;
  bool has_shank = false;
  Vec2 gap;                             ///< the translation of a body that is drawn apart, from where it touches
  std::vector<std::string> moved_tags;  ///< the tags of that body
};

MachinePart machine_part(unsigned seed, const PartVariation& variation = {});

}  // namespace sgbem::test
