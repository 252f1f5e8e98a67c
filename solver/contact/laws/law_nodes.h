#pragma once

#include "solver/contact/laws/state.h"

namespace sgbem {

/// All that the interface laws know of the contact nodes, in a plane or a solid model.
struct LawNodes {
  struct Node {
    int pair = 0;
    double area = 0;
    double hard_compliance = 0;    ///< the penetration per unit normal force in hard contact
    double local_flexibility = 0;  ///< the approximate indentation of the bodies per unit nodal force
    double wear_rate = 0;          ///< the sum of the two sides' Archard coefficients
    bool redundant = false;        ///< whether a support or another contact node may constrain the same motion
    Vec2 position;                 ///< for the messages of breaking bonds
    double shear_compliance = 0;   ///< the least tangential displacement per unit force while it sticks
  };

  const Setup& setup;
  const std::vector<Pair>& pairs;
  int tangents = 1;  ///< the number of tangential components at a node
  StateTransfer transfer;
  std::vector<Node> nodes;
  Entries wear_depths;  ///< maps the stored integrals of pressure times sliding to the contact nodes' wear depths

  int size() const { return count(nodes); }
};

LawNodes law_nodes(const Model& model, const Pairing& pairing, const MaterialPoints& points);

/// Returns the penetration per unit pressure in hard contact. `inverse_modulus` is 1 / E*, `confined` is the sum of
/// 1 / (lambda + 2 G) over the two bodies, and `smallest` is the size of the smallest contact element.
double hard_compliance(double inverse_modulus, double confined, double smallest);

/// Returns Archard's wear coefficient at a surface point, summed over both sides if the point represents both.
double wear_coefficient(const Model& model, const MaterialPoints::Point& point);

}  // namespace sgbem
