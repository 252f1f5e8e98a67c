#include "solver/contact/laws/law_nodes.h"

namespace sgbem {
namespace {

/// The normal stiffness of hard contact, as a multiple of E* / h, where h is the smallest contact element's length.
constexpr double hard_stiffness_factor = 1e5;
/// The least stiffness of hard contact, as a multiple of M / h, where M is the constrained modulus. It governs a nearly
/// incompressible body, which is far stiffer than E* where it is confined. A higher one would spoil the conditioning.
constexpr double confined_stiffness_factor = 1e3;
/// Returns 1 / M, where M = lambda + 2 G is the modulus of an element's body in uniaxial strain, as the other element
/// feels it.
double confined_compliance(const Model& model, int element, int other) {
  const Material& material = model.materials[model.mesh.elements[element].body];
  return material.rigid()
             ? 0
             : model.mesh.shared_thickness(element, other) / (material.lame() + 2 * material.shear_modulus);
}

}  // namespace

double hard_compliance(double inverse_modulus, double confined, double smallest) {
  return std::min(inverse_modulus / hard_stiffness_factor, confined / confined_stiffness_factor) * smallest;
}

double wear_coefficient(const Model& model, const MaterialPoints::Point& point) {
  return model.wear_of(point.element) + (point.opposite >= 0 ? model.wear_of(point.opposite) : 0);
}

LawNodes law_nodes(const Model& model, const Pairing& pairing, const MaterialPoints& points) {
  LawNodes result{model.setup, model.pairs, 1, StateTransfer(points, pairing)};
  const double smallest = finest_element(model.mesh, pairing);
  result.nodes.reserve(pairing.size());
  for (const ContactNode& node : pairing.nodes) {
    const double confined = confined_compliance(model, node.element, node.opposite) +
                            confined_compliance(model, node.opposite, node.element);
    result.nodes.push_back({node.pair, node.area(),
                            hard_compliance(inverse_modulus(model, node), confined, smallest) / node.area(),
                            local_flexibility(model, node), model.wear_of(node.element) + model.wear_of(node.opposite),
                            node.redundant, model.mesh.nodes[node.node].position});
  }
  if (model.worn_tags.empty()) return result;
  for (const StateTransfer::Weight& weight : result.transfer.weights)
    result.wear_depths.push_back(
        {weight.node, weight.point, weight.gather * wear_coefficient(model, points.points[weight.point])});
  return result;
}

}  // namespace sgbem
