#pragma once

#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>

#include <array>
#include <string>
#include <vector>

#include "solver/base/vec2.h"

class vtkPolyData;

// Builders of VTK arrays. Each calls `value(i)` for every tuple.
namespace sgbem::plugin {

template <typename Array = vtkDoubleArray, typename Value>
vtkSmartPointer<Array> Scalars(const std::string& name, int size, const Value& value) {
  auto array = vtkSmartPointer<Array>::New();
  array->SetName(name.c_str());
  array->SetNumberOfValues(size);
  auto* values = array->GetPointer(0);
  for (int i = 0; i < size; ++i) values[i] = value(i);
  return array;
}

/// The value is a std::array.
template <typename Array = vtkDoubleArray, typename Value>
vtkSmartPointer<Array> Tuples(const std::string& name, int size, const Value& value) {
  auto array = vtkSmartPointer<Array>::New();
  array->SetName(name.c_str());
  array->SetNumberOfComponents(std::tuple_size_v<decltype(value(0))>);
  array->SetNumberOfTuples(size);
  for (int i = 0; i < size; ++i) array->SetTypedTuple(i, value(i).data());
  return array;
}

template <typename Value>
vtkSmartPointer<vtkDoubleArray> Vectors(const std::string& name, int size, const Value& value, double z = 0) {
  return Tuples(name, size, [&](int i) {
    const Vec2 v = value(i);
    return std::array{v.x, v.y, z};
  });
}

/// Strings if `text` or if any is no integer, and else integers.
vtkSmartPointer<vtkAbstractArray> Tags(const std::string& name, const std::vector<std::string>& tags, bool text);

/// Each list of tags as the lines of one text.
vtkSmartPointer<vtkAbstractArray> TagLists(const std::string& name, const std::vector<std::vector<std::string>>& lists);

void SetPoints(vtkPolyData* output, vtkDataArray* coordinates);
void SetLines(vtkPolyData* output, const std::vector<std::array<int, 2>>& lines);

}  // namespace sgbem::plugin
