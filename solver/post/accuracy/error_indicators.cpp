// An element's tangential strain and traction determine the full displacement gradient on it. The exact gradient is
// continuous, also around corners, so its jumps between neighbours estimate its variation over each element. This is
// Zienkiewicz and Zhu's idea, and it works even on an edge with a single element.
//
// If du/ds varies by D over an element of length h, linear interpolation omits a bubble of height D h / 8. On a
// half-space with the modulus E' = E / (1 - nu^2), a Fourier series gives twice the energy of each bubble in a periodic
// row as 0.0048 E' (D h)^2. Likewise, a constant traction omits a sawtooth, with 0.019 (D h)^2 / E'.
#include "solver/post/accuracy/error_indicators.h"

namespace sgbem {
namespace {

/// Twice the energy of the parabola that a linear displacement omits, over E / (1 - nu^2) (length * change of du/ds)^2.
constexpr double bubble_energy = 0.0048;
/// Twice the energy of the slope that a constant traction omits, over (1 - nu^2) / E (length * traction change)^2.
constexpr double sawtooth_energy = 0.019;
/// The fraction of the summed displacement and traction errors that remains in a bent beam. Linear displacements
/// stiffen a body and constant tractions soften it, so the two errors partly cancel.
constexpr double net_fraction = 0.5;
/// The error energy of a field singular at a body's corner, over that of a smooth field with equal inter-element jump.
constexpr double corner_factor = 3;
/// The error energy of the singular field under an indenter, over that of a smooth field with equal inter-element jump.
constexpr double contact_corner_factor = 8;
/// The effective half-width of a force on a single node, as a fraction of the element length, for its indentation.
constexpr double node_half_width = 0.2;
/// The scatter of ln(contact half-width) as a contact shifts between nodes. For n > 2 closed nodes it decays as n^-2.5.
constexpr double width_scatter = 0.4;

/// A 2 x 2 tensor, stored by columns.
struct Tensor {
  Vec2 x, y;

  /// Returns the tensor that maps the element's tangent to `of_tangent` and its normal to `of_normal`.
  static Tensor on(const Mesh::Element& element, Vec2 of_tangent, Vec2 of_normal) {
    return {element.tangent.x * of_tangent + element.normal.x * of_normal,
            element.tangent.y * of_tangent + element.normal.y * of_normal};
  }

  Vec2 operator()(Vec2 v) const { return v.x * x + v.y * y; }
};

struct ElementState {
  Tensor gradient;
  Tensor stress;
  double density = 0;  ///< twice the strain energy density
};

ElementState state_of(const Model& model, const Vector& displacement, const Vector& tractions, int e) {
  const Mesh::Element& element = model.mesh.elements[e];
  const Material& material = model.materials[element.body];
  const Vec2 t = element.tangent;
  const Vec2 n = element.normal;
  const Vec2 first = vector_at(displacement, element.nodes[0]);
  const Vec2 last = vector_at(displacement, element.nodes[1]);
  const Vec2 along = (last - first) / element.length;
  const double hoop = model.mesh.revolved ? pi * (first.x + last.x) / model.mesh.circumference(e, 0.5) : 0;
  const Vec2 traction = vector_at(tractions, e);
  const double nu = material.poisson;
  const double strain_across =
      (dot(traction, n) * (1 - 2 * nu) / (2 * material.shear_modulus) - nu * (dot(along, t) + hoop)) / (1 - nu);
  const double shear_strain = dot(traction, t) / material.shear_modulus;
  const double stress_along = material.surface_stress(dot(along, t), dot(traction, n), hoop);
  return {Tensor::on(element, along, strain_across * n + (shear_strain - dot(along, n)) * t),
          Tensor::on(element, stress_along * t + dot(traction, t) * n, traction),
          stress_along * dot(along, t) + dot(traction, n) * strain_across + dot(traction, t) * shear_strain +
              material.surface_stress(hoop, dot(traction, n), dot(along, t)) * hoop};
}

std::vector<ElementState> states_of(const Model& model, const Vector& displacement, const Vector& tractions) {
  std::vector<ElementState> states(model.mesh.elements.size());
  for (int e = 0; e < count(states); ++e) {
    if (!model.rigid(model.mesh.elements[e].body) && !model.mesh.is_on_axis(e))
      states[e] = state_of(model, displacement, tractions, e);
  }
  return states;
}

/// Returns twice the error energy of element e, from the jumps of du/ds and of the traction at one end. Short
/// neighbours are averaged until they span half of its length, so that their finer detail does not count.
double error_energy(const Model& model, const std::vector<ElementState>& states, int e, int end) {
  const Mesh& mesh = model.mesh;
  const Mesh::Element& element = mesh.elements[e];
  Vec2 slope;
  Vec2 traction;
  double length = 0;
  if (mesh.is_on_axis(mesh.neighbour(e, end))) return error_energy(model, states, e, 1 - end);
  for (int next = mesh.neighbour(e, end); length < element.length / 2 && !mesh.is_on_axis(next);
       next = mesh.neighbour(next, end)) {
    slope += mesh.elements[next].length * states[next].gradient(element.tangent);
    traction += mesh.elements[next].length * states[next].stress(element.normal);
    length += mesh.elements[next].length;
    // Averaging stops at a convex corner, since a beam's short end indicates how its long sides should bend. It
    // continues past the end of a slot, which only has a singularity of its own.
    const Mesh::Node& beyond = mesh.nodes[mesh.elements[next].nodes[end]];
    if (beyond.corner && beyond.turn > 0) break;
  }
  const double jump_scale = 2 * element.length * element.length / (element.length + length);
  const Vec2 bubble = jump_scale * (slope / length - states[e].gradient(element.tangent));
  const Vec2 sawtooth = jump_scale * (traction / length - states[e].stress(element.normal));
  const double compliance = model.materials[element.body].compliance();
  return (mesh.nodes[element.nodes[end]].corner ? corner_factor : 1) * net_fraction * mesh.circumference(e, 0.5) *
         (bubble_energy * dot(bubble, bubble) / compliance + sawtooth_energy * dot(sawtooth, sawtooth) * compliance);
}

/// Returns how far the minimum of the parabola through three adjacent gaps lies below the middle node's gap.
double gap_minimum_depth(const Zones& zones, const Vector& gaps, int node) {
  const int before = zones.neighbour(node, 0);
  const int after = zones.neighbour(node, 1);
  if (before < 0 || after < 0) return 0;
  const double a = zones.spacing(node, 0);
  const double b = zones.spacing(node, 1);
  const double rise_before = (gaps[before] - gaps[node]) / a;
  const double rise_after = (gaps[after] - gaps[node]) / b;
  const double slope = (a * rise_after - b * rise_before) / (a + b);
  return rise_before >= 0 && rise_after > 0 ? slope * slope * (a + b) / (4 * (rise_before + rise_after)) : 0;
}

/// Returns force times the error of the approach, for a contact zone with few nodes. A line force P on the half-width a
/// indents the bodies by (2 P / (pi E*)) ln(1 / a) plus a constant, and a layer of stiffness k by about P / (k a).
double narrow_zone_energy(const SampledSteps& samples, const Zones::Zone& zone, int k) {
  const Contacts contacts = samples.contacts(k);
  const int node = zone.max_force_node;
  const double stiffness = samples.model.pairs[contacts.nodes()[node].pair].stiffness_at(zone.line_force / zone.length);
  const double excess = zone.nodes > 2 ? 0 : std::log(std::max(1.0, node_half_width * zone.element / zone.half_width));
  double approach_error = 2 / pi * zone.line_force * inverse_modulus(samples.model, contacts.nodes()[node]) *
                          std::hypot(excess, width_scatter * std::pow(2.0 / std::max(zone.nodes, 2), 2.5));
  if (zone.nodes > 2) return zone.force * approach_error;
  if (stiffness > 0)
    approach_error += zone.line_force / stiffness * std::max(0.0, 0.8 / zone.half_width - 1 / zone.length);
  if (zone.slope == 0)
    approach_error += gap_minimum_depth(contacts.zones, samples.solution.clearance(samples.steps[k]), node);
  return zone.force * approach_error;
}

/// Returns the trapezoidal rule's error in a compliant layer's integral of pressure^2 / stiffness, up to the next node.
double layer_energy(const Pair& pair, const Contacts& contacts, int node) {
  const int next = contacts.nodes()[node].next;
  std::array stiffness{pair.stiffness_at(std::max(contacts.pressure(node), contacts.pressure(next))), 0.0};
  if (pair.bond && (contacts.is_bonded(node) || contacts.is_bonded(next))) stiffness = pair.bond->stiffness;
  const Vec2 change = contacts.traction(next) - contacts.traction(node);
  double energy = 0;
  for (const int mode : {0, 1}) energy += stiffness[mode] > 0 ? change[mode] * change[mode] / stiffness[mode] : 0;
  return energy * contacts.zones.spacing(node, 1) *
         std::midpoint(contacts.nodes()[node].circumference, contacts.nodes()[next].circumference) / 6;
}

void add_contacts(const SampledSteps& samples, int k, ErrorIndicators& found) {
  const Contacts contacts = samples.contacts(k);
  const Mesh& mesh = samples.model.mesh;
  const std::vector<ContactNode>& nodes = contacts.nodes();
  std::vector<bool> under_corner(mesh.elements.size());
  for (int i = 0; i < count(nodes); ++i) {
    if (contacts.force[i] == 0 || nodes[i].tip_slope > 0 || nodes[i].corner < 0) continue;
    for (const int e : {nodes[i].element, nodes[i].opposite}) {
      for (const int beside : {e, mesh.neighbour(e, 0), mesh.neighbour(e, 1)}) {
        if (beside >= 0 && !mesh.nodes[mesh.elements[beside].nodes[0]].corner &&
            !mesh.nodes[mesh.elements[beside].nodes[1]].corner)
          under_corner[beside] = true;
      }
    }
  }
  for (int e = 0; e < count(under_corner); ++e) found.fields[e] *= under_corner[e] ? contact_corner_factor : 1;
  for (int i = 0; i < count(nodes); ++i) {
    if (nodes[i].next >= 0) found.layers[i] = layer_energy(samples.model.pairs[nodes[i].pair], contacts, i);
  }
  for (const Zones::Zone& zone : contacts.closed_zones()) {
    if (zone.nodes <= 2 || zone.half_width < zone.length)
      found.narrow_zones[zone.max_force_node] = narrow_zone_energy(samples, zone, k);
  }
}

}  // namespace

ErrorIndicators error_indicators(const SampledSteps& samples, int k) {
  const Model& model = samples.model;
  const Mesh& mesh = model.mesh;
  const std::vector<ElementState> total_states =
      states_of(model, samples.mechanical_displacement.col(k), samples.fields.all_tractions.col(k));
  // The particular solutions of the body loads are exact, so only the remainder has a discretisation error.
  const BodyLoads& loads = samples.solution.body_loads;
  const Vector intensities = samples.fields.intensities.col(k);
  const std::vector<ElementState> states =
      intensities.isZero(0) ? total_states
                            : states_of(model, samples.fields.displacement.col(k) - loads.displacements * intensities,
                                        samples.fields.all_tractions.col(k) - loads.tractions * intensities);
  ErrorIndicators found{Vector::Zero(count(states)), Vector::Zero(count(states)),
                        Vector::Zero(samples.contacts(k).pairing.size()),
                        Vector::Zero(samples.contacts(k).pairing.size())};
  for (int e = 0; e < count(states); ++e) {
    const Mesh::Element& element = mesh.elements[e];
    if (model.rigid(element.body) || mesh.is_on_axis(e)) continue;
    found.fields[e] = (error_energy(model, states, e, 0) + error_energy(model, states, e, 1)) / 2;
    found.slivers[e] =
        total_states[e].density * mesh.circumference(e, 0.5) * element.curvature * std::pow(element.length, 3) / 12;
  }
  add_contacts(samples, k, found);
  return found;
}

}  // namespace sgbem
