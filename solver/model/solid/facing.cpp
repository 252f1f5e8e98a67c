// The broad phase of the contact search. Each element is paired with the nearest elements that oppose it, however
// distant, and with all that are not much further away.
#include "solver/model/solid/facing.h"

#include "solver/base/heartbeat.h"
#include "solver/base/text.h"
#include "solver/model/solid/model.h"

namespace sgbem::solid {
namespace {

/// Two elements oppose each other if the dot product of their normals is below minus this. It admits a sharp tip.
constexpr double min_opposition = 0.1;

/// An element's partners lie within this multiple of the nearest one's distance, and two of its own radii.
constexpr double partner_reach = 1.3;

/// FindContacts pairs the walls of a slot that is narrower than this fraction of its body's size.
constexpr double max_slot_width = 0.1;

using Admits = std::function<bool(int element, int other)>;

class FacingSearch {
 public:
  explicit FacingSearch(const Model& model) : model_(model), mesh_(model.mesh), depths_(mesh_) {
    for (int e = 0; e < count(mesh_.elements); ++e) normals_.push_back(mesh_.normal({e, reference_centre}));
  }

  /// Returns the partners of each element of `from` among those of `to`.
  std::vector<ElementPair> partners(const std::vector<int>& from, const std::vector<int>& to, const Admits& admits) {
    const SurfaceSearch search(mesh_, to);
    std::vector<ElementPair> found;
    for (const int e : from) {
      const Mesh::Element& own = mesh_.elements[e];
      std::vector<std::pair<double, int>> near;
      double reach = infinity;
      search.within(own.centre(), reach, [&](int f) {
        if (!opposes(e, f) || !admits(e, f)) return;
        const Mesh::Element& other = mesh_.elements[f];
        const std::array flat{mesh_.nodes[other.nodes[0]], mesh_.nodes[other.nodes[1]], mesh_.nodes[other.nodes[2]]};
        const Vec3 offset = other.shape.at(closest_on_flat(flat, own.centre())) - own.centre();
        if (norm(offset) - other.shape.sag() > reach) return;
        const double gap = dot(offset, is_open(e) ? -normals_[f] : normals_[e]);
        if (depths_.is_behind(e, f, gap + own.shape.sag() + other.shape.sag())) return;
        near.emplace_back(norm(offset) - other.shape.sag(), f);
        if (other.body != own.body) reach = std::min(reach, partner_reach * norm(offset) + 2 * own.radius);
      });
      for (const auto& [distance, f] : near) {
        if (distance <= reach) found.push_back({e, f});
      }
      poll_progress();
    }
    return found;
  }

 private:
  bool is_open(int e) const { return !mesh_.bodies[mesh_.elements[e].body].closed; }

  /// An open surface has two sides.
  bool opposes(int e, int f) const {
    const Mesh::Element& own = mesh_.elements[e];
    const Mesh::Element& other = mesh_.elements[f];
    if (mesh_.faces[own.face].region == mesh_.faces[other.face].region) return false;
    if (model_.rigid(own.body) && model_.rigid(other.body)) return false;
    const double opposition = -dot(normals_[e], normals_[f]);
    return (is_open(e) || is_open(f) ? std::abs(opposition) : opposition) >
           (own.body == other.body ? std::cos(max_normal_mismatch) : min_opposition);
  }

  const Model& model_;
  const Mesh& mesh_;
  Depths depths_;
  std::vector<Vec3> normals_;
};

template <typename Item>
void sort_and_deduplicate(std::vector<Item>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// An element with both tags goes to the tag of smaller area, unless the tags cover the same elements.
Pair::Sides sides_of(const Mesh& mesh, const Pair& pair) {
  Pair::Sides sides{mesh.tagged(pair.tags[0]), mesh.tagged(pair.tags[1])};
  if (sides[0] == sides[1]) return sides;
  std::array<double, 2> areas{};
  for (const int side : {0, 1}) {
    for (const int e : sides[side]) areas[side] += mesh.elements[e].area;
  }
  const int larger = areas[1] > areas[0] ? 1 : 0;
  std::erase_if(sides[larger], [&](int e) { return mesh.has_tag(e, pair.tags[1 - larger]); });
  return sides;
}

/// Between the elements of one set, side 0 is that of the lower region.
ElementPair in_order(const Mesh& mesh, ElementPair elements) {
  const auto region = [&](int side) { return mesh.faces[mesh.elements[elements[side]].face].region; };
  return region(0) < region(1) ? elements : ElementPair{elements[1], elements[0]};
}

bool joins(const Pair& pair, int e, int f) {
  return (pair.has(0, e) && pair.has(1, f)) || (pair.has(0, f) && pair.has(1, e));
}

void assign_listed(Model& model, FacingSearch& search, int index) {
  const Mesh& mesh = model.mesh;
  Pair& pair = model.pairs[index];
  pair.sides = sides_of(mesh, pair);
  const auto is_rigid = [&](int e) { return model.material_of(e).rigid(); };
  if (std::ranges::all_of(pair.sides[0], is_rigid) && std::ranges::all_of(pair.sides[1], is_rigid))
    throw Error(pair.place + ": both sides are rigid, so no pressure can be computed. Make one of the bodies elastic.");
  std::vector<ElementPair>& facing = model.facing.emplace_back();
  const bool is_self_paired = pair.sides[0] == pair.sides[1];
  for (int side = 0; side < (is_self_paired ? 1 : 2); ++side) {
    for (const ElementPair& own :
         search.partners(pair.sides[side], pair.sides[1 - side], [](int, int) { return true; }))
      facing.push_back(is_self_paired ? in_order(mesh, own) : ElementPair{own[side], own[1 - side]});
  }
  sort_and_deduplicate(facing);
  for (const auto& [e, f] : facing) {
    for (int earlier = 0; earlier < index; ++earlier) {
      if (!joins(model.pairs[earlier], e, f)) continue;
      throw Error(pair.place + ": the faces at " + point_text(mesh.elements[e].centre()) + " are already paired in " +
                  model.pairs[earlier].place +
                  ", by other tags. Remove one of the two rows, or use tags that do not overlap.");
    }
  }
}

void add_found(Model& model, FacingSearch& search) {
  const Mesh& mesh = model.mesh;
  std::vector<int> free;
  for (int face = 0; face < count(mesh.faces); ++face) {
    if (!model.is_clamped(face))
      free.insert(free.end(), mesh.faces[face].elements.begin(), mesh.faces[face].elements.end());
  }
  const auto admits = [&](int e, int f) {
    const Mesh::Element& own = mesh.elements[e];
    const Mesh::Element& other = mesh.elements[f];
    return own.body != other.body ||
           std::abs(mesh.height({e, reference_centre}, other.centre())) < max_slot_width * mesh.bodies[own.body].size;
  };
  std::map<std::array<int, 2>, std::vector<ElementPair>> by_bodies;
  for (const ElementPair& own : search.partners(free, free, admits)) {
    if (std::ranges::any_of(model.pairs, [&](const Pair& pair) { return joins(pair, own[0], own[1]); })) continue;
    const auto [e, f] = in_order(mesh, own);
    by_bodies[{mesh.bodies[mesh.elements[e].body].number, mesh.bodies[mesh.elements[f].body].number}].push_back({e, f});
  }
  for (auto& [numbers, facing] : by_bodies) {
    sort_and_deduplicate(facing);
    const std::array names{std::to_string(numbers[0]), std::to_string(numbers[1])};
    Pair pair{-1,
              "The contact of bodies " + names[0] + " and " + names[1],
              {-1, -1},
              model.setup.friction_coefficient,
              model.setup.normal_stiffness,
              {"body" + names[0], "body" + names[1]},
              true};
    for (const int side : {0, 1}) {
      for (const ElementPair& own : facing) pair.sides[side].push_back(own[side]);
      sort_and_deduplicate(pair.sides[side]);
    }
    model.pairs.push_back(std::move(pair));
    model.facing.push_back(std::move(facing));
  }
}

}  // namespace

void assign_pair_elements(Model& model) {
  FacingSearch search(model);
  for (int pair = 0; pair < count(model.pairs); ++pair) assign_listed(model, search, pair);
  if (model.setup.find_contacts) add_found(model, search);
}

}  // namespace sgbem::solid
