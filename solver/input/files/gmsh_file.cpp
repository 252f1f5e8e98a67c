#include "solver/input/files/gmsh_file.h"

#include <array>
#include <set>
#include <unordered_map>

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/base/platform/system.h"
#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/input/files/bytes.h"
#include "solver/input/files/gmsh_cursor.h"

namespace sgbem::gmsh {
namespace {

/// A Gmsh element type. Its nodes are ordered: corners, the mid-side nodes of each side in turn, interior nodes.
struct ElementType {
  int number, corners, order, nodes;
  std::vector<int> volume_order;  ///< of a volume element: its corners and mid-side nodes, in VTK's order
};

const std::vector<ElementType>& element_types() {
  static const std::vector tetrahedron{0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
  static const std::vector pyramid{0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12};
  static const std::vector prism{0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11};
  static const std::vector brick{0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15};
  // clang-format off
  static const std::vector<ElementType> types{
      {15, 1, 1, 1}, {1, 2, 1, 2}, {8, 2, 2, 3}, {26, 2, 3, 4}, {27, 2, 4, 5}, {28, 2, 5, 6},
      {62, 2, 6, 7}, {63, 2, 7, 8}, {64, 2, 8, 9}, {65, 2, 9, 10}, {66, 2, 10, 11}, {2, 3, 1, 3},
      {9, 3, 2, 6}, {20, 3, 3, 9}, {21, 3, 3, 10}, {22, 3, 4, 12}, {23, 3, 4, 15}, {24, 3, 5, 15},
      {25, 3, 5, 21}, {42, 3, 6, 28}, {43, 3, 7, 36}, {44, 3, 8, 45}, {45, 3, 9, 55}, {46, 3, 10, 66},
      {3, 4, 1, 4}, {16, 4, 2, 8}, {10, 4, 2, 9}, {39, 4, 3, 12}, {36, 4, 3, 16}, {40, 4, 4, 16},
      {37, 4, 4, 25}, {41, 4, 5, 20}, {38, 4, 5, 36}, {47, 4, 6, 49}, {48, 4, 7, 64}, {49, 4, 8, 81},
      {50, 4, 9, 100},
      {4, 4, 1, 4, index_range(4)}, {7, 5, 1, 5, index_range(5)}, {6, 6, 1, 6, index_range(6)},
      {5, 8, 1, 8, index_range(8)}, {11, 4, 2, 10, tetrahedron}, {19, 5, 2, 13, pyramid}, {14, 5, 2, 14, pyramid},
      {18, 6, 2, 15, prism}, {13, 6, 2, 18, prism}, {17, 8, 2, 20, brick}, {12, 8, 2, 27, brick}};
  // clang-format on
  return types;
}

constexpr int max_groups_per_entity = 100;  ///< Maximum number of physical groups per geometric entity.

class Parser {
 public:
  explicit Parser(std::string_view bytes) : in_(bytes) {}

  File run() {
    bool has_elements = false;
    for (std::string name(in_.open_section()); !name.empty(); name = in_.open_section()) {
      if (name != "MeshFormat" && name != "Comments" && version_ == 0) break;
      in_.close_section(read_section(name));
      has_elements |= name == "Elements";
    }
    if (version_ == 0)
      throw Error(
          "It does not start with $MeshFormat, so it is no Gmsh mesh of version 2.2 or 4.1. Save it again from Gmsh.");
    if (!has_elements) throw Error("It has no section $Elements. Mesh the model in Gmsh, and save it again.");
    merge_partitions(file_, version_ == 4);
    return std::move(file_);
  }

 private:
  bool read_section(const std::string& name) {
    if (name == "MeshFormat") {
      read_format();
    } else if (name == "PhysicalNames") {
      read_names();
    } else if (version_ == 4 && (name == "Entities" || name == "PartitionedEntities")) {
      read_entities(name != "Entities");
    } else if (name == "Nodes" || name == "ParametricNodes") {
      version_ == 4 ? read_node_blocks() : read_nodes(name != "Nodes");
    } else if (name == "Elements") {
      version_ == 4 ? read_element_blocks() : read_elements();
    } else {
      return false;
    }
    return true;
  }

  void read_format() {
    const double version = in_.real();
    if (version != 4.1 && (version < 2 || version >= 3))
      throw Error("It has the format " + to_text(version) +
                  ". Save it as version 4.1 or 2.2, as with gmsh -format msh41.");
    version_ = static_cast<int>(version);
    const bool binary = in_.integer() != 0;
    const std::int64_t size_bytes = in_.integer();
    in_.line();
    if (binary) in_.read_byte_order(size_bytes == 4 || size_bytes == 8 ? static_cast<int>(size_bytes) : 1);
  }

  /// Reads $PhysicalNames. Gmsh copies them from the .geo file, which an old editor may have saved in code page 1252.
  void read_names() {
    for (int remaining = in_.checked_count(in_.integer()); remaining > 0; --remaining) {
      const std::int64_t dimension = in_.integer();
      const std::int64_t group = in_.integer();
      const std::string_view quoted = in_.line();
      if (quoted.size() < 2 || !quoted.starts_with('"') || !quoted.ends_with('"'))
        in_.fail("a name lacks its quotation marks");
      const std::string_view name = quoted.substr(1, quoted.size() - 2);
      const std::optional<std::string> text = as_utf8(name, "UTF-8");
      file_.guessed_code_page |= !text;
      file_.names[{dimension, group}] =
          tidy(text ? *text : as_utf8(name, "CP1252").value_or(as_utf8(name, "ISO-8859-1").value_or("")));
    }
  }

  std::vector<std::int64_t> integers(std::int64_t number) {
    std::vector<std::int64_t> values(in_.checked_count(number));
    for (std::int64_t& value : values) value = in_.integer();
    return values;
  }

  /// Returns the index in `group_lists` of a list of groups. Their signs only give an orientation, and are dropped.
  int group_list_index(std::vector<std::int64_t> groups) {
    if (count(groups) > max_groups_per_entity)
      in_.fail("a curve or surface is in more than " + std::to_string(max_groups_per_entity) + " groups");
    for (std::int64_t& group : groups) group = std::abs(group);
    std::erase(groups, 0);
    const auto [entry, added] = lists_.try_emplace(groups, count(file_.group_lists));
    if (added) file_.group_lists.push_back(groups);
    return entry->second;
  }

  /// Reads the geometric entities. In a partitioned mesh, each takes its parent's number; an entity on an interface
  /// between partitions is recognised by a parent of higher dimension.
  void read_entities(bool partitioned) {
    in_.use_binary();
    const std::int64_t partition_count = partitioned ? in_.size() : 0;
    if (partitioned) integers(std::int64_t{2} * in_.checked_count(in_.size()));  // the ghost entities
    std::set<std::int64_t> present;
    std::array<int, 4> numbers{};
    for (int& number : numbers) number = in_.checked_count(in_.size());
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (int k = 0; k < numbers[dimension]; ++k) {
        const std::int64_t tag = in_.integer();
        const std::vector<std::int64_t> parent = partitioned ? integers(2) : std::vector<std::int64_t>{dimension, tag};
        const std::vector<std::int64_t> partitions = integers(partitioned ? in_.size() : 0);
        if (partitions.size() == 1) present.insert(partitions[0]);
        for (int bound = 0; bound < (dimension == 0 ? 3 : 6); ++bound) in_.real();
        entities_[{dimension, tag}] = {parent[1], group_list_index(integers(in_.size())), parent[0] != dimension};
        if (dimension > 0) integers(in_.size());
      }
    }
    file_.is_one_partition = partition_count > 1 && present.size() == 1;
  }

  void add_node(std::int64_t tag) {
    require_mesh_size(count(file_.points) + 1);
    const std::array xyz{in_.real(), in_.real(), in_.real()};
    if (!std::isfinite(xyz[0] + xyz[1] + xyz[2])) in_.fail("node " + std::to_string(tag) + " has no finite place");
    if (!nodes_.try_emplace(tag, count(file_.points)).second)
      in_.fail("node " + std::to_string(tag) + " is given twice");
    file_.points.push_back({xyz[0], xyz[1]});
    file_.heights.push_back(xyz[2]);
  }

  /// Reads a version 2.2 section header, a line of text with the number of items, and returns that number.
  int read_list_header() {
    const int number = in_.checked_count(in_.integer());
    require_mesh_size(number);
    in_.line();
    in_.use_binary();
    return number;
  }

  /// Reads a version 4.1 section header (block count, item count, minimum and maximum tag). Returns the block count.
  int read_blocks_header() {
    in_.use_binary();
    const std::array head{in_.size(), in_.size(), in_.size(), in_.size()};
    require_mesh_size(in_.checked_count(head[1]));
    return in_.checked_count(head[0]);
  }

  /// Reads version 2.2 nodes. A parametric one also has its entity's dimension and number, and its u on a curve or its
  /// u and v on a surface.
  void read_nodes(bool parametric) {
    for (int remaining = read_list_header(); remaining > 0; --remaining) {
      add_node(in_.integer());
      const std::int64_t dimension = parametric ? integers(2)[0] : 0;
      for (int k = 0; k < dimension && dimension < 3; ++k) in_.real();
    }
  }

  void read_node_blocks() {
    for (int blocks = read_blocks_header(); blocks > 0; --blocks) {
      const std::vector<std::int64_t> head = integers(3);  // dimension, entity, and whether nodes are parametric
      std::vector<std::int64_t> tags(in_.checked_count(in_.size()));
      for (std::int64_t& tag : tags) tag = in_.size();
      for (const std::int64_t tag : tags) {
        add_node(tag);
        for (int k = 0; k < (head[2] != 0 ? head[0] : 0); ++k) in_.real();
      }
    }
  }

  static const ElementType& type_of(std::int64_t number) {
    const auto found = std::ranges::find(element_types(), number, &ElementType::number);
    if (found != element_types().end()) return *found;
    throw Error("It has elements of Gmsh's type " + std::to_string(number) +
                ", which is not read. Volume elements must be linear or quadratic. Mesh it with gmsh -order 2, or with "
                "gmsh -2.");
  }

  void read_element(const ElementType& type, std::int64_t entity, int groups, bool keep) {
    std::vector<int> nodes(type.nodes);
    for (int& node : nodes) {
      const std::int64_t tag = version_ == 4 ? in_.size() : in_.integer();
      const auto found = nodes_.find(tag);
      if (found == nodes_.end())
        in_.fail("an element has the node " + std::to_string(tag) + ", which is not in $Nodes");
      node = found->second;
    }
    if (!keep) return;
    if (type.corners == 1) {
      require_mesh_size(count(file_.vertices) + 1);
      file_.vertices.push_back({0, entity, groups, nodes});
      return;
    }
    require_mesh_size(count(file_.elements) + 1);
    if (!type.volume_order.empty()) {
      std::vector<int>& points = file_.elements.emplace_back(File::Element{3, entity, groups, {}, type.order}).points;
      for (const int k : type.volume_order) points.push_back(nodes[k]);
      return;
    }
    File::Element element{type.corners == 2 ? 1 : 2, entity, groups, {}, type.order};
    for (int side = 0; side < (type.corners == 2 ? 1 : type.corners); ++side) {
      const auto inner = nodes.begin() + type.corners + side * (type.order - 1);
      element.points.push_back(nodes[side]);
      element.points.insert(element.points.end(), inner, inner + type.order - 1);
    }
    if (type.corners == 2) element.points.push_back(nodes[1]);
    file_.elements.push_back(std::move(element));
  }

  /// Reads version 2.2 elements, whose first two tags are the group and the entity. Binary files batch them by type.
  void read_elements() {
    for (int remaining = read_list_header(); remaining > 0;) {
      const std::vector<std::int64_t> head = integers(3);
      const ElementType& type = type_of(head[in_.is_binary() ? 0 : 1]);
      const int run = in_.is_binary() ? in_.checked_count(head[1]) : 1;
      for (int k = 0; k < run; ++k) {
        if (in_.is_binary()) in_.integer();
        std::vector<std::int64_t> tags = integers(head[2]);
        tags.resize(2);
        read_element(type, tags[1], group_list_index({tags[0]}), true);
      }
      remaining -= run;
    }
  }

  void read_element_blocks() {
    for (int blocks = read_blocks_header(); blocks > 0; --blocks) {
      const std::vector<std::int64_t> head = integers(3);  // dimension, entity and type
      const Entity entity = entities_.try_emplace({head[0], head[1]}, Entity{head[1]}).first->second;
      for (int remaining = in_.checked_count(in_.size()); remaining > 0; --remaining) {
        in_.size();
        read_element(type_of(head[2]), entity.number, entity.groups, !entity.on_partition_interface);
      }
    }
  }

  struct Entity {
    std::int64_t number = 0;
    int groups = 0;
    bool on_partition_interface = false;
  };

  Cursor in_;
  int version_ = 0;
  File file_;
  std::unordered_map<std::int64_t, int> nodes_;
  std::map<std::pair<std::int64_t, std::int64_t>, Entity> entities_;
  std::map<std::vector<std::int64_t>, int> lists_{{std::vector<std::int64_t>(), 0}};
};

}  // namespace

File parse(std::string bytes) {
  normalise_unicode(bytes);
  return Parser(bytes).run();
}

}  // namespace sgbem::gmsh
