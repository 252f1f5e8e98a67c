#include "solver/analysis/large_sliding/broad_phase.h"

#include <map>

#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/element_geometry.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// An element nearly touches if its gap is below this fraction of its length.
constexpr double near_gap_ratio = 0.02;
/// The number of neighbours added on each side of a candidate, so that every closed node has complete mortar weights.
constexpr int neighbour_layers = 2;
/// The deepest penetration that the search detects, in quarters of the thinner body's thickness. Iterates may reach it.
constexpr double max_search_depth = 2;
/// A node ignores an element, such as the back of an open line, if the cosine between their normals exceeds this.
constexpr double max_normal_cosine = 0.3;

Box box_of(const Mesh& mesh, const Pose& pose, int element) {
  Box box;
  for (const int node : mesh.elements[element].nodes) box.add(vector_at(pose.positions, node));
  return box;
}

}  // namespace

/// One body's contact elements that are within `reach` of the other body's bounding box, in the current configuration.
class BroadPhase::Side {
 public:
  struct Projection {
    int element = -1;
    double xi = 0;
    double gap = infinity;
    double distance = 0;  ///< no chord of this side is nearer, whichever way it faces
  };

  Side(const Mesh& mesh, const Pose& pose, const std::vector<int>& all, const Box& other, double reach)
      : mesh_(mesh), pose_(pose), reach_(reach) {
    std::vector<Box> boxes;
    for (const int e : all) {
      const Box box = box_of(mesh, pose, e);
      if (!box.meets(other, reach + mesh.elements[e].length)) continue;
      elements.push_back(e);
      boxes.push_back(box);
    }
    if (!boxes.empty()) tree_.emplace(boxes);
  }

  /// Returns the closest-point projection of a node of the other side onto this side, with the signed gap.
  Projection nearest(int node) const {
    const Vec2 point = vector_at(pose_.positions, node);
    const Vec2 normal = pose_.placements[mesh_.nodes[node].body].rotate(mesh_.nodes[node].normal);
    Projection projection{.distance = reach_};
    double reach = reach_;
    search(point, reach, [&](int e, double distance) {
      projection.distance = std::min(projection.distance, distance);
      const Mesh::Element& element = mesh_.elements[e];
      if (dot(normal, pose_.placements[element.body].rotate(element.normal)) > max_normal_cosine) return;
      projection.element = e;
      reach = distance;
    });
    if (projection.element < 0) return projection;
    const Mesh::Element& element = mesh_.elements[projection.element];
    const Span span(vector_at(pose_.positions, element.nodes[0]), vector_at(pose_.positions, element.nodes[1]),
                    element.tilts);
    const double foot = span.foot(point);
    projection.xi = std::clamp(foot, 0.0, 1.0);
    const Vec2 separation = point - span.at(projection.xi);
    const Mesh::Node& end = mesh_.nodes[element.nodes[projection.xi > 0.5 ? 1 : 0]];
    const bool behind =
        foot != projection.xi && end.corner ? end.turn < 0 : dot(separation, span.normal(projection.xi)) < 0;
    projection.gap = behind ? -norm(separation) : norm(separation);
    return projection;
  }

  /// Calls `visit(element, distance)` for each element whose chord is within `reach`. `visit` may reduce `reach`.
  template <typename Visit>
  void search(Vec2 point, const double& reach, const Visit& visit) const {
    if (!tree_) return;
    tree_->search(point, reach, [&](int item) {
      const auto [a, b] = mesh_.elements[elements[item]].nodes;
      const double distance = distance_to_segment(point, vector_at(pose_.positions, a), vector_at(pose_.positions, b));
      if (distance <= reach) visit(elements[item], distance);
    });
  }

  std::vector<int> elements;

 private:
  const Mesh& mesh_;
  const Pose& pose_;
  double reach_;
  std::optional<BoxTree> tree_;
};

BroadPhase::BroadPhase(const Structure& structure, const MotionLimits& limits)
    : model_(structure.model), mesh_(model_.mesh), limits_(limits) {
  for (int pair = 0; pair < count(structure.model.pairs); ++pair) {
    std::array<std::set<int>, 2> used;
    for (SurfacePair& piece : surface_pairs_of(structure.model, structure.supports, pair)) {
      for (const int k : {0, 1}) {
        std::sort(piece.sides[k].begin(), piece.sides[k].end());
        used[piece.side(k)].insert(piece.sides[k].begin(), piece.sides[k].end());
      }
      pieces_.push_back(std::move(piece));
    }
    for (const ContactEdge& edge : edges_of(mesh_, pair, used)) edges_.push_back(edge);
  }
}

double BroadPhase::motion_limit_of(const SurfacePair& piece) const {
  return limits_.between(mesh_.elements[piece.sides[0][0]].body, mesh_.elements[piece.sides[1][0]].body);
}

void BroadPhase::add_with_neighbours(const std::vector<int>& side, std::vector<int> elements,
                                     std::set<int>& candidates) const {
  std::ranges::sort(elements);
  elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
  std::erase_if(elements, [&](int e) { return !std::ranges::binary_search(side, e); });
  candidates.insert(elements.begin(), elements.end());
  for (const int element : elements) {
    for (const int direction : {0, 1}) {
      for (int e = mesh_.neighbour(element, direction), n = 0;
           n < neighbour_layers && !std::ranges::binary_search(elements, e) && std::ranges::binary_search(side, e);
           e = mesh_.neighbour(e, direction), ++n)
        candidates.insert(e);
    }
  }
}

BroadPhase::Candidates BroadPhase::closed(const std::vector<ContactNode>& nodes, const Vector& force) const {
  Candidates candidates(pieces_.size());
  for (int p = 0; p < count(pieces_); ++p) {
    std::vector<int> elements;
    for (int i = 0; i < count(nodes); ++i) {
      if (nodes[i].pair != pieces_[p].pair ||
          (nodes[i].bond >= 0 ? !model_.has_sliding_bond(nodes[i].pair) : force[i] == 0))
        continue;
      elements.insert(elements.end(), {nodes[i].element, nodes[i].opposite});
    }
    add_with_neighbours(pieces_[p].sides[0], std::move(elements), candidates[p]);
  }
  return candidates;
}

bool BroadPhase::add_candidates(const Pose& pose, const Surfaces& surfaces, double margin,
                                Candidates& candidates) const {
  const std::vector<Box> boxes = bounding_boxes(mesh_, pose);
  bool grew = false;
  for (int p = 0; p < count(pieces_); ++p) {
    const SurfacePair& piece = pieces_[p];
    const double reach = max_search_depth * motion_limit_of(piece) + surfaces.depth;
    const auto box = [&](int k) { return boxes[mesh_.elements[piece.sides[k][0]].body]; };
    if (!box(0).meets(box(1), reach)) continue;
    const std::array sides{Side(mesh_, pose, piece.sides[0], box(1), reach),
                           Side(mesh_, pose, piece.sides[1], box(0), reach)};
    std::vector<int> found;
    for (const int k : {0, 1}) {
      // The gap changes by no more than the distance between two nodes. So a node with a wide gap clears those around
      // it, up to half of its excess, which leaves room for the change of the element sizes.
      Vec2 clear_centre;
      double clear_radius = 0;
      std::pair<int, Side::Projection> last{-1, {}};  // cached, since consecutive elements share a node
      for (const int e : sides[k].elements) {
        for (const int end : {0, 1}) {
          const int node = mesh_.elements[e].nodes[end];
          const Vec2 position = vector_at(pose.positions, node);
          if (surfaces.bonded[2 * e + end] || norm(position - clear_centre) + mesh_.elements[e].length < clear_radius)
            continue;
          if (node != last.first) last = {node, sides[1 - k].nearest(node)};
          const Side::Projection& projection = last.second;
          const int own = k == 0 || projection.element < 0 ? e : projection.element;
          const double near_gap = near_gap_ratio * mesh_.elements[own].length + margin * motion_limit_of(piece) +
                                  surfaces.capture_distances[piece.pair];
          clear_centre = position;
          clear_radius = (std::min(projection.gap, projection.distance) - surfaces.depth - near_gap) / 2;
          if (projection.element >= 0 &&
              projection.gap + surfaces.recession(e, end) + surfaces.recession(projection.element, projection.xi) <=
                  near_gap)
            found.push_back(own);
        }
      }
    }
    for (const int e : found) grew |= !candidates[p].contains(e);
    add_with_neighbours(piece.sides[0], std::move(found), candidates[p]);
  }
  return grew;
}

std::vector<SurfacePair> BroadPhase::surface_pairs(const Pose& pose, const Surfaces& surfaces,
                                                   const Candidates& candidates) const {
  std::vector<SurfacePair> found;
  for (int p = 0; p < count(pieces_); ++p) {
    if (candidates[p].empty()) continue;
    const SurfacePair& piece = pieces_[p];
    const double reach = max_search_depth * motion_limit_of(piece) + surfaces.depth;
    Box around;
    double longest = 0;
    for (const int e : candidates[p]) {
      for (const int node : mesh_.elements[e].nodes) around.add(vector_at(pose.positions, node));
      longest = std::max(longest, mesh_.elements[e].length);
    }
    const Side other(mesh_, pose, piece.sides[1], around, reach + longest);
    std::map<int, double> lengths;  // by node: that of its longer candidate element
    for (const int e : candidates[p]) {
      for (const int node : mesh_.elements[e].nodes) lengths[node] = std::max(lengths[node], mesh_.elements[e].length);
    }
    std::set<int> opposite;
    std::vector<int> nearest;
    for (const auto& [node, length] : lengths) {
      const Side::Projection projection = other.nearest(node);
      if (projection.element < 0) continue;
      nearest.push_back(projection.element);
      other.search(vector_at(pose.positions, node), std::abs(projection.gap) + length,
                   [&](int e, double) { opposite.insert(opposite.end(), e); });
    }
    add_with_neighbours(piece.sides[1], std::move(nearest), opposite);
    if (opposite.empty()) continue;
    found.push_back({piece.pair, {{{candidates[p].begin(), candidates[p].end()}, {opposite.begin(), opposite.end()}}}});
  }
  return found;
}

}  // namespace sgbem
