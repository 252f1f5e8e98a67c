#include "solver/contact/pairing/mortar.h"

#include "solver/geometry/outline/spans.h"

namespace sgbem {
namespace {

/// A node still faces the other side if it overhangs it by less than this fraction of an element. The value is one that
/// drawings are unlikely to hit exactly.
constexpr double overhang = 0.123;

/// Nodes within this fraction of an element face each other exactly. That is above the rounding of single precision.
constexpr double same_node = 1e-4;

/// Weights below this are rounding.
constexpr double negligible = 1e-13;

/// A neighbour shorter than this fraction of an element says little about the element's curvature, and would magnify
/// its own error. The value avoids the ratio 1/4, which meshes hit exactly.
constexpr double shortest_neighbour = 0.23;

/// The opposite point is moved along its element by an offset over the cosine between the two sides. Keeping the cosine
/// above this, half of what counts as facing, keeps that move bounded.
constexpr double least_alignment = least_facing_at_tip / 2;

double shape(int end, double xi) { return end == 0 ? 1 - xi : xi; }

const Facing::Overlap& outermost(const Facing::Element& element, int which) {
  return which == 0 ? element.overlaps.front() : element.overlaps.back();
}

bool reaches(const Facing::Element& element, int which) {
  return !element.overlaps.empty() && std::abs(outermost(element, which).xi[which] - which) < overhang;
}

/// Whether both sides end in one node there, which can therefore have no jump.
bool is_crack_tip(const Mesh& mesh, const Facing::Element& element, int which) {
  return reaches(element, which) && mesh.elements[element.element].nodes[which] ==
                                        mesh.elements[outermost(element, which).opposite].nodes[1 - which];
}

/// The functions that are biorthogonal to N0 and N1 on the covered part of an element.
///
/// Let xi have the mean m and the variance s over its area. Psi1 = m + b (xi - m) has the same integral as N1 = xi, and
/// is orthogonal to N0 = 1 - xi if m (1 - m) = b s. On a whole plane element m = 1/2, s = 1/12, and Psi1 = 2 N1 - N0.
class DualBasis {
 public:
  DualBasis(const Mesh& mesh, const Facing::Element& element) {
    double area = 0;
    double second_moment = 0;
    for (const Facing::Overlap& overlap : element.overlaps) {
      for (const double point : gauss_points) {
        const double xi = std::lerp(overlap.xi[0], overlap.xi[1], point);
        const double weight = (overlap.xi[1] - overlap.xi[0]) * mesh.circumference(element.element, xi);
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

/// What happens at a place on an edge. By default it is the inside of an element, where nothing ends.
struct EdgeEnd {
  bool body_goes_on = true;  ///< or else it turns away at a sharp corner
  bool tag_ends = false;
};

/// Whether the element's side of the pair stops before the next element.
bool side_ends(const Pair& pair, int element, int next) { return !pair.has(pair.has(0, element) ? 0 : 1, next); }

bool is_bonded(const Model& model, int element) {
  return std::any_of(model.pairs.begin(), model.pairs.end(),
                     [&](const Pair& pair) { return pair.bond && (pair.has(0, element) || pair.has(1, element)); });
}

/// A side that was found ends only where nothing more can touch, and one that runs into a bond goes on as that.
EdgeEnd end_of(const Model& model, const Pair& pair, int element, int which) {
  const Mesh& mesh = model.mesh;
  const Mesh::Node& node = mesh.nodes[mesh.elements[element].nodes[which]];
  const int next = mesh.neighbour(element, which);
  if (next < 0) return {false, false};
  return {!(is_sharp(node) && node.turn > 0), !pair.found && side_ends(pair, element, next) && !is_bonded(model, next)};
}

}  // namespace

Mortar::Mortar(const Model& model, const Supports& supports) : model_(model), mesh_(model.mesh), supports_(supports) {}

bool Mortar::add(int pair, const Facing& facing, bool bonded) {
  pair_ = &model_.pairs[pair];
  const int first = count(pairing_.nodes);
  std::vector<int> node_of(facing.stations.size(), -1);
  std::vector<Ends> ends(facing.elements.size(), Ends{-1, -1});
  for (int i = 0; i < count(facing.elements); ++i) {
    const Facing::Element& element = facing.elements[i];
    for (const int which : {0, 1}) {
      if (!reaches(element, which) || is_crack_tip(mesh_, element, which) || is_crosspoint(facing, i, which, bonded))
        continue;
      int& index = node_of[element.stations[which]];
      if (index < 0) {
        index = count(pairing_.nodes);
        const Facing::NonMortarNode& station = facing.stations[element.stations[which]];
        pairing_.nodes.push_back(
            {pair, station.node, element.element, outermost(element, which).opposite, -1, station.normal});
        if (station.tip >= 0) pairing_.nodes.back().tip_slope = facing.tips[station.tip].slope;
        stencils_.emplace_back();
      }
      ends[i][which] = index;
    }
    if (ends[i][0] < 0 && ends[i][1] < 0) continue;
    if (ends[i][0] >= 0) pairing_.nodes[ends[i][0]].next = ends[i][1];
    integrate(element, ends[i]);
    sample_both_sides(element, ends[i]);
  }
  mark_ends(facing, ends);
  for (int index = first; index < count(pairing_.nodes); ++index) complete(index);
  for (const Tip& tip : facing.tips) {
    if (!bonded && !is_served(tip, first)) add_tip(pair, tip);
  }
  return count(pairing_.nodes) > first;
}

/// Whether a bond ends at one end of an element of the facing, where another bond or a support holds the same motion,
/// or a contact runs straight into a bond there. Two forces there could not be told apart, so it gets no node, as in
/// Wohlmuth's paper. Two nodes always remain.
bool Mortar::is_crosspoint(const Facing& facing, int element, int which, bool bonded) const {
  if (!bonded && (pair_->bond || !model_.has_bonds())) return false;
  // The element that follows, and shares a station, or null.
  const auto next_to = [&](int k, int way) -> const Facing::Element* {
    const int next = k + 2 * way - 1;
    const bool follows = next >= 0 && next < count(facing.elements) &&
                         facing.elements[next].stations[1 - way] == facing.elements[k].stations[way];
    return follows ? &facing.elements[next] : nullptr;
  };
  const auto goes_on = [&](int k, int way) { return next_to(k, way) != nullptr && reaches(*next_to(k, way), way); };
  const Facing::Element& own = facing.elements[element];
  const Facing::NonMortarNode& station = facing.stations[own.stations[which]];
  const Mesh::Node& node = mesh_.nodes[station.node];
  const int beyond = mesh_.neighbour(own.element, which);
  if ((next_to(element, which) != nullptr && reaches(*next_to(element, which), 1 - which)) ||
      !goes_on(element, 1 - which) || !goes_on(element + 1 - 2 * which, 1 - which))
    return false;
  const auto is_break = [&](const Mesh::Node& at) { return is_sharp(at) ? bonded : is_tag_end(mesh_, at); };
  const Facing::Overlap& overlap = outermost(own, which);
  const bool at_break = std::abs(overlap.opposite_xi[which] - (1 - which)) < overhang &&
                        is_break(mesh_.nodes[mesh_.elements[overlap.opposite].nodes[1 - which]]);
  return (bonded && supports_.restraints[station.node].constrains(station.normal)) ||
         (is_break(node) && is_bonded(model_, beyond)) ||
         (at_break && is_bonded(model_, mesh_.neighbour(overlap.opposite, 1 - which)));
}

/// Where one end overhangs, or is the tip of a crack or a crosspoint, the other carries the whole covered part with a
/// constant weight. The jump fades toward a crack's tip, so only half of that element counts as tributary length.
void Mortar::integrate(const Facing::Element& element, Ends ends) {
  const Mesh::Element& own = mesh_.elements[element.element];
  const bool whole = ends[0] >= 0 && ends[1] >= 0;
  const DualBasis dual(mesh_, element);
  for (const Facing::Overlap& overlap : element.overlaps) {
    const double length = own.length * (overlap.xi[1] - overlap.xi[0]);
    for (const int end : {0, 1}) {
      if (ends[end] < 0) continue;
      Stencil& stencil = stencils_[ends[end]];
      double area = 0;
      for (const double point : gauss_points) {
        const double xi = std::lerp(overlap.xi[0], overlap.xi[1], point);
        const double theirs = std::lerp(overlap.opposite_xi[0], overlap.opposite_xi[1], point);
        const double half = length / 2 * mesh_.circumference(element.element, xi);
        const double weight = half * (whole ? dual(end, xi) : 1);
        const double own_area = half * (whole ? shape(end, xi) : 1);
        for (const int k : {0, 1}) stencil[own.nodes[k]] += weight * shape(k, xi);
        add_opposite(stencil, overlap.opposite, theirs, -weight);
        for (const int k : {0, 1}) add_footprint(overlap.opposite, k, ends[end], own_area * shape(k, theirs));
        area += own_area;
      }
      const double carried = length * (whole ? shape(end, std::midpoint(overlap.xi[0], overlap.xi[1])) : 1);
      const double beyond = is_crack_tip(mesh_, element, 1 - end) ? carried / 2 : 0;
      ContactNode& node = pairing_.nodes[ends[end]];
      node.length += carried - beyond;
      node.beyond += beyond;
      if (mesh_.revolved)
        node.circumference = std::lerp(node.circumference, area / carried, (carried - beyond) / node.length);
      add_footprint(element.element, end, ends[end], area);
      tributaries_.push_back({element.element, ends[end], area});
      tributaries_.push_back({overlap.opposite, ends[end], -area});
    }
  }
}

void Mortar::add_footprint(int element, int end, int index, double area) {
  if (model_.is_large_sliding()) pairing_.footprints.push_back({2 * element + end, index, area});
}

/// The opposite side's displacement is its linear one plus a parabola of zero mean, sized by its neighbours. That takes
/// out the kinks at its nodes, which a finer non-mortar side would feel as ripples of pressure. It is orthogonal to
/// linear weights, so like meshes and the patch test do not see it. It is u'' h^2 (xi^2 - xi + 1/6) / 2, with u'' the
/// mean of the second differences at the element's two nodes.
void Mortar::add_opposite(Stencil& stencil, int element, double xi, double weight) const {
  const Mesh::Element& e = mesh_.elements[element];
  for (const int k : {0, 1}) stencil[e.nodes[k]] += weight * shape(k, xi);
  if (model_.rigid(e.body)) return;
  const auto usable = [&](int which) {
    return !mesh_.nodes[e.nodes[which]].corner &&
           mesh_.elements[mesh_.neighbour(element, which)].length > shortest_neighbour * e.length;
  };
  const int estimates = static_cast<int>(usable(0)) + static_cast<int>(usable(1));
  for (const int which : {0, 1}) {
    if (!usable(which)) continue;
    const Mesh::Element& beyond = mesh_.elements[mesh_.neighbour(element, which)];
    const double bulge =
        weight * e.length * e.length * (xi * xi - xi + 1.0 / 6) / (estimates * (e.length + beyond.length));
    stencil[beyond.nodes[which]] += bulge / beyond.length;
    stencil[e.nodes[which]] -= bulge / beyond.length + bulge / e.length;
    stencil[e.nodes[1 - which]] += bulge / e.length;
  }
}

void Mortar::sample_both_sides(const Facing::Element& element, Ends ends) {
  const auto sample_at = [&](double xi, int e, int end) -> Sample {
    if (ends[1] < 0 || (ends[0] >= 0 && xi < same_node)) return {ends[0], ends[0], 0, e, end};
    if (ends[0] < 0 || xi > 1 - same_node) return {ends[1], ends[1], 0, e, end};
    return {ends[0], ends[1], xi, e, end};
  };
  const Mesh::Element& own = mesh_.elements[element.element];
  for (const int which : {0, 1}) {
    if (reaches(element, which)) pairing_.samples.push_back(sample_at(which, element.element, which));
  }
  for (const Facing::Overlap& overlap : element.overlaps) {
    const double length = mesh_.elements[overlap.opposite].length;
    const double span = length * std::abs(overlap.opposite_xi[1] - overlap.opposite_xi[0]);
    if (span < same_node * std::min(length, own.length)) continue;
    for (const int k : {0, 1}) {
      const int end = 1 - k;  // of the opposite element, which runs backwards
      const double beyond = length * std::abs(overlap.opposite_xi[k] - end);
      const int next = mesh_.neighbour(element.element, k);
      const bool last = next < 0 || side_ends(*pair_, element.element, next);
      if (beyond > (last ? overhang : same_node) * std::min(length, own.length)) continue;
      pairing_.samples.push_back(sample_at(overlap.xi[k], overlap.opposite, end));
    }
  }
}

/// At one end of the covered part of a non-mortar element: whether a tag ends there although both bodies go on.
bool Mortar::is_cut_off(const Facing::Element& element, int which) const {
  if (is_crack_tip(mesh_, element, which)) return false;
  const Facing::Overlap& overlap = outermost(element, which);
  const int mortar_end = 1 - which;  // the opposite element runs backwards
  const EdgeEnd own = reaches(element, which) ? end_of(model_, *pair_, element.element, which) : EdgeEnd();
  const bool at_mortar_node = std::abs(overlap.opposite_xi[which] - mortar_end) < overhang;
  const EdgeEnd other = at_mortar_node ? end_of(model_, *pair_, overlap.opposite, mortar_end) : EdgeEnd();
  return own.body_goes_on && other.body_goes_on && (own.tag_ends || other.tag_ends);
}

/// Looks at the outermost contact nodes of each paired stretch.
void Mortar::mark_ends(const Facing& facing, const std::vector<Ends>& ends) {
  const auto is_whole = [](const Ends& nodes) { return nodes[0] >= 0 && nodes[1] >= 0; };
  std::vector<int> whole_elements(pairing_.nodes.size());
  for (const Ends& nodes : ends) {
    if (!is_whole(nodes)) continue;
    for (const int index : nodes) ++whole_elements[index];
  }
  for (int i = 0; i < count(ends); ++i) {
    for (const int which : {0, 1}) {
      // An element that overhangs has one contact node, which answers for the end of the part that is covered.
      const int index = is_whole(ends[i]) ? ends[i][which] : (ends[i][which] < 0 ? ends[i][1 - which] : -1);
      const bool outermost_node = index >= 0 && whole_elements[index] < 2;
      if (outermost_node && is_cut_off(facing.elements[i], which)) pairing_.nodes[index].cut_off = true;
    }
  }
}

void Mortar::complete(int index) {
  ContactNode& node = pairing_.nodes[index];
  const Vec2 place = mesh_.nodes[node.node].place;
  double gap = distance_along(mesh_, place, node.normal, node.opposite);
  // A node that overhangs a corner sees the corner, and not the face's continuation.
  const double foot = span_of(mesh_, node.opposite).foot(place + gap * node.normal);
  const Mesh::Node& end = mesh_.nodes[mesh_.elements[node.opposite].nodes[foot > 0 ? 1 : 0]];
  if ((foot < 0 || foot > 1) && end.corner && node.tip_slope > 0)
    gap = std::max(gap, dot(end.place - place, node.normal));
  node.gap = std::abs(gap) > 4 * mesh_.rounding ? gap : 0;

  // Slide the opposite point onto the normal, so that a force on a curved edge has no false lever.
  Stencil& stencil = stencils_[index];
  Vec2 offset;
  for (auto& [other, weight] : stencil) {
    weight /= node.area();
    offset += weight * (mesh_.nodes[other].place - place);
  }
  const auto [from, to] = couple_nodes(model_, node);
  const Vec2 chord = mesh_.nodes[to].place - mesh_.nodes[from].place;
  const double slide = cross(node.normal, offset) / std::min(cross(node.normal, chord), -least_alignment * norm(chord));
  stencil[from] += slide;
  stencil[to] -= slide;
  std::erase_if(stencil, [](const auto& entry) { return std::abs(entry.second) < negligible; });
}

/// Whether the contact nodes from `first` on already keep the tip out.
bool Mortar::is_served(const Tip& tip, int first) const {
  const Mesh::Node& corner = mesh_.nodes[tip.corner];
  const Mesh::Element& face = mesh_.elements[tip.face];
  const Vec2 foot = mesh_.on_arc(tip.face, tip.xi);
  return std::any_of(pairing_.nodes.begin() + first, pairing_.nodes.end(), [&](const ContactNode& node) {
    const bool on_face = node.node == face.nodes[0] || node.node == face.nodes[1];
    // Beside a face that lies flat, the mortar nodes do, unless the whole face fits between two of them.
    if (!tip.is_pointed() && !node.alone) {
      if (on_face || node.opposite == tip.face) return true;
      if (node.element == corner.before || node.element == corner.after || node.opposite == corner.before ||
          node.opposite == corner.after)
        return true;
    }
    const bool at_foot = on_face && norm(mesh_.nodes[node.node].place - foot) < same_node * face.length;
    return (node.node == tip.corner || at_foot) && norm(node.normal - (at_foot ? -tip.normal : tip.normal)) < same_node;
  });
}

/// A corner's own constraint, against the point that it faces. A mean over its faces would let it through.
void Mortar::add_tip(int pair, const Tip& tip) {
  const int index = count(pairing_.nodes);
  const Mesh::Node& corner = mesh_.nodes[tip.corner];
  ContactNode node{
      .pair = pair, .node = tip.corner, .opposite = tip.face, .normal = tip.normal, .redundant = true, .alone = true};
  node.gap = std::abs(tip.gap) > 4 * mesh_.rounding ? tip.gap : 0;
  node.tip_slope = tip.is_pointed() ? tip.slope : 0;
  const int own_side = pair_->has(0, tip.face) ? 1 : 0;
  double area = 0;
  for (const int end : {0, 1}) {
    const int e = end == 0 ? corner.after : corner.before;
    if (e < 0 || !pair_->has(own_side, e)) continue;
    node.element = e;
    node.length += mesh_.elements[e].length / 2;
    area += mesh_.tributary_area(e, end);
    tributaries_.push_back({e, index, mesh_.tributary_area(e, end)});
    add_footprint(e, end, index, mesh_.tributary_area(e, end));
    pairing_.samples.push_back({index, index, 0, e, end});
  }
  node.circumference = area / node.length;
  tributaries_.push_back({tip.face, index, -area});
  for (const int end : {0, 1}) add_footprint(tip.face, end, index, area * shape(end, tip.xi));
  const auto [a, b] = mesh_.elements[tip.face].nodes;
  stencils_.push_back({{tip.corner, 1}, {a, tip.xi - 1}, {b, -tip.xi}});
  pairing_.nodes.push_back(node);
}

/// Where both sides end on a symmetry line, the slip there is that of their two end nodes, which the supports decide.
Mortar::Stencil Mortar::tangential_stencil(int index) const {
  const ContactNode& node = pairing_.nodes[index];
  const Vec2 tangent = left(node.normal);
  if (supports_.restraints[node.node].constrains(tangent)) {
    for (const int other : mesh_.elements[node.opposite].nodes) {
      const double apart = dot(tangent, mesh_.nodes[other].place - mesh_.nodes[node.node].place);
      if (supports_.restraints[other].constrains(tangent) && std::abs(apart) < overhang * node.length) {
        return {{node.node, 1}, {other, -1}};
      }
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
      if (std::abs(weight) > same_node) ++users[node];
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
  // The flank of a tip counts by its shadow on the other side, so that it does not matter which of them has the nodes.
  for (ContactNode& node : pairing_.nodes) {
    if (node.tip_slope > 0)
      node.length *= std::max(std::abs(dot(node.normal, mesh_.elements[node.element].normal)), least_facing_at_tip);
  }
  std::vector<Sample>& samples = pairing_.samples;
  const auto point = [](const Sample& sample) { return std::pair(sample.element, sample.end); };
  std::stable_sort(samples.begin(), samples.end(),
                   [&](const Sample& a, const Sample& b) { return point(a) < point(b); });
  // A point at the border of two stretches was sampled from both.
  const auto same_piece = [&](const Sample& a, const Sample& b) {
    return point(a) == point(b) && (a.first == b.first || a.second == b.first);
  };
  samples.erase(std::unique(samples.begin(), samples.end(), same_piece), samples.end());
  return std::move(pairing_);
}

}  // namespace sgbem
