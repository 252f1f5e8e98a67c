#include "solver/contact/pairing/mortar.h"

#include "solver/geometry/outline/element_geometry.h"

namespace sgbem {
namespace {

/// Maximum overhang past the other side, in element lengths, of a node that is still paired. The value is irregular so
/// that drawings are unlikely to hit it exactly.
constexpr double max_overhang = 0.123;
/// Distance, in element lengths, within which two nodes count as matching. It exceeds single-precision rounding.
constexpr double matching_tolerance = 1e-4;
/// Magnitude below which a node's normalised mortar weight in a displacement jump is rounding error, and is dropped.
constexpr double min_stencil_weight = 1e-13;
/// Minimum length ratio of a neighbour that is used to estimate an element's second derivative u''. A shorter one would
/// amplify its own error. The value avoids the ratio 1/4, which meshes hit exactly.
constexpr double min_neighbour_ratio = 0.23;
/// Lower limit on the cosine between the two sides, half the minimum for pairing. `Mortar::complete` divides by this
/// cosine to shift the opposite point along its element, and the limit keeps that shift bounded.
constexpr double min_alignment_cosine = min_tip_facing_cosine / 2;

double shape(int end, double xi) { return end == 0 ? 1 - xi : xi; }

const Segmentation::Segment& outermost(const Segmentation::Element& element, int which) {
  return which == 0 ? element.segments.front() : element.segments.back();
}

/// Whether the mortar segments cover a non-mortar element up to its end `which`, to within `max_overhang`.
bool covers_end(const Segmentation::Element& element, int which) {
  return !element.segments.empty() && std::abs(outermost(element, which).xi[which] - which) < max_overhang;
}

/// Whether the two sides share the mesh node at end `which`, so that the jump there is identically zero.
bool is_crack_tip(const Mesh& mesh, const Segmentation::Element& element, int which) {
  return covers_end(element, which) && mesh.elements[element.element].nodes[which] ==
                                           mesh.elements[outermost(element, which).opposite].nodes[1 - which];
}

/// The dual shape functions, biorthogonal to N0 and N1 on the part of an element that the mortar segments cover.
///
/// Let xi have mean m and variance s over that area. Psi1 = m + b (xi - m) has the same integral as N1 = xi, and is
/// orthogonal to N0 = 1 - xi if m (1 - m) = b s. On a whole plane element m = 1/2, s = 1/12, and Psi1 = 2 N1 - N0.
class DualBasis {
 public:
  DualBasis(const Mesh& mesh, const Segmentation::Element& element) {
    double area = 0;
    double second_moment = 0;
    for (const Segmentation::Segment& segment : element.segments) {
      for (const double point : gauss_points) {
        const double xi = std::lerp(segment.xi[0], segment.xi[1], point);
        const double weight = (segment.xi[1] - segment.xi[0]) * mesh.circumference(element.element, xi);
        area += weight;
        mean_ += weight * xi;
        second_moment += weight * xi * xi;
      }
    }
    mean_ /= area;
    slope_ = mean_ * (1 - mean_) / (second_moment / area - mean_ * mean_);
  }

  double operator()(int end, double xi) const { return shape(end, mean_ + slope_ * (xi - mean_)); }

 private:
  double mean_ = 0;
  double slope_ = 0;
};

/// Describes how an edge continues past a point. The defaults apply to a point inside an element.
struct EdgeEnd {
  bool surface_continues = true;  ///< false at a sharp convex corner, or at the end of an open line
  bool tag_ends = false;          // whether the tagged contact edge ends at the point
};

/// Whether the side of `pair` that contains `element` excludes the adjacent element `next`.
bool side_ends(const Pair& pair, int element, int next) { return !pair.has(pair.has(0, element) ? 0 : 1, next); }

bool is_bonded(const Model& model, int element) {
  return std::any_of(model.pairs.begin(), model.pairs.end(),
                     [&](const Pair& pair) { return pair.bond && (pair.has(0, element) || pair.has(1, element)); });
}

/// Classifies end `which` of an element. `tag_ends` is false for an automatically detected side, which ends only where
/// no contact is possible, and for a side that continues as a bond.
EdgeEnd classify_end(const Model& model, const Pair& pair, int element, int which) {
  const Mesh& mesh = model.mesh;
  const Mesh::Node& node = mesh.nodes[mesh.elements[element].nodes[which]];
  const int next = mesh.neighbour(element, which);
  if (next < 0) return {false, false};
  return {!(is_sharp(node) && node.turn > 0), !pair.found && side_ends(pair, element, next) && !is_bonded(model, next)};
}

}  // namespace

void Mortar::add(int pair, const Segmentation& layout, bool bonded) {
  pair_ = &model_.pairs[pair];
  const int first = count(pairing_.nodes);
  std::vector<int> node_of(layout.side_nodes.size(), -1);
  std::vector<Ends> ends(layout.elements.size(), Ends{-1, -1});
  for (int i = 0; i < count(layout.elements); ++i) {
    const Segmentation::Element& element = layout.elements[i];
    for (const int which : {0, 1}) {
      if (!covers_end(element, which) || is_crack_tip(mesh_, element, which) || is_crosspoint(layout, i, which, bonded))
        continue;
      int& index = node_of[element.side_nodes[which]];
      if (index < 0) {
        index = count(pairing_.nodes);
        const Segmentation::NonMortarNode& side_node = layout.side_nodes[element.side_nodes[which]];
        pairing_.nodes.push_back(
            {pair, side_node.node, element.element, outermost(element, which).opposite, -1, side_node.normal});
        if (side_node.tip >= 0) pairing_.nodes.back().tip_slope = layout.tips[side_node.tip].slope;
        stencils_.emplace_back();
      }
      ends[i][which] = index;
    }
    if (ends[i][0] < 0 && ends[i][1] < 0) continue;
    if (ends[i][0] >= 0) pairing_.nodes[ends[i][0]].next = ends[i][1];
    integrate(element, ends[i]);
    sample_both_sides(element, ends[i]);
  }
  mark_truncated_ends(layout, ends);
  for (int index = first; index < count(pairing_.nodes); ++index) complete(index);
  for (const Tip& tip : layout.tips) {
    if (!bonded && !is_constrained(tip, first)) add_tip(pair, tip);
  }
}

/// Whether end `which` of `layout.elements[element]` is a crosspoint: a bond ends there and another bond or a
/// support constrains the same motion, or a contact continues smoothly into a bond. Two multipliers there would be
/// linearly dependent, so a crosspoint gets no contact node, as in Wohlmuth's paper. At least two nodes always remain.
bool Mortar::is_crosspoint(const Segmentation& layout, int element, int which, bool bonded) const {
  if (!bonded && (pair_->bond || !model_.has_bonds())) return false;
  // Returns the element before (0) or after (1) element k if the two share a node, and otherwise null.
  const auto next_to = [&](int k, int end) -> const Segmentation::Element* {
    const int next = k + 2 * end - 1;
    const bool follows = next >= 0 && next < count(layout.elements) &&
                         layout.elements[next].side_nodes[1 - end] == layout.elements[k].side_nodes[end];
    return follows ? &layout.elements[next] : nullptr;
  };
  const auto continues = [&](int k, int end) {
    return next_to(k, end) != nullptr && covers_end(*next_to(k, end), end);
  };
  const Segmentation::Element& own = layout.elements[element];
  const Segmentation::NonMortarNode& side_node = layout.side_nodes[own.side_nodes[which]];
  const Mesh::Node& node = mesh_.nodes[side_node.node];
  const int adjacent = mesh_.neighbour(own.element, which);
  if ((next_to(element, which) != nullptr && covers_end(*next_to(element, which), 1 - which)) ||
      !continues(element, 1 - which) || !continues(element + 1 - 2 * which, 1 - which))
    return false;
  const auto is_break = [&](const Mesh::Node& at) { return is_sharp(at) ? bonded : is_tag_end(mesh_, at); };
  const Segmentation::Segment& segment = outermost(own, which);
  const bool at_break = std::abs(segment.opposite_xi[which] - (1 - which)) < max_overhang &&
                        is_break(mesh_.nodes[mesh_.elements[segment.opposite].nodes[1 - which]]);
  return (bonded && supports_.restraints[side_node.node].constrains(side_node.normal)) ||
         (is_break(node) && is_bonded(model_, adjacent)) ||
         (at_break && is_bonded(model_, mesh_.neighbour(segment.opposite, 1 - which)));
}

/// Accumulates the mortar integrals of one non-mortar element. If one end has no contact node (an overhang, crack tip
/// or crosspoint), the other end's dual function is 1 on the whole covered part. The jump vanishes toward a crack tip,
/// so only half of that element counts as tributary length.
void Mortar::integrate(const Segmentation::Element& element, Ends ends) {
  const Mesh::Element& own = mesh_.elements[element.element];
  const bool whole = ends[0] >= 0 && ends[1] >= 0;
  const DualBasis dual(mesh_, element);
  for (const Segmentation::Segment& segment : element.segments) {
    const double length = own.length * (segment.xi[1] - segment.xi[0]);
    for (const int end : {0, 1}) {
      if (ends[end] < 0) continue;
      Stencil& stencil = stencils_[ends[end]];
      double area = 0;
      for (const double point : gauss_points) {
        const double xi = std::lerp(segment.xi[0], segment.xi[1], point);
        const double opposite_xi = std::lerp(segment.opposite_xi[0], segment.opposite_xi[1], point);
        const double half = length / 2 * mesh_.circumference(element.element, xi) *
                            mesh_.shared_thickness(element.element, segment.opposite);
        const double weight = half * (whole ? dual(end, xi) : 1);
        const double own_area = half * (whole ? shape(end, xi) : 1);
        for (const int k : {0, 1}) stencil[own.nodes[k]] += weight * shape(k, xi);
        add_opposite(stencil, segment.opposite, opposite_xi, -weight);
        for (const int k : {0, 1}) add_footprint(segment.opposite, k, ends[end], own_area * shape(k, opposite_xi));
        area += own_area;
      }
      const double carried = length * (whole ? shape(end, std::midpoint(segment.xi[0], segment.xi[1])) : 1);
      const double tip_length = is_crack_tip(mesh_, element, 1 - end) ? carried / 2 : 0;
      ContactNode& node = pairing_.nodes[ends[end]];
      node.length += carried - tip_length;
      node.tip_length += tip_length;
      node.circumference =
          mesh_.revolved ? std::lerp(node.circumference, area / carried, (carried - tip_length) / node.length)
                         : std::min(mesh_.circumference(element.element, 0), mesh_.circumference(segment.opposite, 0));
      add_footprint(element.element, end, ends[end], area);
      tributaries_.push_back({element.element, ends[end], area});
      tributaries_.push_back({segment.opposite, ends[end], -area});
    }
  }
}

void Mortar::add_footprint(int element, int end, int index, double area) {
  if (model_.is_large_sliding()) pairing_.footprints.push_back({2 * element + end, index, area});
}

/// Adds `weight` times the mortar side's smoothed displacement at xi to `stencil`. Smoothing removes the kinks at the
/// nodes, which would cause pressure oscillations on a finer non-mortar side. It adds u'' h^2 (xi^2 - xi + 1/6) / 2 to
/// the linear interpolant, with u'' the mean of the second differences at the element's two nodes. That parabola is
/// orthogonal to linear functions, so it affects neither matching meshes nor the patch test.
void Mortar::add_opposite(Stencil& stencil, int element, double xi, double weight) const {
  const Mesh::Element& e = mesh_.elements[element];
  for (const int k : {0, 1}) stencil[e.nodes[k]] += weight * shape(k, xi);
  if (model_.rigid(e.body)) return;
  const auto usable = [&](int which) {
    return !mesh_.nodes[e.nodes[which]].corner &&
           mesh_.elements[mesh_.neighbour(element, which)].length > min_neighbour_ratio * e.length;
  };
  const int estimates = static_cast<int>(usable(0)) + static_cast<int>(usable(1));
  for (const int which : {0, 1}) {
    if (!usable(which)) continue;
    const Mesh::Element& adjacent = mesh_.elements[mesh_.neighbour(element, which)];
    const double bulge =
        weight * e.length * e.length * (xi * xi - xi + 1.0 / 6) / (estimates * (e.length + adjacent.length));
    stencil[adjacent.nodes[which]] += bulge / adjacent.length;
    stencil[e.nodes[which]] -= bulge / adjacent.length + bulge / e.length;
    stencil[e.nodes[1 - which]] += bulge / e.length;
  }
}

void Mortar::sample_both_sides(const Segmentation::Element& element, Ends ends) {
  const auto sample_at = [&](double xi, int e, int end) -> ContactSample {
    if (ends[1] < 0 || (ends[0] >= 0 && xi < matching_tolerance)) return {ends[0], ends[0], 0, e, end};
    if (ends[0] < 0 || xi > 1 - matching_tolerance) return {ends[1], ends[1], 0, e, end};
    return {ends[0], ends[1], xi, e, end};
  };
  const Mesh::Element& own = mesh_.elements[element.element];
  for (const int which : {0, 1}) {
    if (covers_end(element, which)) pairing_.samples.push_back(sample_at(which, element.element, which));
  }
  for (const Segmentation::Segment& segment : element.segments) {
    const double length = mesh_.elements[segment.opposite].length;
    const double span = length * std::abs(segment.opposite_xi[1] - segment.opposite_xi[0]);
    if (span < matching_tolerance * std::min(length, own.length)) continue;
    for (const int k : {0, 1}) {
      const int end = 1 - k;  // the end of the mortar element, which runs in reverse
      const double to_end = length * std::abs(segment.opposite_xi[k] - end);
      const int next = mesh_.neighbour(element.element, k);
      const bool last = next < 0 || side_ends(*pair_, element.element, next);
      if (to_end > (last ? max_overhang : matching_tolerance) * std::min(length, own.length)) continue;
      pairing_.samples.push_back(sample_at(segment.xi[k], segment.opposite, end));
    }
  }
}

/// Whether a tagged contact edge stops at end `which` of an element's paired part, although both surfaces continue.
bool Mortar::is_truncated(const Segmentation::Element& element, int which) const {
  if (is_crack_tip(mesh_, element, which)) return false;
  const Segmentation::Segment& segment = outermost(element, which);
  const int mortar_end = 1 - which;  // the mortar element runs in reverse
  const EdgeEnd own = covers_end(element, which) ? classify_end(model_, *pair_, element.element, which) : EdgeEnd();
  const bool at_mortar_node = std::abs(segment.opposite_xi[which] - mortar_end) < max_overhang;
  const EdgeEnd other = at_mortar_node ? classify_end(model_, *pair_, segment.opposite, mortar_end) : EdgeEnd();
  return own.surface_continues && other.surface_continues && (own.tag_ends || other.tag_ends);
}

/// Sets `ContactNode::truncated` on the outermost contact nodes of each paired stretch of the edge.
void Mortar::mark_truncated_ends(const Segmentation& layout, const std::vector<Ends>& ends) {
  const auto is_whole = [](const Ends& nodes) { return nodes[0] >= 0 && nodes[1] >= 0; };
  std::vector<int> whole_elements(pairing_.nodes.size());
  for (const Ends& nodes : ends) {
    if (!is_whole(nodes)) continue;
    for (const int index : nodes) ++whole_elements[index];
  }
  for (int i = 0; i < count(ends); ++i) {
    for (const int which : {0, 1}) {
      // An overhanging element has a single contact node, which represents the end of its covered part.
      const int index = is_whole(ends[i]) ? ends[i][which] : (ends[i][which] < 0 ? ends[i][1 - which] : -1);
      const bool outermost_node = index >= 0 && whole_elements[index] < 2;
      if (outermost_node && is_truncated(layout.elements[i], which)) pairing_.nodes[index].truncated = true;
    }
  }
}

/// Computes a contact node's initial gap, and divides its mortar weights by the tributary area.
void Mortar::complete(int index) {
  ContactNode& node = pairing_.nodes[index];
  const Vec2 place = mesh_.nodes[node.node].place;
  const Span opposite = span_of(mesh_, node.opposite);
  double gap = opposite.distance_along(place, node.normal, min_alignment_cosine);
  // For a node that overhangs a corner, measure the gap to the corner and not to the extension of the face.
  const double foot = opposite.foot(place + gap * node.normal);
  const Mesh::Node& end = mesh_.nodes[mesh_.elements[node.opposite].nodes[foot > 0 ? 1 : 0]];
  if ((foot < 0 || foot > 1) && end.corner && node.tip_slope > 0)
    gap = std::max(gap, dot(end.place - place, node.normal));
  node.gap = std::abs(gap) > 4 * mesh_.rounding ? gap : 0;

  // Shift the mean opposite point onto the node's normal, so that a force on a curved edge has no spurious moment.
  Stencil& stencil = stencils_[index];
  Vec2 offset;
  for (auto& [other, weight] : stencil) {
    weight /= node.area();
    offset += weight * (mesh_.nodes[other].place - place);
  }
  const auto [from, to] = couple_nodes(model_, node);
  const Vec2 chord = mesh_.nodes[to].place - mesh_.nodes[from].place;
  const double slide =
      cross(node.normal, offset) / std::min(cross(node.normal, chord), -min_alignment_cosine * norm(chord));
  stencil[from] += slide;
  stencil[to] -= slide;
  std::erase_if(stencil, [](const auto& entry) { return std::abs(entry.second) < min_stencil_weight; });
}

/// Whether the contact nodes with indices from `first` on already prevent the indenting corner `tip` from penetrating.
bool Mortar::is_constrained(const Tip& tip, int first) const {
  const Mesh::Node& corner = mesh_.nodes[tip.corner];
  const Mesh::Element& face = mesh_.elements[tip.face];
  const Vec2 foot = mesh_.on_arc(tip.face, tip.xi);
  return std::any_of(pairing_.nodes.begin() + first, pairing_.nodes.end(), [&](const ContactNode& node) {
    const bool on_face = node.node == face.nodes[0] || node.node == face.nodes[1];
    // Where a corner's face lies flat on the other side, any mortar node on either face constrains the corner too.
    if (!tip.is_pointed() && !node.pointwise) {
      if (on_face || node.opposite == tip.face) return true;
      if (node.element == corner.before || node.element == corner.after || node.opposite == corner.before ||
          node.opposite == corner.after)
        return true;
    }
    const bool at_foot = on_face && norm(mesh_.nodes[node.node].place - foot) < matching_tolerance * face.length;
    return (node.node == tip.corner || at_foot) &&
           norm(node.normal - (at_foot ? -tip.normal : tip.normal)) < matching_tolerance;
  });
}

/// Adds a node-to-segment constraint for a corner, which the averaged mortar constraints would allow to penetrate.
void Mortar::add_tip(int pair, const Tip& tip) {
  const int index = count(pairing_.nodes);
  const Mesh::Node& corner = mesh_.nodes[tip.corner];
  ContactNode node{.pair = pair,
                   .node = tip.corner,
                   .opposite = tip.face,
                   .normal = tip.normal,
                   .redundant = true,
                   .pointwise = true};
  node.gap = std::abs(tip.gap) > 4 * mesh_.rounding ? tip.gap : 0;
  node.tip_slope = tip.is_pointed() ? tip.slope : 0;
  const int own_side = pair_->has(0, tip.face) ? 1 : 0;
  double area = 0;
  for (const int end : {0, 1}) {
    const int e = end == 0 ? corner.after : corner.before;
    if (e < 0 || !pair_->has(own_side, e)) continue;
    node.element = e;
    node.length += mesh_.elements[e].length / 2;
    const double own_area = mesh_.tributary_area(e, end) * mesh_.shared_thickness(e, tip.face);
    area += own_area;
    tributaries_.push_back({e, index, own_area});
    add_footprint(e, end, index, own_area);
    pairing_.samples.push_back({index, index, 0, e, end});
  }
  node.circumference = area / node.length;
  tributaries_.push_back({tip.face, index, -area});
  for (const int end : {0, 1}) add_footprint(tip.face, end, index, area * shape(end, tip.xi));
  const auto [a, b] = mesh_.elements[tip.face].nodes;
  stencils_.push_back({{tip.corner, 1}, {a, tip.xi - 1}, {b, -tip.xi}});
  pairing_.nodes.push_back(node);
}

/// Returns the weights of the nodal displacements in a node's slip. They equal those in its gap, except where both
/// sides end on a symmetry line: there the slip is the difference of the two end nodes, which the supports prescribe.
Mortar::Stencil Mortar::tangential_stencil(int index) const {
  const ContactNode& node = pairing_.nodes[index];
  const Vec2 tangent = left(node.normal);
  if (supports_.restraints[node.node].constrains(tangent)) {
    for (const int other : mesh_.elements[node.opposite].nodes) {
      const double offset = dot(tangent, mesh_.nodes[other].place - mesh_.nodes[node.node].place - node.shift);
      if (supports_.restraints[other].constrains(tangent) && std::abs(offset) < max_overhang * node.length)
        return {{node.node, 1}, {other, -1}};
    }
  }
  return stencils_[index];
}

Pairing Mortar::finish() {
  std::vector<int> users(mesh_.nodes.size());
  for (int i = 0; i < pairing_.size(); ++i) {
    const Vec2 normal = pairing_.nodes[i].normal;
    for (const auto& [node, weight] : stencils_[i]) {
      add_vector(pairing_.nodal_forces, node, i, -weight * normal);
      if (std::abs(weight) > matching_tolerance) ++users[node];
    }
    for (const auto& [node, weight] : tangential_stencil(i))
      add_vector(pairing_.nodal_forces, node, pairing_.tangential_row(i), weight * left(normal));
  }
  for (ContactNode& node : pairing_.nodes)
    node.redundant |= users[node.node] > 1 || supports_.restraints[node.node].rank > 0;
  for (const auto& [element, i, area] : tributaries_) {
    const ContactNode& node = pairing_.nodes[i];
    const double traction = area / (node.area() * mesh_.area(element));
    add_vector(pairing_.tractions, element, i, -traction * node.normal);
    add_vector(pairing_.tractions, element, pairing_.tangential_row(i), traction * left(node.normal));
  }
  // Beside an indenting corner, project tributary lengths onto the common tangent, so that either side gives the same.
  for (ContactNode& node : pairing_.nodes) {
    if (node.tip_slope > 0)
      node.length *= std::max(std::abs(dot(node.normal, mesh_.elements[node.element].normal)), min_tip_facing_cosine);
  }
  std::vector<ContactSample>& samples = pairing_.samples;
  std::ranges::stable_sort(samples, {}, &ContactSample::point);
  // Remove duplicates: a point on the boundary between two segments has been sampled from both.
  const auto same_piece = [&](const ContactSample& a, const ContactSample& b) {
    return a.point() == b.point() && (a.first == b.first || a.second == b.first);
  };
  samples.erase(std::unique(samples.begin(), samples.end(), same_piece), samples.end());
  return std::move(pairing_);
}

}  // namespace sgbem
