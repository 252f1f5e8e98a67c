#include "solver/model/meshing/mesher.h"

#include <set>
#include <utility>

#include "solver/base/limits.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/geometry/outline/thickness.h"
#include "solver/model/meshing/sizes.h"

namespace sgbem {
namespace {

constexpr double longest_element = 1.0 / 8;  ///< of a body's size

/// In radians: half of an element's turn, and how far the points that it skips may point away from it.
constexpr double largest_tilt = 0.15;
constexpr double largest_twist = 0.3;

/// An element may be this much longer than is wanted, before the mesh is made again.
constexpr double leeway = 1.3;

/// Each pass at least halves the elements that do not follow their curve, so these reach the shortest.
constexpr int most_passes = 20;

/// A node is left out if another lies within this fraction of the wanted size.
constexpr double too_near = 0.35;

/// An element is at least this many roundings long, so that its direction is good to a fraction of a degree.
constexpr double least_roundings = 200;

/// Edges that will touch have a cosine above this between their normals.
constexpr double nearly_parallel = 0.97;

class Divider {
 public:
  Divider(const Geometry& geometry, const MeshPlan& plan) : geometry_(geometry), plan_(plan) {
    for (const Geometry::Track& track : geometry.tracks())
      nodes_.emplace_back(track.breaks.begin(), track.breaks.end());
    update_sizes();
    for (const CurvePoint node : plan.nodes) add_node(node);
  }

  std::vector<Stretch> run() {
    for (const MeshPlan::Match& match : plan_.matches) learn_from_follower(match);
    update_sizes();
    for (const MeshPlan::Match& match : plan_.matches) lead(match);
    update_sizes();
    std::vector<Stretch> all;
    for (int track = 0; track < count(nodes_); ++track) {
      const std::vector<Stretch> own = elements_of(track);
      all.insert(all.end(), own.begin(), own.end());
    }
    return all;
  }

 private:
  void update_sizes() {
    sizes_.clear();
    for (int track = 0; track < count(nodes_); ++track) {
      const double size = geometry_.body_size(geometry_.tracks()[track].body);
      const double least = std::max(shortest_element * size, least_roundings * geometry_.curves().rounding);
      sizes_.emplace_back(geometry_, track, plan_.limits, std::min(least, longest_element * size),
                          longest_element * size);
    }
  }

  /// Unless another lies too near. `size` is that of the elements that it will have, if they are below the wanted ones.
  void add_node(CurvePoint station, double size = infinity) {
    const Geometry::Track& track = geometry_.tracks()[station.track];
    std::set<double>& nodes = nodes_[station.track];
    const double s = track.wrapped(station.s);
    const double reach = too_near * std::min(size, sizes_[station.track].at(s));
    for (const double lap : {-1, 0, 1}) {
      const auto next = nodes.lower_bound(s + lap * track.length() - reach);
      if ((lap == 0 || track.closed) && next != nodes.end() && *next <= s + lap * track.length() + reach) return;
    }
    nodes.insert(s);
  }

  std::vector<Stretch> elements_of(int track) const {
    const Geometry::Track& own = geometry_.tracks()[track];
    std::vector<double> fixed(nodes_[track].begin(), nodes_[track].end());
    if (fixed.empty()) fixed.push_back(0);
    if (own.closed) fixed.push_back(fixed.front() + own.length());
    std::vector<Stretch> elements;
    for (int k = 1; k < count(fixed); ++k) {
      double from = fixed[k - 1];
      const bool on_axis = geometry_.curves().is_on_axis(geometry_.spot({track, std::midpoint(from, fixed[k])}).piece);
      for (const double cut : on_axis ? std::vector<double>() : sizes_[track].divide(from, fixed[k]))
        elements.push_back({track, std::exchange(from, cut), cut});
      elements.push_back({track, from, fixed[k]});
    }
    return elements;
  }

  std::vector<Stretch> elements_of(Geometry::Side side) const {
    std::vector<Stretch> found;
    for (int track = 0; track < count(nodes_); ++track) {
      if (geometry_.tracks()[track].body != side.body) continue;
      for (const Stretch& element : elements_of(track)) {
        if (geometry_.side(element.at(0.5)) == side) found.push_back(element);
      }
    }
    return found;
  }

  bool covers(const MeshPlan::Match& match, CurvePoint station) const {
    const Geometry::Track& track = geometry_.tracks()[station.track];
    return std::any_of(match.stretches.begin(), match.stretches.end(), [&](const Stretch& stretch) {
      const double past = track.closed ? track.wrapped(station.s - stretch.from) : station.s - stretch.from;
      return stretch.track == station.track && past >= 0 && past <= stretch.length();
    });
  }

  /// The point of a side that an end of an element faces. One that overhangs the side faces none. It lies along the
  /// normal that the pairing will take: each side's own, weighted by the other's curvature.
  std::optional<CurvePoint> opposite(const Stretch& element, double end, Geometry::Side side) const {
    const Vec2 place = geometry_.place(element.at(end));
    const auto found =
        geometry_.nearest(place, geometry_.normal(element.at(0.5)), side, geometry_.body_size(side.body));
    if (!found) return std::nullopt;
    const Vec2 apart = place - geometry_.place(found->station);
    const Vec2 theirs = geometry_.normal(found->station);
    if (std::abs(cross(theirs, apart)) > too_near * element.length()) return std::nullopt;
    const double own_bend = std::abs(geometry_.curvature(element.at(0.5)));
    const double their_bend = std::abs(geometry_.curvature(found->station));
    const Vec2 own = -geometry_.normal(element.at(end));
    if (their_bend == 0 || dot(own, theirs) < nearly_parallel) return found->station;
    const Vec2 common = lerp(theirs, own, their_bend / (own_bend + their_bend));
    return CurvePoint{found->station.track,
                      found->station.s - found->gap * cross(theirs, common) / dot(theirs, common)};
  }

  /// The leader takes over the follower's sizes and fixed nodes.
  void learn_from_follower(const MeshPlan::Match& match) {
    for (const Stretch& element : elements_of(match.follower)) {
      for (const double end : {0, 1}) {
        const std::optional<CurvePoint> there = opposite(element, end, match.leader);
        if (!there || !covers(match, *there)) continue;
        const CurvePoint here = element.at(end);
        const double size = sizes_[here.track].at(here.s);
        plan_.limit_at(*there, size);
        if (nodes_[here.track].contains(geometry_.tracks()[here.track].wrapped(here.s))) add_node(*there, size);
      }
    }
  }

  void lead(const MeshPlan::Match& match) {
    for (const Stretch& element : elements_of(match.leader)) {
      if (!covers(match, element.at(0.5))) continue;
      for (const double end : {0, 1}) {
        add_node(element.at(end), element.length());
        const std::optional<CurvePoint> there = opposite(element, end, match.follower);
        if (!there) continue;
        add_node(*there, element.length());
        plan_.limit_at(*there, 1.2 * element.length());
      }
    }
  }

  const Geometry& geometry_;
  MeshPlan plan_;
  std::vector<std::set<double>> nodes_;  ///< by track: those that are fixed so far
  std::vector<Sizes> sizes_;
};

Mesh::Node node_at(const Geometry& geometry, CurvePoint station) {
  const Mesh& curves = geometry.curves();
  const auto [piece, xi] = geometry.spot(station);
  constexpr double at_end = 1e-9;
  if (xi < at_end || xi > 1 - at_end) {
    Mesh::Node given = curves.nodes[curves.elements[piece].nodes[xi < 0.5 ? 0 : 1]];
    given.before = given.after = -1;
    return given;
  }
  const Vec2 place = curves.on_arc(piece, xi);
  return {.place = place, .position = curves.origin + place, .body = curves.elements[piece].body, .corner = false};
}

void follow_curves(const Meshing& meshing, MeshPlan& plan) {
  for (int e = 0; e < count(meshing.fits); ++e) {
    const Geometry::Fit& fit = meshing.fits[e];
    const Stretch& element = meshing.stretches[e];
    const double tilt = std::max(std::abs(fit.tilts[0]), std::abs(fit.tilts[1]));
    if (fit.twist > largest_twist || tilt > leeway * largest_tilt)
      plan.limits.push_back(
          {element, element.length() * std::min(largest_tilt / tilt, fit.twist > largest_twist ? 0.4 : 1)});
  }
}

/// A detail disturbs the far side of its body over a width of about their distance. Longer elements there would hide
/// that from the estimate, as they do beside a row of holes.
void grade_across_bodies(const Meshing& meshing, MeshPlan& plan) {
  const Mesh& mesh = meshing.mesh;
  const std::vector<FarSide> sides = far_sides(mesh);
  for (int e = 0; e < count(sides); ++e) {
    const auto [far, thickness] = sides[e];
    const double size = mesh.elements[e].length + thickness;
    if (far < 0 || mesh.is_on_axis(far) || mesh.elements[far].length <= leeway * size) continue;
    const Vec2 place = mesh.on_chord(e, 0.5) - thickness * mesh.elements[e].normal;
    plan.limit_at(meshing.stretches[far].at(nearest_xi(place, mesh.end(far, 0), mesh.end(far, 1))), size);
  }
}

}  // namespace

std::vector<Stretch> divide(const Geometry& geometry, MeshPlan plan) {
  for (int pass = 1;; ++pass) {
    std::vector<Stretch> elements = Divider(geometry, plan).run();
    if (pass == most_passes || count(elements) > most_elements) return elements;
    const Meshing meshing = make_mesh(geometry, elements);
    const int limits = count(plan.limits);
    follow_curves(meshing, plan);
    if (count(plan.limits) == limits) grade_across_bodies(meshing, plan);
    if (count(plan.limits) == limits) return elements;
  }
}

Meshing make_mesh(const Geometry& geometry, std::vector<Stretch> elements) {
  const Mesh& curves = geometry.curves();
  Meshing meshing{{curves.origin, curves.height, curves.rounding, curves.tolerance, curves.tags}, std::move(elements)};
  Mesh& mesh = meshing.mesh;
  mesh.other_tags = curves.other_tags;
  mesh.revolved = curves.revolved;
  int first = 0;  // the track's first node
  for (int e = 0; e < count(meshing.stretches); ++e) {
    const Stretch& stretch = meshing.stretches[e];
    const Geometry::Track& track = geometry.tracks()[stretch.track];
    if (track.body == count(mesh.bodies))
      mesh.bodies.push_back({curves.bodies[track.body].number, count(mesh.nodes), 0, e, 0});
    if (e == 0 || meshing.stretches[e - 1].track != stretch.track) {
      first = count(mesh.nodes);
      mesh.nodes.push_back(node_at(geometry, stretch.at(0)));
    }
    const int from = count(mesh.nodes) - 1;
    const bool closes =
        track.closed && (e + 1 == count(meshing.stretches) || meshing.stretches[e + 1].track != stretch.track);
    if (!closes) mesh.nodes.push_back(node_at(geometry, stretch.at(1)));
    const Geometry::Fit fit = geometry.fit(stretch.track, stretch.from, stretch.to);
    add_element(mesh, {from, closes ? first : from + 1}, curves.elements[geometry.spot(stretch.at(0.5)).piece],
                fit.tilts);
    meshing.fits.push_back(fit);
    mesh.bodies.back().nodes = count(mesh.nodes) - mesh.bodies.back().first_node;
    ++mesh.bodies.back().elements;
  }
  for (Mesh::Node& node : mesh.nodes) {
    node.normal = node_normal(mesh, node);
    if (node.corner) continue;
    const Mesh::Element& before = mesh.elements[node.before];
    const Mesh::Element& after = mesh.elements[node.after];
    node.turn = before.curvature == 0 && after.curvature == 0 ? 0 : angle_between(before.tangent, after.tangent);
  }
  return meshing;
}

}  // namespace sgbem
