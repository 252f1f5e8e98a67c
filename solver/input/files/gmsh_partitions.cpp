#include "solver/input/files/gmsh_file.h"

#include <charconv>
#include <optional>
#include <set>

#include "solver/base/range.h"

namespace sgbem::gmsh {
namespace {

/// A group that Gmsh has named like "_part{1,2}_physical{7}_dim{1}", after its partitions and its original group.
struct PartitionGroup {
  std::int64_t original = 0;  ///< 0 for elements that belonged to no group
  bool is_interface = false;  ///< whether its elements only mark the cut between several partitions
};

std::optional<PartitionGroup> partition_group(std::string_view name) {
  constexpr std::string_view middle = "}_physical{";
  const size_t found = name.find(middle);
  if (!name.starts_with("_part{") || found == std::string_view::npos) return std::nullopt;
  int original = 0;
  if (std::from_chars(name.data() + found + middle.size(), name.data() + name.size(), original).ec != std::errc{})
    return std::nullopt;
  return PartitionGroup{std::abs(std::int64_t{original}), name.find(',') < found};
}

/// Gives the pieces of each geometric curve one number, so that a cut does not become a corner. Pieces belong together
/// where they meet at a node that is no geometric point.
void join_cut_curves(File& file) {
  std::set<int> geometric_points;
  for (const File::Element& vertex : file.vertices) geometric_points.insert(vertex.points[0]);
  std::map<std::int64_t, int> first_of_piece;
  std::map<int, int> first_at_node;
  Groups curves(count(file.elements));
  for (int e = 0; e < count(file.elements); ++e) {
    const File::Element& line = file.elements[e];
    if (line.dimension != 1) continue;
    curves.join(e, first_of_piece.try_emplace(line.entity, e).first->second);
    for (const int node : {line.points.front(), line.points.back()}) {
      if (!geometric_points.contains(node)) curves.join(e, first_at_node.try_emplace(node, e).first->second);
    }
  }
  for (int e = 0; e < count(file.elements); ++e) file.elements[e].entity = file.elements[curves.find(e)].entity;
}

}  // namespace

void merge_partitions(File& file, bool has_parents) {
  std::map<std::pair<std::int64_t, std::int64_t>, PartitionGroup> generated;
  for (const auto& [key, name] : file.names) {
    if (const std::optional<PartitionGroup> group = partition_group(name)) generated[key] = *group;
  }
  if (generated.empty()) return;
  std::erase_if(file.names, [&](const auto& entry) { return generated.contains(entry.first); });
  constexpr int on_interface = -1;              // stands for the list of groups of an element that is to be removed
  std::map<std::pair<int, int>, int> restored;  // the new index in `group_lists`, by dimension and old index
  const auto restore = [&](int dimension, int list) {
    std::vector<std::int64_t> groups = file.group_lists[list];
    for (std::int64_t& group : groups) {
      const auto found = generated.find({dimension, group});
      if (found == generated.end()) continue;
      if (found->second.is_interface) return on_interface;
      group = found->second.original;
    }
    std::erase(groups, 0);
    file.group_lists.push_back(std::move(groups));
    return count(file.group_lists) - 1;
  };
  for (auto* elements : {&file.elements, &file.vertices}) {
    for (File::Element& element : *elements) {
      const auto [entry, added] = restored.try_emplace({element.dimension, element.groups});
      if (added) entry->second = restore(element.dimension, element.groups);
      element.groups = entry->second;
    }
    std::erase_if(*elements, [](const File::Element& element) { return element.groups == on_interface; });
  }
  file.renumbered = !has_parents;
  if (file.renumbered) join_cut_curves(file);
}

}  // namespace sgbem::gmsh
