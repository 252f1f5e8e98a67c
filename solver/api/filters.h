#pragma once

#include <array>
#include <optional>
#include <vector>

#include "solver/base/vec2.h"
#include "solver/filter.h"

namespace sgbem {

/// The blocks of an input, merged into one drawing.
struct CellInput {
  Drawing drawing;
  std::string tag_array;   ///< the name of the array that gave the tags; empty if there was none
  std::string body_array;  ///< the name of the array that gave the body numbers; empty if there was none
  bool text_tags = false;
  bool is_solid = false;
  std::vector<std::string> warnings;

  bool operator==(const CellInput&) const = default;
};

/// Reads the cells, with the arrays that the properties TagArray and BodyArray name. Throws if one of these arrays is
/// missing or invalid, or if the stored set-up has a newer format.
CellInput read_cells(const std::vector<DataSet>& blocks, const Properties& properties);

/// Throws if the stored set-up has a newer format. Returns a warning for each stored name that is no property.
std::vector<std::string> check_stored_setup(const std::vector<DataSet>& blocks);

/// A filter whose input is outlines or surface cells.
class OutlineFilter : public Filter {
 public:
  Array information(const std::string& name) override;

 protected:
  using Filter::Filter;

  /// Calls `read_cells` after each change. It returns the same object for as long as the content is the same.
  std::shared_ptr<const CellInput> cells();

 private:
  std::shared_ptr<const CellInput> cells_;
  std::tuple<int, Table, Table> cells_key_{-1, {}, {}};  ///< the input's version, TagArray and BodyArray
};

std::unique_ptr<Filter> make_contact_filter();
std::unique_ptr<Filter> make_refine_filter();
std::unique_ptr<Filter> make_interior_filter();
std::unique_ptr<Filter> make_overlay_filter();
std::unique_ptr<Filter> make_dxf_reader();
std::unique_ptr<Filter> make_gmsh_reader();

/// A cell of one of VTK's types, as a polyline or a polygon through its points, or as a `Drawing`'s volume.
struct CellOutline {
  enum class Kind { unknown, line, surface, volume } kind = Kind::unknown;
  std::vector<int> order;                         ///< indices into the cell's list of points
  int corners = std::numeric_limits<int>::max();  ///< points from this index on are inner nodes of a curved edge
};

/// `points` are the cell's, in its own order. `degrees` are its two polynomial degrees, if the data set gives them. The
/// kind is unknown if the type or the number of points makes no outline.
CellOutline outline_of_cell(int type, const std::vector<Vec2>& points, std::optional<std::array<int, 2>> degrees);

}  // namespace sgbem
