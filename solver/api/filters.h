#pragma once

#include "solver/api/cell_input.h"

namespace sgbem {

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
std::unique_ptr<Filter> make_dxf_reader();
std::unique_ptr<Filter> make_gmsh_reader();

}  // namespace sgbem
