// The strain along an element and its traction give the whole gradient of the displacement there. The exact gradient is
// continuous, around corners too, so its jumps between neighbours tell how much it changes over each element. That is
// Zienkiewicz and Zhu's idea, and it works on an edge of a single element.
//
// If du/ds changes by D over an element of the length h, the displacement lacks a bubble of the height D h / 8. On a
// half-space with the modulus E' = E / (1 - nu^2), a row of such bubbles has twice the energy 0.0048 E' (D h)^2 each,
// by its Fourier series. Likewise a traction that changes by D lacks a sawtooth, with 0.019 (D h)^2 / E'.
#include "solver/post/accuracy/indicators.h"

namespace sgbem {
namespace {

constexpr double bubble_energy = 0.0048;
constexpr double sawtooth_energy = 0.019;

/// The first makes a body too stiff and the second too soft, so they partly cancel. A bent beam keeps this fraction.
constexpr double net_fraction = 0.5;

/// Those energies hold for smooth fields. One that is singular at an end of the element has this many times as much for
/// the same jump: at a corner of the body, and where a corner presses on it.
constexpr double corner_factor = 3;
constexpr double contact_corner_factor = 8;

/// A force P on one node sinks in as if it were spread over this fraction of an element to each side.
constexpr double node_width = 0.2;

/// How far the logarithm of that width varies with where the contact falls between the nodes, for up to two
/// of them. It falls with the power 2.5 of their number.
constexpr double width_scatter = 0.4;

/// A 2 x 2 tensor, by its columns.
struct Tensor {
  Vec2 x, y;

  /// From what it makes of an element's tangent and of its normal.
  static Tensor on(const Mesh::Element& element, Vec2 of_tangent, Vec2 of_normal) {
    return {element.tangent.x * of_tangent + element.normal.x * of_normal,
            element.tangent.y * of_tangent + element.normal.y * of_normal};
  }

  Vec2 operator()(Vec2 v) const { return v.x * x + v.y * y; }
};

struct ElementState {
  Tensor gradient;
  Tensor stress;
  double density = 0;  ///< twice the strain energy per area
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

/// The change of du/ds and of the traction is taken from the jump at one end of the element. Beyond that end, short
/// elements are taken together until they are half as long as this one, so that their finer detail does not count.
double missing_energy(const Model& model, const std::vector<ElementState>& states, int e, int end) {
  const Mesh& mesh = model.mesh;
  const Mesh::Element& element = mesh.elements[e];
  Vec2 slope;
  Vec2 traction;
  double length = 0;
  if (mesh.is_on_axis(mesh.neighbour(e, end))) return missing_energy(model, states, e, 1 - end);
  for (int next = mesh.neighbour(e, end); length < element.length / 2 && !mesh.is_on_axis(next);
       next = mesh.neighbour(next, end)) {
    slope += mesh.elements[next].length * states[next].gradient(element.tangent);
    traction += mesh.elements[next].length * states[next].stress(element.normal);
    length += mesh.elements[next].length;
    // The short end of a beam tells how its long sides should bend. That of a slot only has a singularity of its own.
    const Mesh::Node& beyond = mesh.nodes[mesh.elements[next].nodes[end]];
    if (beyond.corner && beyond.turn > 0) break;
  }
  const double reach = 2 * element.length * element.length / (element.length + length);
  const Vec2 bubble = reach * (slope / length - states[e].gradient(element.tangent));
  const Vec2 sawtooth = reach * (traction / length - states[e].stress(element.normal));
  const double compliance = model.materials[element.body].compliance();
  return (mesh.nodes[element.nodes[end]].corner ? corner_factor : 1) * net_fraction * mesh.circumference(e, 0.5) *
         (bubble_energy * dot(bubble, bubble) / compliance + sawtooth_energy * dot(sawtooth, sawtooth) * compliance);
}

/// How far the gap falls below a node's between it and its neighbours, by a parabola.
double dip_beside(const Zones& zones, const Vector& gaps, int node) {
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

/// A force P over the half-width a sinks in by (2 P / (pi E*)) ln(1 / a) and a constant, and by about P / (k a) into a
/// compliant layer.
double narrow_zone_energy(const Samples& samples, const Zones::Zone& zone, int k) {
  const Contacts contacts = samples.contacts(k);
  const int node = zone.max_force_node;
  const double stiffness = samples.model.pairs[contacts.nodes()[node].pair].stiffness_at(zone.line_force / zone.length);
  const double excess = zone.nodes > 2 ? 0 : std::log(std::max(1.0, node_width * zone.element / zone.half_width));
  double sinking = 2 / pi * zone.line_force * inverse_modulus(samples.model, contacts.nodes()[node]) *
                   std::hypot(excess, width_scatter * std::pow(2.0 / std::max(zone.nodes, 2), 2.5));
  if (zone.nodes > 2) return zone.force * sinking;
  if (stiffness > 0) sinking += zone.line_force / stiffness * std::max(0.0, 0.8 / zone.half_width - 1 / zone.length);
  if (zone.slope == 0) sinking += dip_beside(contacts.zones, samples.solution.clearance(samples.steps[k]), node);
  return zone.force * sinking;
}

/// A compliant layer stores p^2 / k, which the nodes sum by the trapezoidal rule. This is its error up to the next
/// node.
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

void add_contacts(const Samples& samples, int k, Indicators& found) {
  const Contacts contacts = samples.contacts(k);
  const Mesh& mesh = samples.model.mesh;
  const std::vector<ContactNode>& nodes = contacts.nodes();
  const auto& forces = contacts.force;
  std::vector<bool> under_corner(mesh.elements.size());
  for (int i = 0; i < count(nodes); ++i) {
    if (forces[i] == 0 || nodes[i].tip_slope > 0 || nodes[i].corner < 0) continue;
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

Indicators indicate(const Samples& samples, int k) {
  const Model& model = samples.model;
  const Mesh& mesh = model.mesh;
  const std::vector<ElementState> whole =
      states_of(model, samples.strained.col(k), samples.fields.all_tractions.col(k));
  // The elements need only hold what the particular solutions of the body loads leave.
  const BodyLoads& loads = samples.solution.body_loads;
  const Vector intensities = samples.fields.intensities.col(k);
  const std::vector<ElementState> states =
      intensities.isZero(0) ? whole
                            : states_of(model, samples.fields.displacement.col(k) - loads.displacements * intensities,
                                        samples.fields.all_tractions.col(k) - loads.tractions * intensities);
  Indicators found{Vector::Zero(count(states)), Vector::Zero(count(states)),
                   Vector::Zero(samples.contacts(k).pairing.size()), Vector::Zero(samples.contacts(k).pairing.size())};
  for (int e = 0; e < count(states); ++e) {
    const Mesh::Element& element = mesh.elements[e];
    if (model.rigid(element.body) || mesh.is_on_axis(e)) continue;
    found.fields[e] = (missing_energy(model, states, e, 0) + missing_energy(model, states, e, 1)) / 2;
    found.slivers[e] =
        whole[e].density * mesh.circumference(e, 0.5) * element.curvature * std::pow(element.length, 3) / 12;
  }
  add_contacts(samples, k, found);
  return found;
}

}  // namespace sgbem
