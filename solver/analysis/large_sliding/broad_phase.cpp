#include "solver/analysis/large_sliding/broad_phase.h"

#include <optional>
#include "solver/geometry/box_tree.h"
#include "solver/geometry/outline/element_geometry.h"
#include "solver/geometry/outline/polygon.h"

namespace sgbem {
namespace {

/// An edge all but touches if its gap is below this fraction of its element.
constexpr double near_slope = 0.02;

/// So many elements beyond those are near too, so that the mortar weights of every closed node are whole.
constexpr int neighbours = 2;

/// A step may end this many strides inside another body, before its contacts push it out.
constexpr double deepest_strides = 2;

/// A node does not look at elements whose normal has a greater cosine with its own, such as the back of a line.
constexpr double same_way = 0.3;

Box box_of(const Mesh& mesh, const Pose& pose, int element) {
  Box box;
  for (const int node : mesh.elements[element].nodes) box.add(vector_at(pose.places, node));
  return box;
}

}  // namespace

/// Those elements of one side of a piece that lie within reach of the other body, where they now are.
class BroadPhase::Side {
 public:
  struct Hit {
    int element = -1;
    double xi = 0;
    double gap = infinity;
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

  /// Of a node of the other side.
  Hit nearest(int node) const {
    const Vec2 point = vector_at(pose_.places, node);
    const Vec2 normal = pose_.placements[mesh_.nodes[node].body].rotate(mesh_.nodes[node].normal);
    Hit hit;
    double reach = reach_;
    search(point, reach, [&](int e, double distance) {
      const Mesh::Element& element = mesh_.elements[e];
      if (dot(normal, pose_.placements[element.body].rotate(element.normal)) > same_way) return;
      hit.element = e;
      reach = distance;
    });
    if (hit.element < 0) return hit;
    const Mesh::Element& element = mesh_.elements[hit.element];
    const Span span(vector_at(pose_.places, element.nodes[0]), vector_at(pose_.places, element.nodes[1]),
                    element.tilts);
    const double foot = span.foot(point);
    hit.xi = std::clamp(foot, 0.0, 1.0);
    const Vec2 apart = point - span.at(hit.xi);
    const Mesh::Node& end = mesh_.nodes[element.nodes[hit.xi > 0.5 ? 1 : 0]];
    const bool behind = foot != hit.xi && end.corner ? end.turn < 0 : dot(apart, span.normal(hit.xi)) < 0;
    hit.gap = behind ? -norm(apart) : norm(apart);
    return hit;
  }

  /// Calls `visit(element, distance)` for the chords within `reach`, which it may lower.
  template <typename Visit>
  void search(Vec2 point, const double& reach, const Visit& visit) const {
    if (!tree_) return;
    tree_->search(point, reach, [&](int item) {
      const auto [a, b] = mesh_.elements[elements[item]].nodes;
      const double distance = distance_to_segment(point, vector_at(pose_.places, a), vector_at(pose_.places, b));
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

BroadPhase::BroadPhase(const Structure& structure, const MotionLimits& strides)
    : model_(structure.model), mesh_(model_.mesh), strides_(strides) {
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

double BroadPhase::stride_of(const SurfacePair& piece) const {
  return strides_.between(mesh_.elements[piece.sides[0][0]].body, mesh_.elements[piece.sides[1][0]].body);
}

void BroadPhase::add_with_neighbours(const std::vector<int>& side, int element, std::set<int>& near) const {
  for (const int way : {0, 1}) {
    for (int e = element, n = 0; n <= neighbours && std::binary_search(side.begin(), side.end(), e);
         e = mesh_.neighbour(e, way), ++n)
      near.insert(e);
  }
}

BroadPhase::Near BroadPhase::closed(const std::vector<ContactNode>& nodes, const Vector& force) const {
  Near near(pieces_.size());
  for (int p = 0; p < count(pieces_); ++p) {
    const std::vector<int>& own = pieces_[p].sides[0];
    for (int i = 0; i < count(nodes); ++i) {
      if (nodes[i].pair != pieces_[p].pair ||
          (nodes[i].bond >= 0 ? !model_.has_sliding_bond(nodes[i].pair) : force[i] == 0))
        continue;
      for (const int e : {nodes[i].element, nodes[i].opposite}) add_with_neighbours(own, e, near[p]);
    }
  }
  return near;
}

bool BroadPhase::widen(const Pose& pose, const Surfaces& surfaces, double slack, Near& near) const {
  const std::vector<Box> boxes = boxes_of(mesh_, pose);
  bool grew = false;
  for (int p = 0; p < count(pieces_); ++p) {
    const SurfacePair& piece = pieces_[p];
    const double reach = deepest_strides * stride_of(piece) + surfaces.depth;
    const auto box = [&](int k) { return boxes[mesh_.elements[piece.sides[k][0]].body]; };
    if (!box(0).meets(box(1), reach)) continue;
    const std::array sides{Side(mesh_, pose, piece.sides[0], box(1), reach),
                           Side(mesh_, pose, piece.sides[1], box(0), reach)};
    std::set<int> found;
    for (const int k : {0, 1}) {
      std::pair<int, Side::Hit> last{-1, {}};  // an element starts where the last one ended
      for (const int e : sides[k].elements) {
        for (const int end : {0, 1}) {
          if (surfaces.glued[2 * e + end]) continue;
          const int node = mesh_.elements[e].nodes[end];
          if (node != last.first) last = {node, sides[1 - k].nearest(node)};
          const Side::Hit& hit = last.second;
          if (hit.element < 0) continue;
          const int own = k == 0 ? e : hit.element;
          const double gap = hit.gap + surfaces.recession(e, end) + surfaces.recession(hit.element, hit.xi);
          if (gap <= near_slope * mesh_.elements[own].length + slack * stride_of(piece) + surfaces.grasps[piece.pair])
            found.insert(own);
        }
      }
    }
    for (const int e : found) grew |= !near[p].contains(e);
    for (const int e : found) add_with_neighbours(piece.sides[0], e, near[p]);
  }
  return grew;
}

std::vector<SurfacePair> BroadPhase::surface_pairs(const Pose& pose, const Surfaces& surfaces, const Near& near) const {
  std::vector<SurfacePair> found;
  for (int p = 0; p < count(pieces_); ++p) {
    if (near[p].empty()) continue;
    const SurfacePair& piece = pieces_[p];
    const double reach = deepest_strides * stride_of(piece) + surfaces.depth;
    Box around;
    double longest = 0;
    for (const int e : near[p]) {
      for (const int node : mesh_.elements[e].nodes) around.add(vector_at(pose.places, node));
      longest = std::max(longest, mesh_.elements[e].length);
    }
    const Side other(mesh_, pose, piece.sides[1], around, reach + longest);
    std::set<int> faced;
    for (const int e : near[p]) {
      for (const int node : mesh_.elements[e].nodes) {
        const Side::Hit hit = other.nearest(node);
        if (hit.element < 0) continue;
        add_with_neighbours(piece.sides[1], hit.element, faced);
        other.search(vector_at(pose.places, node), std::abs(hit.gap) + mesh_.elements[e].length,
                     [&](int f, double) { faced.insert(f); });
      }
    }
    if (!faced.empty())
      found.push_back({piece.pair, {{{near[p].begin(), near[p].end()}, {faced.begin(), faced.end()}}}});
  }
  return found;
}

}  // namespace sgbem
