// Finds how far each contact zone has slid. Where that could matter, `pairing_error` measures its effect on the
// history. Its effect on the place of the stresses and of the wear is judged by the distance alone.
#include "solver/post/checks/contacts.h"

#include "solver/contact/pairing/normals.h"
#include "solver/geometry/outline/area_properties.h"
#include "solver/post/checks/pairing_error.h"

namespace sgbem {
namespace {

/// A slip below this fraction of a body's size misplaces the fields by too little to see, however narrow the zone. The
/// zone under a corner is as narrow as the mesh is fine.
constexpr double negligible_slip = 5e-3;
/// The slip, as a fraction of a zone's length, that visibly smears a wear scar.
constexpr double max_wearing_slip = 0.25;
/// The slip, as a fraction of a zone's length, at which the asperities of two rough sides meet with another pressure.
constexpr double max_rough_slip = 0.1;

/// A run of loaded contact nodes between two bodies.
struct SlidingZone {
  int node = 0;               ///< the contact node that has slid least, and so gives the slip of the zone as a whole
  double least_slip = 0;      ///< at that node
  double force = 0;           ///< the sum of the magnitudes of the normal forces
  double slip = 0;            ///< the sum of force times slip
  double gap = 0;             ///< the sum of force times the opening that second-order displacements add
  double length = 0;          ///< the sum of the tributary lengths
  double crossed = infinity;  ///< the least gap that a node has crossed since it was paired
  Vec2 resultant;             ///< of the normal forces
  bool is_on_flat = true;     ///< whether it stays on a rigid flat that cannot rotate, where sliding changes nothing
  bool wears = false;
  bool is_rough = false;  ///< whether both sides are
};

/// Returns each contact node's slip since the position in which it was paired.
Vector slips_of(const LinearSnapshot& snapshot, const Vector& jumps) {
  return Vector::NullaryExpr(count(snapshot.nodes), [&](Eigen::Index i) {
    return tangential_part(jumps)[i] - cross(snapshot.nodes[i].normal, snapshot.nodes[i].shift);
  });
}

bool stays_on_flat(const LinearSnapshot& snapshot, const ContactNode& node) {
  const Mesh& mesh = snapshot.model.mesh;
  const Mesh::Element& paired = mesh.elements[node.opposite];
  if (!snapshot.model.rigid(paired.body) || paired.curvature != 0 ||
      snapshot.interface.structure.motions.spins[paired.body])
    return false;
  const DeformedCurves::Nearest now = snapshot.curves.nearest(snapshot.curves.place(node.node), paired.body);
  const Vec2 offset = mesh.on_arc(now.element, now.xi) - mesh.end(node.opposite, 0);
  return !now.past_corner && std::abs(dot(offset, paired.normal)) <= mesh.tolerance;
}

std::vector<SlidingZone> find_sliding_zones(const LinearSnapshot& snapshot, const Vector& jumps, const Vector& slips,
                                            const Vector& correction) {
  const Model& model = snapshot.model;
  const std::vector<ContactNode>& nodes = snapshot.nodes;
  const Vector added = snapshot.interface.nodal_forces.transpose() * correction;
  const std::vector<double> roughness = roughness_of(model.mesh);
  std::vector<SlidingZone> zones;
  for (int i = 0, last = -1; i < count(nodes); ++i) {
    const ContactNode& node = nodes[i];
    const double force = std::abs(snapshot.force[i]);
    if (force == 0 || (snapshot.status[i] == Status::bonded && !model.has_sliding_bond(node.pair))) continue;
    const double slip = slips[i];
    if (last < 0 || nodes[last].next != i) zones.push_back({i, slip});
    last = i;
    SlidingZone& zone = zones.back();
    if (std::abs(slip) < std::abs(zone.least_slip)) std::tie(zone.node, zone.least_slip) = std::pair(i, slip);
    zone.force += force;
    zone.slip += force * slip;
    zone.gap += force * added[i];
    zone.length += node.length;
    zone.crossed = std::min(zone.crossed, std::max(0.0, std::min(node.gap, -jumps[i]) - dot(node.normal, node.shift)));
    zone.resultant += force * node.normal;
    zone.is_rough |= roughness[node.element] > 0 && roughness[node.opposite] > 0;
    zone.is_on_flat = zone.is_on_flat && stays_on_flat(snapshot, node);
    // On a rigid body that does not wear, the scar of the other side stays where it is.
    const bool is_on_rigid = model.rigid(model.mesh.elements[node.opposite].body);
    zone.wears |= model.wear_of(node.opposite) + (is_on_rigid ? 0 : model.wear_of(node.element)) > 0;
  }
  return zones;
}

/// Returns the slip beyond which a zone's stresses or its wear lie at the wrong place on the other body.
double allowed_slip(const LinearSnapshot& snapshot, const SlidingZone& zone) {
  const auto size_at = [&](int element) {
    return snapshot.curves.body_box(snapshot.model.mesh.elements[element].body).diagonal();
  };
  const ContactNode& node = snapshot.nodes[zone.node];
  const auto [smaller, larger] = std::minmax({size_at(node.element), size_at(node.opposite)});
  if (zone.wears || zone.is_rough)
    return std::max((zone.is_rough ? max_rough_slip : max_wearing_slip) * zone.length,
                    node.corner >= 0 ? negligible_slip * smaller : 0);
  return zone.is_on_flat ? infinity : std::max(zone.length, negligible_slip * larger);
}

/// Returns the gap of a contact node in the deformed configuration, beyond what the laws explain.
double true_gap(const LinearSnapshot& snapshot, int i) {
  const Mesh& mesh = snapshot.model.mesh;
  const ContactNode& node = snapshot.nodes[i];
  const auto faces = [&](int e) { return e == node.opposite || dot(mesh.elements[e].normal, node.normal) < 0; };
  const Vec2 place = snapshot.curves.place(node.node);
  return snapshot.curves.nearest(place, mesh.elements[node.opposite].body, infinity, faces).distance +
         snapshot.allowed_overlap[i];
}

/// Returns how far the displacements that a body's supports impose differ from a translation.
double support_spread(const LinearSnapshot& snapshot, const Mesh::Body& range) {
  std::array<Box, 2> imposed;
  for (int node = range.first_node; node < range.first_node + range.nodes; ++node) {
    for (const int axis : {0, 1}) {
      if (snapshot.interface.structure.supports.restraints[node].constrains(axis_vector(axis)))
        imposed[axis].add(snapshot.displacement[node]);
    }
  }
  return std::max(imposed[0].high.x - imposed[0].low.x, imposed[1].high.y - imposed[1].low.y);
}

/// Returns the second-order displacement of the bodies whose frames would rotate in large sliding. A body that its
/// supports keep from rotating only bends, which `check_rotations` judges.
Vector rotation_correction(const LinearSnapshot& snapshot, const ReferenceScales& scales) {
  Vector correction = to_column(snapshot.correction.displacement);
  for (int body = 0; body < count(snapshot.model.mesh.bodies); ++body) {
    const Mesh::Body& range = snapshot.model.mesh.bodies[body];
    const bool rotates = snapshot.model.rigid(body) || snapshot.interface.structure.motions.spins[body] ||
                         support_spread(snapshot, range) > scales.length;
    if (!rotates) correction.segment(Eigen::Index{2} * range.first_node, 2 * range.nodes).setZero();
  }
  return correction;
}

/// Returns the uniaxial strain that would store a body's energy, for the more strained body of a contact node. A body
/// whose rotation exceeds that strain does not count, since linear theory takes a prescribed rotation for a strain.
double mean_strain(const LinearSnapshot& snapshot, const ContactNode& node) {
  const Mesh& mesh = snapshot.model.mesh;
  double largest = 0;
  for (const int body : {mesh.nodes[node.node].body, mesh.elements[node.opposite].body}) {
    if (snapshot.model.rigid(body)) continue;
    double work = 0;
    for (int k = 0, i = mesh.bodies[body].first_node; k < mesh.bodies[body].nodes; ++k, ++i)
      work += dot(snapshot.external_forces[i] + vector_at(snapshot.contact_forces, i),
                  vector_at(snapshot.mechanical_displacement, i));
    const double volume = area_properties(mesh, body).volume(mesh);
    const double strain = std::sqrt(std::max(work, 0.0) / (snapshot.model.materials[body].young() * volume));
    if (strain > std::abs(snapshot.bodies[body].rotation)) largest = std::max(largest, strain);
  }
  return largest;
}

/// Sums over the zones of one pair.
struct PairSliding {
  double misplacement = 0;  ///< of force times slip over the allowed slip
  double error_bound = 0;   ///< of force times the relative change that new partners could make to it
  const SlidingZone* strongest = nullptr;
  const SlidingZone* furthest = nullptr;
};

}  // namespace

void check_contacts(const SmallSlidingHistory& solution, int step, const Shifts& shifts, const LinearSnapshot& snapshot,
                    const ReferenceScales& scales, std::vector<Finding>& findings) {
  const Mesh& mesh = snapshot.model.mesh;
  const Vector jumps = snapshot.interface.nodal_forces.transpose() * to_column(snapshot.displacement);
  DeformedContacts deformed{shifts, slips_of(snapshot, jumps), rotation_correction(snapshot, scales)};
  const std::vector<SlidingZone> zones = find_sliding_zones(snapshot, jumps, deformed.slips, deformed.correction);
  if (zones.empty()) return;
  std::map<Shifts::Key, double> forces;
  for (const SlidingZone& zone : zones) forces[Shifts::key_of(mesh, snapshot.nodes[zone.node])] += zone.force;

  std::vector<PairSliding> pairs(scales.approach.size());
  double neglected_work = 0;
  for (const SlidingZone& zone : zones) {
    const ContactNode& node = snapshot.nodes[zone.node];
    PairSliding& pair = pairs[node.pair];
    pair.misplacement += std::abs(zone.slip) / allowed_slip(snapshot, zone);
    neglected_work += zone.gap;
    pair.error_bound += std::abs(zone.gap) / (scales.approach[node.pair] + scales.length);
    if (pair.strongest == nullptr || zone.force > pair.strongest->force) pair.strongest = &zone;
    if (pair.furthest == nullptr || std::abs(zone.slip) > std::abs(pair.furthest->slip)) pair.furthest = &zone;
    // Two worn surfaces fit each other only as they were paired.
    if (zone.is_on_flat || zone.wears) continue;
    // Across a gap, the normals of curved sides spread or converge, and so misplace the partners.
    const double curvature =
        std::max(std::abs(mesh.elements[node.element].curvature), std::abs(mesh.elements[node.opposite].curvature));
    pair.error_bound +=
        zone.force * std::abs(zone.least_slip) / zone.length + zone.crossed * curvature * norm(zone.resultant);
    deformed.shifts.add(mesh, node,
                        (zone.force * zone.least_slip * left(node.normal) + zone.crossed * zone.resultant) /
                            forces[Shifts::key_of(mesh, node)]);
  }

  const auto add_slip = [&](const SlidingZone& zone, double error_ratio) {
    const ContactNode& node = snapshot.nodes[zone.node];
    findings.push_back(
        {Finding::Kind::large_slip, {node.pair}, error_ratio, mesh.nodes[node.node].position, zone.slip / zone.force});
  };
  for (const PairSliding& pair : pairs) {
    if (pair.furthest != nullptr) add_slip(*pair.furthest, pair.misplacement / scales.force);
  }
  const PairSliding& worst = *std::ranges::max_element(
      pairs, {}, [](const PairSliding& pair) { return pair.strongest != nullptr ? pair.error_bound : -1; });
  const ContactNode& node = snapshot.nodes[worst.strongest->node];
  // Large sliding is no more accurate than the strain is small.
  const double allowed = std::max(allowed_error(snapshot.model.setup), mean_strain(snapshot, node));
  if (snapshot.model.setup.error_tolerance > 0)
    deformed.slopes.emplace(snapshot, deformed.slips, scales, dissipation_scale(solution, scales), allowed);
  if (worst.error_bound <= allowed * scales.force && std::abs(neglected_work) <= allowed * scales.energy) {
    if (!deformed.slopes || deformed.slopes->empty()) return;
    deformed.shifts = shifts;  // the partners stay
    deformed.correction.setZero();
  }
  const double error_ratio = pairing_error(solution, step, deformed, scales) / allowed;
  const double gap = true_gap(snapshot, worst.strongest->node);
  if (std::abs(gap) <= allowed * scales.approach[node.pair]) return add_slip(*worst.furthest, error_ratio);
  findings.push_back({Finding::Kind::outdated_pairing, {node.pair}, error_ratio, mesh.nodes[node.node].position, gap});
}

}  // namespace sgbem
