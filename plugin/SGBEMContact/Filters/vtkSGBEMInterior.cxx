#include "vtkSGBEMInterior.h"

#include <vtkObjectFactory.h>
#include <vtkPointData.h>

vtkStandardNewMacro(vtkSGBEMInterior);

int vtkSGBEMInterior::RequestData(vtkInformation* request, vtkInformationVector** inputs,
                                  vtkInformationVector* outputs) {
  this->Superclass::RequestData(request, inputs, outputs);
  vtkPolyData::GetData(outputs)->GetPointData()->SetActiveScalars("VonMises");
  return 1;
}
