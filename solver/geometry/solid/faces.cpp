// Faces are found from coarse to fine. Each stage divides a patch further, and a patch that a primitive fits is a face.
#include "solver/geometry/solid/faces.h"

#include <map>
#include <set>

#include "solver/base/range.h"
#include "solver/geometry/solid/triangle.h"

namespace sgbem::solid {
namespace {

/// The largest angle, in radians, between two facets of a curved CAD face. Gmsh gives a circle at least 7 segments.
constexpr double max_cad_facet_angle = 1.1;

/// The points of a primitive lie within this fraction of the face's size from it, beyond their rounding error.
constexpr double primitive_tolerance = 1e-8;

/// Coplanar facets are a plane, and no strip of a curved face, if they are this many times wider than their neighbours.
constexpr double min_flat_width_ratio = 3;

class FaceFinder {
 public:
  FaceFinder(const Shells& shells, const Shell& shell, double corner_angle, Faces& faces)
      : shells_(shells),
        facets_(shell.facets),
        corner_angle_(corner_angle),
        faces_(faces),
        labels_(facets_.size(), -1) {
    for (const Facet& facet : facets_) shapes_.emplace_back(given_nodes(shells, facet));
  }

  void run() {
    const auto is_one_cad_face = [&](int f, int g, double angle) {
      const bool is_cad = facets_[f].cad_face != 0 && corner_angle_ > 0;
      return facets_[f].tags == facets_[g].tags && facets_[f].cad_face == facets_[g].cad_face &&
             angle <= std::max(corner_angle_, is_cad ? max_cad_facet_angle : 0) + angle_noise(f, g);
    };
    const auto is_smooth = [&](int f, int g, double angle) { return angle <= corner_angle_ + angle_noise(f, g); };
    for (const Patch& whole : components(index_range(count(facets_)), is_one_cad_face)) {
      if (add_if_primitive(whole)) continue;
      for (const Patch& smooth : components(whole, is_smooth)) {
        if (smooth.size() < whole.size() && add_if_primitive(smooth)) continue;
        const std::map<int, int> flat_of = flats(smooth);
        const auto is_alike = [&](int f, int g, double) { return flat_of.at(f) == flat_of.at(g); };
        for (const Patch& part : components(smooth, is_alike)) {
          if (part.size() == smooth.size() || !add_if_primitive(part)) add(part, std::nullopt);
        }
      }
    }
  }

 private:
  using Patch = std::vector<int>;

  double angle_noise(int f, int g) const {
    const auto inverse_height = [&](int own) {
      return shapes_[own].box().diagonal() / norm(shapes_[own].area_normal(reference_centre));
    };
    return primitive_tolerance + 4 * shells_.rounding * (inverse_height(f) + inverse_height(g));
  }

  double angle_at(int side, int twin) const {
    return angle_between(shapes_[side / 3].area_normal(reference_nodes[3 + side % 3]),
                         shapes_[twin / 3].area_normal(reference_nodes[3 + twin % 3]));
  }

  /// Returns the parts of a patch that are connected across edges at which `joins(facet, facet, angle)`.
  std::vector<Patch> components(const Patch& patch, const std::function<bool(int, int, double)>& joins) {
    const int pending = ++last_label_;
    for (const int f : patch) labels_[f] = pending;
    std::vector<Patch> parts;
    for (const int seed : patch) {
      if (labels_[seed] != pending) continue;
      Patch& part = parts.emplace_back(1, seed);
      labels_[seed] = ++last_label_;
      for (int next = 0; next < count(part); ++next) {
        for (int k = 0, f = part[next]; k < 3; ++k) {
          const int twin = faces_.twins[f][k];
          if (twin < 0 || labels_[twin / 3] != pending || !joins(f, twin / 3, angle_at(3 * f + k, twin))) continue;
          labels_[part.emplace_back(twin / 3)] = last_label_;
        }
      }
      std::ranges::sort(part);
    }
    return parts;
  }

  bool is_plane(int f) const {
    return std::ranges::all_of(reference_nodes, [&](Vec2 node) {
      return angle_between(shapes_[f].area_normal(node), shapes_[f].area_normal(reference_centre)) <=
             4 * angle_noise(f, f);
    });
  }

  /// Returns the largest distance of a patch from the line of an edge.
  double width_from(const Patch& patch, int side) const {
    const std::array<int, 3>& ends = facets_[side / 3].corners;
    const Vec3 start = shells_.points[ends[side % 3]];
    const Vec3 along = unit(shells_.points[ends[(side + 1) % 3]] - start);
    double width = 0;
    for (const int f : patch) {
      for (const int corner : facets_[f].corners)
        width = std::max(width, norm(tangential(shells_.points[corner] - start, along)));
    }
    return width;
  }

  /// Returns for each facet the number of the plane that it belongs to, or -1. Coplanar linear facets are a plane if
  /// they surround a corner or are much wider than all their neighbours.
  std::map<int, int> flats(const Patch& smooth) {
    const std::vector<Patch> groups = components(smooth, [&](int f, int g, double angle) {
      return angle <= 4 * angle_noise(f, g) && is_plane(f) && is_plane(g);
    });
    const int first_label = last_label_ - count(groups) + 1;
    std::map<int, int> flat_of;
    for (int g = 0; g < count(groups); ++g) {
      std::set<int> corners, on_border;
      std::vector<int> bends;
      for (const int f : groups[g]) {
        for (int k = 0; k < 3; ++k) {
          corners.insert(facets_[f].corners[k]);
          const int beyond = faces_.twins[f][k] < 0 ? -1 : labels_[faces_.twins[f][k] / 3] - first_label;
          if (beyond != g) on_border.insert({facets_[f].corners[k], facets_[f].corners[(k + 1) % 3]});
          if (beyond != g && beyond >= 0) bends.push_back(3 * f + k);
        }
      }
      const auto is_wider = [&](int side) {
        const Patch& neighbour = groups[labels_[faces_.twins[side / 3][side % 3] / 3] - first_label];
        return width_from(groups[g], side) > min_flat_width_ratio * width_from(neighbour, side);
      };
      const bool is_flat = facets_[groups[g][0]].middles[0] >= 0
                               ? groups[g].size() > 1
                               : corners.size() > on_border.size() || std::ranges::all_of(bends, is_wider);
      for (const int f : groups[g]) flat_of[f] = is_flat ? g : -1;
    }
    return flat_of;
  }

  bool add_if_primitive(const Patch& patch) {
    std::set<int> nodes;
    std::vector<OrientedPoint> centres;
    for (const int f : patch) {
      nodes.insert(facets_[f].corners.begin(), facets_[f].corners.end());
      nodes.insert(facets_[f].middles.begin(), facets_[f].middles.end());
      centres.push_back({shapes_[f].at(reference_centre), unit(shapes_[f].area_normal(reference_centre))});
    }
    std::vector<Vec3> points;
    Box3 box;
    for (const int node : nodes) {
      if (node >= 0 && node < shells_.given_points) box.add(points.emplace_back(shells_.points[node]));
    }
    const std::optional<Primitive> surface =
        fit_primitive(points, centres, primitive_tolerance * box.diagonal() + 2 * shells_.rounding);
    if (surface) add(patch, surface);
    return surface.has_value();
  }

  void add(const Patch& patch, const std::optional<Primitive>& surface) {
    for (const int f : patch) faces_.of_facet[f] = count(faces_.facets);
    faces_.facets.push_back(patch);
    faces_.surfaces.push_back(surface);
  }

  const Shells& shells_;
  const std::vector<Facet>& facets_;
  double corner_angle_;
  Faces& faces_;
  std::vector<Triangle> shapes_;
  std::vector<int> labels_;  ///< by facet: the last component that it was put in
  int last_label_ = 0;
};

}  // namespace

std::array<Vec3, 6> given_nodes(const Shells& shells, const Facet& facet) {
  std::array<Vec3, 6> nodes;
  for (int k = 0; k < 3; ++k) nodes[k] = shells.points[facet.corners[k]];
  for (int k = 0; k < 3; ++k)
    nodes[3 + k] = facet.middles[k] >= 0 ? shells.points[facet.middles[k]] : lerp(nodes[k], nodes[(k + 1) % 3], 0.5);
  return nodes;
}

Faces::Faces(const Shells& shells, const Shell& shell, double corner_angle)
    : twins(twin_edges(shell.facets)), of_facet(shell.facets.size()) {
  FaceFinder(shells, shell, corner_angle, *this).run();
}

}  // namespace sgbem::solid
