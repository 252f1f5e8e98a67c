#include "solver/model/pairs.h"

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

using Elements = std::vector<int>;

Elements intersection_of(const Elements& a, const Elements& b) {
  Elements both;
  std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both;
}

/// Returns the elements of the pair's two tags. An element with both tags goes to the tag of smaller total length. If
/// the tags cover exactly the same elements, both sides get all of them, as for a tag paired with itself.
Pair::Sides sides_of(const Mesh& mesh, const Pair& pair) {
  Pair::Sides sides{mesh.tagged(pair.tags[0]), mesh.tagged(pair.tags[1])};
  if (sides[0] == sides[1]) return sides;
  std::array<double, 2> lengths{};
  for (const int side : {0, 1}) {
    for (const int e : sides[side]) lengths[side] += mesh.arc_length(e);
  }
  const int longer = lengths[1] > lengths[0] ? 1 : 0;
  std::erase_if(sides[longer], [&](int e) { return mesh.has_tag(e, pair.tags[1 - longer]); });
  return sides;
}

std::vector<Elements> group_by_body(const Mesh& mesh, const Elements& elements) {
  std::vector<Elements> groups;
  for (const int e : elements) {
    if (groups.empty() || mesh.elements[groups.back()[0]].body != mesh.elements[e].body) groups.emplace_back();
    groups.back().push_back(e);
  }
  return groups;
}

/// Splits a pair by body. A tag paired with itself is split by body or, if it lies on one body, at its corners.
std::vector<Pair::Sides> pieces_of(const Mesh& mesh, const Pair::Sides& sides) {
  const bool self_paired = sides[0] == sides[1];
  std::vector<Elements> first = group_by_body(mesh, sides[0]);
  if (self_paired && first.size() == 1) first = chains(mesh, first[0], true);
  const std::vector<Elements> second = self_paired ? first : group_by_body(mesh, sides[1]);
  std::vector<Pair::Sides> pieces;
  for (int i = 0; i < count(first); ++i) {
    for (int j = self_paired ? i + 1 : 0; j < count(second); ++j) pieces.push_back({first[i], second[j]});
  }
  return pieces;
}

void require_no_overlap(const Mesh& mesh, const Pair& pair, const Pair& earlier) {
  for (const int side : {0, 1}) {
    const Elements first = intersection_of(pair.sides[0], earlier.sides[side]);
    const Elements second = intersection_of(pair.sides[1], earlier.sides[1 - side]);
    if (first.empty() || second.empty()) continue;
    const bool self_paired = pair.sides[0] == pair.sides[1] || earlier.sides[0] == earlier.sides[1];
    if (self_paired && first == second) continue;
    throw Error(pair.place + ": the edges at " + to_text(mesh.origin + mesh.on_arc(first[0], 0.5)) + " and " +
                to_text(mesh.origin + mesh.on_arc(second[0], 0.5)) + " are already paired in " +
                (earlier.bond || pair.bond ? earlier.place : "row " + std::to_string(earlier.row + 1)) +
                ", by other tags. Remove one of the two rows, or use tags that do not overlap.");
  }
}

}  // namespace

bool is_paired_by_tag(const Mesh& mesh, const std::vector<Pair>& pairs, int element) {
  return std::any_of(pairs.begin(), pairs.end(), [&](const Pair& pair) {
    return !pair.found && (mesh.has_tag(element, pair.tags[0]) || mesh.has_tag(element, pair.tags[1]));
  });
}

void assign_pair_elements(Model& model) {
  for (auto pair = model.pairs.begin(); pair != model.pairs.end(); ++pair) {
    pair->sides = sides_of(model.mesh, *pair);
    pair->pieces = pieces_of(model.mesh, pair->sides);
    for (auto earlier = model.pairs.begin(); earlier != pair; ++earlier)
      require_no_overlap(model.mesh, *pair, *earlier);
  }
  if (!model.setup.find_contacts) return;
  for (Pair& pair : detect_pairs(model)) model.pairs.push_back(std::move(pair));
}

}  // namespace sgbem
