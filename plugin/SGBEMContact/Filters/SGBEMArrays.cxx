#include "SGBEMArrays.h"

#include <vtkCellArray.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>

#include <charconv>

#include "solver/base/range.h"

namespace sgbem::plugin {

vtkSmartPointer<vtkAbstractArray> Tags(const std::string& name, const std::vector<std::string>& tags, bool text) {
  const auto isInteger = [](const std::string& tag) {
    int value = 0;
    return std::from_chars(tag.data(), tag.data() + tag.size(), value).ec == std::errc() &&
           std::to_string(value) == tag;
  };
  if (text || !std::all_of(tags.begin(), tags.end(), isInteger))
    return Scalars<vtkStringArray>(name, count(tags), [&](int i) { return tags[i]; });
  return Scalars<vtkIntArray>(name, count(tags), [&](int i) { return std::stoi(tags[i]); });
}

vtkSmartPointer<vtkAbstractArray> TagLists(const std::string& name,
                                           const std::vector<std::vector<std::string>>& lists) {
  return Scalars<vtkStringArray>(name, count(lists), [&](int i) {
    std::string text;
    for (const std::string& tag : lists[i]) text += (text.empty() ? "" : "\n") + tag;
    return text;
  });
}

void SetPoints(vtkPolyData* output, vtkDataArray* coordinates) {
  vtkNew<vtkPoints> points;
  points->SetData(coordinates);
  output->SetPoints(points);
}

void SetLines(vtkPolyData* output, const std::vector<std::array<int, 2>>& lines) {
  vtkNew<vtkCellArray> cells;
  cells->AllocateExact(count(lines), vtkIdType{2} * count(lines));
  for (const auto& [from, to] : lines) cells->InsertNextCell({from, to});
  output->SetLines(cells);
}

}  // namespace sgbem::plugin
