// The indicators of the contact zones at every output time, of the paths of travelling contacts, and of the bonds.
#include "solver/driver/adapt/indicators.h"
#include "solver/post/accuracy/cohesive_zone.h"

namespace sgbem {
namespace {

using Role = Indicator::Role;

/// `Zones` locates the end of a zone to about this fraction of an element, in Hertz's and Cattaneo's problems. The end
/// of a stick zone that has grown step by step is located half as well.
constexpr double end_error = 0.2;

/// A minimum of the pressure may hide a gap if its predicted error exceeds this fraction of its value.
constexpr double lift_off_risk = 0.05;

/// Edges are near each other where their gap is ever below this fraction of an element. A finer mesh may close it.
constexpr double near_slope = 0.01;

/// The fraction of the energy of a corner node's shear force that slip within its element may dissipate.
constexpr double hidden_dissipation = 0.25;
/// A corner's own node and the next lie within this many of its elements.
constexpr double corner_reach = 1.5;

bool has_closed_corner(const Contacts& contacts, int pair) {
  return std::ranges::any_of(index_range(contacts.pairing.size()), [&](int i) {
    return contacts.nodes()[i].pair == pair && contacts.nodes()[i].corner >= 0 && contacts.force[i] > 0;
  });
}

class ContactIndicators {
 public:
  ContactIndicators(const MeshedRun& meshed, Indicators& indicators)
      : meshed_(meshed),
        run_(*meshed.run),
        mesh_(meshed.mesh),
        intervals_(meshed.meshing->intervals),
        travels_(run_.singularities.paths.travels),
        indicators_(indicators) {}

  void add_all() {
    for (const int step : run_.samples.with_outputs()) {
      const Contacts contacts = run_.solution.near_contacts(step);
      const std::vector<Regularity> regularity = run_.singularities.at(step, contacts);
      if (run_.solution.is_output(step)) {
        add_zone_ends(contacts);
        add_sticking_corners(contacts, regularity);
        add_surfaces_under_corners(contacts);
      }
      for (const Zones::Zone& zone : contacts.closed_zones()) {
        if (zone.force <= run_.samples.force_noise) continue;
        for (const int i : zone.members) closes_[contacts.nodes()[i].pair][contacts.nodes()[i].node] = true;
        if (run_.solution.is_output(step) || !travels_[contacts.nodes()[zone.highest].pair])
          add_zone(contacts, zone, regularity);
      }
    }
    if (contains(travels_, true)) add_paths();
    add_near_edges();
    for (int pair = 0; pair < count(travels_); ++pair) add_cohesive_zone(pair);
    for (const Finding& missed : run_.validity.missed_contacts()) {
      const CurveInterval& element = intervals_[missed.element];
      indicators_.all.push_back({"a contact between the nodes", meshed_.around(element.at(missed.xi), 0),
                                 element.length(), warning_tolerance * missed.error_ratio, 1, Role::unresolved});
    }
  }

 private:
  void add(const char* quantity, const std::vector<CurveInterval>& sides, double size, double error, double order) {
    for (const CurveInterval& side : sides) indicators_.all.push_back({quantity, side, size, error, order});
  }

  /// Returns the error of a length, per element length at its ends. Lengths are allowed twice the tolerance. Two ends
  /// may err the same way, and more of them do so by chance.
  double length_error(int pair, int ends) const {
    return end_error * std::min(1.0 * ends, std::sqrt(2.0 * ends)) / (2 * meshed_.longest_contacts[pair]);
  }

  /// Returns a closed node's shear over its friction bound.
  double mobilised_friction(const Contacts& contacts, int node) const {
    return std::abs(contacts.shear(node)) /
           (run_.model().pairs[contacts.nodes()[node].pair].friction * contacts.pressure(node));
  }

  void add_zone_ends(const Contacts& contacts) {
    const std::vector<ContactNode>& nodes = contacts.nodes();
    std::map<std::pair<int, bool>, std::vector<Zones::End>> ends;
    contacts.zones.measure(contacts.force, contacts.status, run_.validity.largest_force(), [&](const Zones::End& end) {
      ends[{nodes[end.inner].pair, end.is_stick_end}].push_back(end);
    });
    for (const auto& [key, own] : ends) {
      for (const Zones::End& end : own) {
        const int way = nodes[end.inner].next == end.outer ? 1 : 0;
        const double spacing = contacts.zones.spacing(end.inner, way);
        // On the flank of a tip, lengths along the edge are longer than those in the plane of contact.
        const double size = norm(mesh_.nodes[nodes[end.inner].node].place - mesh_.nodes[nodes[end.outer].node].place);
        add_hidden_zone(contacts, end, size);
        if (travels_[key.first]) continue;
        if (!key.second) add_edge_peak(contacts, end, size);
        add(key.second ? "StickLength" : "ContactLength",
            meshed_.around(nodes[end.inner], size, (2 * way - 1) * size / spacing * end.end_offset), size,
            (key.second ? 2 : 1) * length_error(key.first, count(own)) * spacing, 1);
      }
    }
  }

  /// Both meshes of a comparison may misplace a stick or slip zone of one or two nodes. They may also lack the slip
  /// zone at the end of a sheared contact, if its last node sticks. That zone is up to an element wide at both ends, as
  /// the node nears its friction bound. Chance decides whether it reaches the bound, so the mesh is made for that case.
  void add_hidden_zone(const Contacts& contacts, const Zones::End& end, double size) {
    const ContactNode& node = contacts.nodes()[end.inner];
    const auto sticks = [&](int nodes_inward) {
      int i = end.inner;
      for (; nodes_inward > 0 && i >= 0; --nodes_inward)
        i = contacts.zones.neighbour(i, node.next == end.outer ? 0 : 1);
      return i >= 0 && contacts.status[i] == Status::stick;
    };
    const auto add_error = [&](double elements, Role role) {
      for (const CurveInterval& side : meshed_.around(node, size))
        indicators_.all.push_back(
            {"StickLength", side, size, elements * size / meshed_.longest_contacts[node.pair], 1, role});
    };
    if (travels_[node.pair]) {
      if (end.is_stick_end || !(sticks(0) || sticks(1) || sticks(2))) return;
      // A rolling contact sticks up to its leading edge, and its path is meshed for wider zones. A corner's is not.
      if (!sticks(0)) add_error(0.5, Role::unresolved);
      if (has_closed_corner(contacts, node.pair)) add_error(0.5, Role::share);
    } else if (end.is_stick_end) {
      if (sticks(2)) return;
      add_error(0.5, Role::unresolved);
      add_error(1, Role::share);
    } else if (sticks(0) || sticks(1)) {
      const double mobilised = mobilised_friction(contacts, end.inner);
      if (sticks(0)) add_error(mobilised, Role::unresolved);
      add_error(std::sqrt(mobilised), Role::share);
    }
  }

  /// A zone may end so little beyond a flat, on a rounding of the curvature k, that both meshes of a comparison take
  /// the rounding for a sharp edge with the pressure K / sqrt(x). The contact in fact reaches the distance
  /// d = (3 pi K / (2 E* k))^(2/3) onto it, and its pressure peaks at 1.8 K / sqrt(d). See Dini and Hills,
  /// International Journal of Solids and Structures 41 (2004) 7049-7062.
  void add_edge_peak(const Contacts& contacts, const Zones::End& end, double size) {
    const ContactNode& node = contacts.nodes()[end.inner];
    const int way = node.next == end.outer ? 1 : 0;
    const int behind = contacts.zones.neighbour(end.inner, 1 - way);
    if (behind < 0 || node.corner >= 0) return;
    const auto curvature_toward = [&](int other, int direction) {
      const int own = direction == 0 ? mesh_.nodes[node.node].before : mesh_.nodes[node.node].after;
      return mesh_.elements[own].curvature + mesh_.elements[contacts.nodes()[other].opposite].curvature;
    };
    const double curvature = curvature_toward(end.outer, way);
    const double intensity = contacts.pressure(end.inner) * node.length / std::sqrt(2 * size);
    if (!(curvature > 2 * std::abs(curvature_toward(behind, 1 - way)) && intensity > 0)) return;
    const double reach = std::pow(1.5 * pi * intensity * inverse_modulus(run_.model(), node) / curvature, 2.0 / 3);
    const double peak = 1.8 * intensity / std::sqrt(reach);
    if (reach > size || peak < contacts.pressure(end.inner)) return;
    for (const CurveInterval& side : meshed_.around(node, 0))
      indicators_.all.push_back({"PeakPressure", side, size,
                                 (peak - contacts.pressure(end.inner)) / meshed_.highest_pressure, 0.5,
                                 Role::unresolved});
  }

  /// A singular corner may slip within less than an element, on both meshes of a comparison. The dissipation there is
  /// at most a part of the energy of the node's own shear, and is likely only if that shear is near the friction bound.
  void add_sticking_corners(const Contacts& contacts, const std::vector<Regularity>& regularity) {
    const double scale =
        std::max(run_.solution.history()["FrictionDissipation"].back(), negligible_fraction * run_.samples.energy / 2);
    for (const int corner : meshed_.frictional_corners) {
      double energy = 0;
      for (int i = 0; i < contacts.pairing.size(); ++i) {
        const ContactNode& node = contacts.nodes()[i];
        if (contacts.status[i] != Status::stick || regularity[node.node] != Regularity::singular ||
            norm(mesh_.nodes[node.node].place - mesh_.nodes[corner].place) > corner_reach * meshed_.size_at(corner))
          continue;
        const double force = mobilised_friction(contacts, i) * contacts.shear(i) * node.area();
        energy = std::max(energy, force * force * local_flexibility(run_.model(), node));
      }
      if (energy > 0)
        indicators_.all.push_back({"FrictionDissipation", meshed_.around(meshed_.meshing->point_of(corner), 0),
                                   meshed_.size_at(corner), hidden_dissipation * energy / scale, 1, Role::unresolved});
    }
  }

  /// A singular point makes the surface that it touches singular too.
  void add_surfaces_under_corners(const Contacts& contacts) {
    const auto& points = run_.singularities.points;
    for (int i = 0; i < contacts.pairing.size(); ++i) {
      if (contacts.force[i] <= run_.samples.force_noise || travels_[contacts.nodes()[i].pair]) continue;
      const std::array sides = mesh_nodes_of(run_.model(), contacts.nodes()[i]);
      for (const int side : {0, 1}) {
        const auto point = points.find(sides[1 - side]);
        if (point != points.end() && !run_.model().rigid(mesh_.nodes[sides[side]].body))
          indicators_.all.push_back(exempt_zone_indicator(meshed_, sides[side], point->second.radius));
      }
    }
  }

  /// A zone of few nodes shows only its force, so its width and peak are taken from Hertz's theory.
  void add_zone(const Contacts& contacts, const Zones::Zone& zone, const std::vector<Regularity>& regularity) {
    const ContactNode& top = contacts.nodes()[zone.highest];
    const double width = std::min(zone.half_width, zone.length / 2);
    if (const double error = run_.estimate.unresolved_contacts[contacts.nodes()[zone.max_force_node].element];
        error > 0 && !travels_[top.pair])
      add("the approach", meshed_.around(top, width), zone.element, 4 * error, 1);
    if (zone.slope > 0) return;
    if (zone.nodes <= Singularities::polluted_nodes) {
      const double peak = std::max(2 * zone.line_force / (pi * width), contacts.pressure(zone.highest));
      const double weight = std::min(1.0, peak / meshed_.highest_pressure);
      if (regularity[top.node] != Regularity::singular && weight > run_.model().setup.error_tolerance)
        add("PeakPressure", meshed_.around(top, width), zone.element, weight * std::pow(zone.element / (2 * width), 2),
            2);
      add("ContactLength", meshed_.around(top, width), zone.element, length_error(top.pair, 2) * zone.element, 1);
      return;
    }
    for (const int i : zone.members) {
      if (regularity[contacts.nodes()[i].node] != Regularity::singular) add_pressure_extremum(contacts, zone, i);
    }
  }

  /// A zone may have several peaks, as under a flat pad with rounded ends. On a coarse mesh the highest may not seem
  /// so. Where the pressure sinks toward zero, as beside a load on a heavy layer, both meshes of a comparison may hide
  /// a gap.
  void add_pressure_extremum(const Contacts& contacts, const Zones::Zone& zone, int node) {
    const double pressure = contacts.pressure(node);
    std::array<double, 2> neighbours{};
    std::array<double, 2> distances{};
    for (const int side : {0, 1}) {
      const int way = contacts.zones.neighbour(node, side) >= 0 ? side : 1 - side;  // mirrors a line of symmetry
      const int next = contacts.zones.neighbour(node, way);
      if (next < 0) return;
      neighbours[side] = contacts.pressure(next);
      distances[side] = contacts.zones.spacing(node, way);
    }
    const double error = peak_error(pressure, neighbours, distances);
    const double size = std::max(distances[0], distances[1]);
    const double excess = error - (contacts.pressure(zone.highest) - pressure);
    if (pressure >= std::max(neighbours[0], neighbours[1]) && excess > 0) {
      add("PeakPressure", meshed_.around(contacts.nodes()[node], 2 * size), size, 2 * excess / meshed_.highest_pressure,
          2);
    } else if (pressure < std::min(neighbours[0], neighbours[1]) && error > lift_off_risk * pressure &&
               !travels_[contacts.nodes()[node].pair]) {
      add("ContactLength", meshed_.around(contacts.nodes()[node], 2 * size), size,
          std::min(2 * error * zone.length / zone.line_force, size / zone.length), 2);
    }
  }

  /// The ends of a travelling zone pass every element of its path. A rigid side only shows the results, on a few nodes
  /// in the contact's width. Under a corner the length follows from the force.
  void add_paths() {
    Vector errors = Vector::Zero(count(mesh_.elements));  // per element length
    for (const int step : run_.solution.persistent_steps()) {
      const Contacts contacts = run_.solution.contacts(step);
      const std::vector<Zones::Zone> zones = contacts.closed_zones();
      std::vector<int> numbers(travels_.size());  // the zones of a pair, whose errors add up on like meshes
      for (const Zones::Zone& zone : zones) ++numbers[contacts.nodes()[zone.highest].pair];
      for (const Zones::Zone& zone : zones) {
        const ContactNode& top = contacts.nodes()[zone.highest];
        const bool is_pointed = zone.slope > 0 || (zone.nodes <= Singularities::polluted_nodes && top.corner >= 0);
        if (zone.force <= run_.samples.force_noise || !travels_[top.pair] || is_pointed) continue;
        const double longest = std::max(zone.length, meshed_.longest_contacts[top.pair]);
        const double shown = Singularities::polluted_nodes * run_.model().setup.error_tolerance / longest;
        for (const int e : elements_under(contacts.pairing, zone.members))
          errors[e] =
              std::max(errors[e], run_.model().needs_nodes(e) ? end_error * numbers[top.pair] / (2 * longest) : shown);
      }
    }
    for (int e = 0; e < errors.size(); ++e) {
      if (errors[e] > 0)
        add("ContactLength", {intervals_[e]}, intervals_[e].length(), errors[e] * intervals_[e].length(), 1);
    }
  }

  /// A crack that the mesh arrests would run further on a finer one. So the mesh is refined as far ahead of it as it
  /// has come.
  void add_cohesive_zone(int pair) {
    const CohesiveZone zone = cohesive_zone(run_.solution, pair);
    double length = 0;
    for (const ContactNode& node : zone.path) length += node.length;
    for (const ContactNode& node : zone.path) {
      const double size = meshed_.size_at(node.node);
      const bool may_arrest = zone.may_arrest(size);
      const double reach = may_arrest ? std::max(length, size) : Singularities::polluted_nodes * size;
      indicators_.all.push_back({"the cohesive zone", meshed_.around(meshed_.meshing->point_of(node.node), reach), size,
                                 zone.error_with(size), 2, may_arrest ? Role::unresolved : Role::prediction});
    }
  }

  /// Where edges come near each other, their nodes are to match, and no bump between the nodes is to be skipped. A bump
  /// of the height d over the length h changes the pressure by about 2 E* d / h. Shorter bumps do so by at least E*
  /// times a quarter of their slope.
  void add_near_edges() {
    const SampledSteps& samples = run_.samples;
    struct Nearest {
      double gap = infinity;
      const ContactNode* node = nullptr;
    };
    std::vector<Nearest> nearest(mesh_.elements.size());
    for (int k = 0; k < samples.size(); ++k) {
      const Pairing& pairing = samples.contacts(k).pairing;
      const Vector gaps = run_.solution.gaps(samples.steps[k], samples.fields.displacement.col(k));
      for (const ContactSample& sample : pairing.samples) {
        for (const int i : {sample.first, sample.second}) {
          const ContactNode& node = pairing.nodes[i];
          const double gap = node.bond >= 0 || closes_[node.pair][node.node] ? 0 : gaps[i];
          if (gap < nearest[sample.element].gap) nearest[sample.element] = {gap, &node};
        }
      }
    }
    std::map<std::pair<Geometry::Side, Geometry::Side>, MeshPlan::Match> matched;
    for (int e = 0; e < count(mesh_.elements); ++e) {
      if (nearest[e].node == nullptr) continue;
      const Mesh::Element& element = mesh_.elements[e];
      const Geometry::Fit& fit = meshed_.meshing->fits[e];
      const double deviation = fit.deviation + samples.formulas.offsets[e];
      const ContactNode& node = *nearest[e].node;
      // Both sides may have such a bump, and one of them a valley at its node.
      if (nearest[e].gap <= 3 * deviation && deviation > 0 && node.bond < 0) {
        const double strain = std::max(2 * deviation / element.length, fit.slope / 4);
        const double error = std::min(1.0, strain / (inverse_modulus(run_.model(), node) * meshed_.highest_pressure));
        indicators_.all.push_back(waviness_indicator(meshed_, e, error, "the shape of the contact edge"));
      }
      const bool leads = (!run_.model().is_large_sliding() || node.bond >= 0) && !node.pointwise &&
                         (element.nodes[0] == node.node || element.nodes[1] == node.node);
      if (!leads || nearest[e].gap > near_slope * element.length) continue;
      const std::pair sides(Geometry::Side::of(element), Geometry::Side::of(mesh_.elements[node.opposite]));
      matched.try_emplace(sides, MeshPlan::Match{sides.first, sides.second, {}, node.shift})
          .first->second.intervals.push_back(intervals_[e]);
    }
    for (auto& [sides, match] : matched) indicators_.nodes.matches.push_back(std::move(match));
  }

  const MeshedRun& meshed_;
  const Run& run_;
  const Mesh& mesh_;
  const std::vector<CurveInterval>& intervals_;
  const std::vector<bool>& travels_;  ///< by pair
  Indicators& indicators_;
  /// By pair and mesh node: whether its contact node ever closes.
  std::vector<std::vector<bool>> closes_{travels_.size(), std::vector<bool>(mesh_.nodes.size())};
};

}  // namespace

void add_contact_indicators(const MeshedRun& meshed, Indicators& indicators) {
  ContactIndicators(meshed, indicators).add_all();
}

}  // namespace sgbem
