#include "solver/api/arrays.h"
#include "solver/api/filters.h"
#include "solver/model/refine/refine.h"
#include "solver/model/table.h"

namespace sgbem {
namespace {

void add_outline(const Outline& outline, const CellInput& input, DataSet& data) {
  std::vector<Vec2> points;
  std::vector<std::string> tags, others;
  std::vector<int> bodies, shared, corners;
  for (const BodyOutline& body : outline.bodies) {
    for (const Loop& loop : body.loops) {
      for (int i = 0; i < count(loop.edges); ++i) {
        add_cell(data, DataSet::line, std::array{count(points) + i, count(points) + (i + 1) % count(loop.points)});
        tags.push_back(loop.edges[i].tag);
        others.push_back(as_lines(loop.edges[i].other_tags));
        bodies.push_back(body.number);
        shared.push_back(loop.edges[i].shared ? 1 : 0);
        corners.push_back(loop.edges[i].marks[0] > 0 ? 1 : -1);
      }
      if (!loop.closed()) corners.push_back(1);
      points.insert(points.end(), loop.points.begin(), loop.points.end());
    }
  }
  data.points = make_array("", points, outline.height).numbers;
  data.point_data.push_back(make_array(corner_array, corners));
  // Write tags and bodies under the standard array names and under the input's, to which a stored set-up may refer.
  const auto add = [&](Array array) {
    if (!array.name.empty() && data.cell_data.find(array.name) == nullptr) data.cell_data.push_back(std::move(array));
  };
  for (const std::string& name : Table{"Tag", input.tag_array}) add(tag_array(name, tags, input.text_tags));
  for (const std::string& name : Table{"Body", input.body_array}) add(make_array(name, bodies));
  if (std::ranges::count(others, "") < count(others)) add(make_array(other_tags_array, others));
  if (outline.from_surfaces) add(make_array(shared_array, shared));
}

/// SGBEMRefineBoundary. The field arrays, and with them the stored set-up, pass through.
class RefineFilter final : public OutlineFilter {
 public:
  RefineFilter() : OutlineFilter({"Output"}) {}

 private:
  void execute(std::vector<DataSet>& outputs) override {
    for (const DataSet& block : input_) {
      for (const Array& array : block.field_data) {
        if (outputs[0].field_data.find(array.name) == nullptr) outputs[0].field_data.push_back(array);
      }
    }
    const CellInput& input = *cells();
    if (input.is_solid)
      throw Error("SGBEMRefineBoundary refines only plane outlines. Connect the solid straight to SGBEMContact.");
    const Refinement settings{properties.number("ElementSize"), properties.number("Growth"),
                              properties.number("CornerAngle"), properties.cells("Sizes")};
    add_outline(
        refine(read_outline(strip_tag_signs(input.drawing, referenced_tags("Sizes", settings.sizes))), settings), input,
        outputs[0]);
  }
};

}  // namespace

std::unique_ptr<Filter> make_refine_filter() { return std::make_unique<RefineFilter>(); }

}  // namespace sgbem
