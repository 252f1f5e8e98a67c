#include "vtkSGBEMRefineBoundary.h"

#include <vtkCompositeDataSet.h>
#include <vtkFieldData.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSGBEMRefineBoundary);

int vtkSGBEMRefineBoundary::RequestData(vtkInformation* /*request*/, vtkInformationVector** inputs,
                                        vtkInformationVector* outputs) {
  this->CopyInput(this->WholeInput(inputs));
  if (!IsLaterPiece(outputs->GetInformationObject(0))) this->CopyOutputs(outputs, 0, 0);
  // Copy the input's field arrays, with their exact types, to every rank's output. Of equal names, the first wins.
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  std::vector<vtkDataObject*> sources = vtkCompositeDataSet::GetDataSets<vtkDataObject>(input);
  sources.insert(sources.begin(), input);
  for (; !sources.empty(); sources.pop_back()) {
    vtkFieldData* fields = sources.back()->GetFieldData();
    for (int a = 0; fields != nullptr && a < fields->GetNumberOfArrays(); ++a)
      vtkPolyData::GetData(outputs)->GetFieldData()->AddArray(fields->GetAbstractArray(a));
  }
  return 1;
}
