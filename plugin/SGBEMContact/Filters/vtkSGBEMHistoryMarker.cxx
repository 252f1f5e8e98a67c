#include "vtkSGBEMHistoryMarker.h"

#include <vtkDoubleArray.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

#include "SGBEMArrays.h"

vtkStandardNewMacro(vtkSGBEMHistoryMarker);

int vtkSGBEMHistoryMarker::RequestData(vtkInformation* /*request*/, vtkInformationVector** inputs,
                                       vtkInformationVector* outputs) {
  vtkTable* history = vtkTable::GetData(inputs[0]);
  auto* times = vtkDoubleArray::SafeDownCast(history->GetColumnByName("Time"));
  if (times == nullptr || times->GetNumberOfValues() < 2) return 1;
  const double now = history->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP());
  const double* first = times->GetPointer(0);
  const vtkIdType row = std::lower_bound(first + 1, first + times->GetNumberOfValues() - 1, now) - first;
  const double fraction = std::clamp((now - first[row - 1]) / (first[row] - first[row - 1]), 0.0, 1.0);
  for (vtkIdType c = 0; c < history->GetNumberOfColumns(); ++c) {
    auto* column = vtkDataArray::SafeDownCast(history->GetColumn(c));
    if (column == nullptr || column->GetName() == nullptr) continue;
    const double value = std::lerp(column->GetComponent(row - 1, 0), column->GetComponent(row, 0), fraction);
    vtkTable::GetData(outputs)->AddColumn(
        sgbem::plugin::ToVTK({column->GetName(), sgbem::Array::Type::real, 1, {value, value}}));
  }
  return 1;
}
