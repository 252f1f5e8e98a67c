#include "solver/input/files/gmsh.h"

#include <array>
#include <set>

#include "solver/base/error.h"
#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/geometry/solid/skin.h"
#include "solver/input/files/gmsh_file.h"

namespace sgbem {
namespace {

using Element = gmsh::File::Element;

/// Maximum turning angle at a node of a smooth curve, in radians. Gmsh gives a circle at least 7 segments, or 0.9 each.
/// A curve with a sharper node is taken for a polygon that another program stored as one entity.
constexpr double max_smooth_turning_angle = 1.1;
/// Minimum turning angle at a node of a smooth curve, in radians. A partly straight curve is taken for a polygon too.
constexpr double min_smooth_turning_angle = 1e-7;

/// An element and all the physical groups that contain it.
struct GroupedElement {
  const Element* element;
  std::set<std::int64_t> groups;
};

std::vector<GroupedElement> merge_duplicates(const gmsh::File& file) {
  std::vector<GroupedElement> grouped;
  std::map<std::vector<int>, int> seen;
  for (const Element& element : file.elements) {
    std::vector<int> key = element.points;
    std::sort(key.begin(), key.end());
    key.push_back(element.dimension);
    const auto [entry, added] = seen.try_emplace(std::move(key), count(grouped));
    if (added) grouped.push_back({&element});
    const std::vector<std::int64_t>& groups = file.group_lists[element.groups];
    grouped[entry->second].groups.insert(groups.begin(), groups.end());
  }
  return grouped;
}

/// Marks as smooth the interior nodes of each smooth geometric curve, and the mid-side nodes of higher-order elements.
/// A solid has only the latter.
void mark_smooth_points(const std::vector<GroupedElement>& elements, bool is_solid, Drawing& drawing) {
  drawing.corners.resize(drawing.points.size());
  std::map<std::int64_t, std::map<int, std::vector<int>>> neighbours;  // by curve and point
  for (const auto& [element, groups] : elements) {
    const std::vector<int>& points = element->points;
    for (int k = 0; k < count(points) && element->dimension < 3; ++k) {
      if (k % element->order != 0) drawing.corners[points[k]] = -1;
      if (k == 0 || element->dimension != 1 || is_solid) continue;
      neighbours[element->entity][points[k]].push_back(points[k - 1]);
      neighbours[element->entity][points[k - 1]].push_back(points[k]);
    }
  }
  for (auto& [curve, points] : neighbours) {
    std::erase_if(points, [](const auto& entry) { return entry.second.size() != 2; });
    const auto is_smooth = [&](const auto& entry) {
      const Vec2 here = drawing.points[entry.first];
      const double turning_angle =
          std::abs(angle_between(here - drawing.points[entry.second[0]], drawing.points[entry.second[1]] - here));
      return turning_angle > min_smooth_turning_angle && turning_angle < max_smooth_turning_angle;
    };
    if (curve <= 0 || !std::all_of(points.begin(), points.end(), is_smooth)) continue;
    for (const auto& [point, beside] : points) drawing.corners[point] = -1;
  }
}

/// Derives tags from physical groups, smallest group first, so that a surface is numbered by its most specific group.
class Tagger {
 public:
  Tagger(const gmsh::File& file, const std::vector<GroupedElement>& elements) : file_(file) {
    for (const auto& [element, groups] : elements) {
      for (const std::int64_t group : groups) ++sizes_[element->dimension][group];
    }
  }

  std::vector<std::string> tags_of(const GroupedElement& grouped) const {
    const int dimension = grouped.element->dimension;
    const std::map<std::int64_t, int>& sizes = sizes_[dimension];
    if (sizes.empty() && grouped.element->entity > 0) return {std::to_string(grouped.element->entity)};
    std::vector<std::int64_t> groups(grouped.groups.begin(), grouped.groups.end());
    std::stable_sort(groups.begin(), groups.end(), [&](auto a, auto b) { return sizes.at(a) < sizes.at(b); });
    std::vector<std::string> tags;
    for (const std::int64_t group : groups) {
      for (const std::string& tag : {name_of(dimension, group), std::to_string(group)}) {
        if (!tag.empty() && !contains(tags, tag)) tags.push_back(tag);
      }
    }
    return tags.empty() ? std::vector{no_tag} : tags;
  }

  /// Lists the physical groups: one line of text for the dimension of the boundaries, and one for that of the bodies.
  std::string summary(int boundaries) const {
    std::string text;
    for (const int dimension : {boundaries, boundaries + 1}) {
      std::vector<std::string> groups;
      for (const auto& [group, size] : sizes_[dimension]) {
        const std::string name = name_of(dimension, group);
        groups.push_back(name.empty() ? std::to_string(group) : name + " (" + std::to_string(group) + ")");
      }
      text += std::string(std::array{"\nCurves: ", "\nSurfaces: ", "\nVolumes: "}[dimension - 1]) +
              (groups.empty() ? "no groups, so each has its own number" : join(groups)) + ".";
    }
    return text;
  }

  void warn_of_clashes(std::vector<std::string>& warnings) const {
    for (const auto& [key, name] : file_.names) {
      const auto [dimension, group] = key;
      const std::optional<double> number = plain_number(name);
      const auto is_other = [&, own = group](const auto& entry) { return entry.first != own && number == entry.first; };
      if (dimension < 1 || dimension > 3 || !number || std::ranges::none_of(sizes_[dimension], is_other)) continue;
      warnings.push_back("The group " + std::to_string(group) + " is named " + in_quotes(name) +
                         ", which is also another group's number. That tag covers both. Rename the group.");
    }
  }

  /// Warns where a tag is the number of a curve or surface, although the user would expect another number.
  void warn_of_lost_numbers(int dimension, std::vector<std::string>& warnings) const {
    if (!sizes_[dimension].empty()) return;
    const std::string kind = std::array{"curve", "surface", "volume"}[dimension - 1];
    const auto named = file_.names.lower_bound({dimension, std::numeric_limits<std::int64_t>::min()});
    if (named != file_.names.end() && named->first.first == dimension) {
      warnings.push_back("It names the group " + in_quotes(named->second) + ", but no " + kind +
                         " belongs to any group, as happens with Mesh.SaveAll in version 2.2. So a tag is the number "
                         "of a " +
                         kind + ", not of a group. Save it without Mesh.SaveAll, or with -format msh41.");
    } else if (file_.renumbered) {
      warnings.push_back("It has no groups of " + kind + "s, and partitioning has renumbered the " + kind +
                         "s, so their tags are not the numbers in the .geo file. Define physical groups, or save it "
                         "with -format msh41.");
    }
  }

 private:
  std::string name_of(int dimension, std::int64_t group) const {
    const auto found = file_.names.find({dimension, group});
    return found == file_.names.end() ? "" : found->second;
  }

  const gmsh::File& file_;
  std::array<std::map<std::int64_t, int>, 4> sizes_;  ///< element counts, by dimension and group
};

}  // namespace

GmshCells read_gmsh(std::string bytes) {
  const gmsh::File file = gmsh::parse(std::move(bytes));
  const std::vector<GroupedElement> elements = merge_duplicates(file);
  if (elements.empty())
    throw Error(
        "It has no lines, triangles or quadrilaterals. Mesh the model with gmsh -2, and put its surfaces in a physical "
        "group if it has any groups.");
  GmshCells cells{{file.points, file.heights}};
  Drawing& drawing = cells.drawing;
  const Tagger tagger(file, elements);
  for (const GroupedElement& grouped : elements) {
    const std::vector<std::string> tags = tagger.tags_of(grouped);
    std::array{&drawing.lines, &drawing.surfaces, &drawing.volumes}[grouped.element->dimension - 1]->push_back(
        {.points = grouped.element->points,
         .tag = tags[0],
         .other_tags = {tags.begin() + 1, tags.end()},
         .face = static_cast<int>(grouped.element->entity)});
  }
  cells.is_solid = solid::is_solid(drawing);
  mark_smooth_points(elements, cells.is_solid, drawing);
  const std::string surfaces = std::to_string(drawing.surfaces.size()) + " surface cells";
  cells.summary =
      cells.is_solid
          ? surfaces + " and " + std::to_string(drawing.volumes.size()) + " volume cells." + tagger.summary(2)
          : std::to_string(drawing.lines.size()) + " lines and " + surfaces + "." + tagger.summary(1);
  tagger.warn_of_clashes(cells.warnings);
  if (!drawing.lines.empty() && !cells.is_solid) tagger.warn_of_lost_numbers(1, cells.warnings);
  if (!drawing.surfaces.empty()) tagger.warn_of_lost_numbers(2, cells.warnings);
  if (!drawing.volumes.empty()) tagger.warn_of_lost_numbers(3, cells.warnings);
  if (cells.is_solid) drawing = solid::skin_of(drawing);
  if (file.is_one_partition)
    cells.warnings.emplace_back(
        "It holds only one partition of its mesh. Save the mesh as one file, without Mesh.PartitionSplitMeshFiles.");
  if (file.guessed_code_page)
    cells.warnings.emplace_back(
        "The names of the groups are not UTF-8, and are read as Western European. If they look wrong, save the .geo "
        "file as UTF-8.");
  return cells;
}

}  // namespace sgbem
