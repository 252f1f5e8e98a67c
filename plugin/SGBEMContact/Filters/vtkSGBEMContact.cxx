#include "vtkSGBEMContact.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include "solver/filter.h"

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace {

constexpr int HistoryPort = 2;  ///< the only port that is a table
constexpr int SetupPort = 3;    ///< the only port that does not depend on time

int AskingPort(vtkInformation* request) { return std::max(request->Get(vtkExecutive::FROM_OUTPUT_PORT()), 0); }

}  // namespace

vtkStandardNewMacro(vtkSGBEMContact);

void vtkSGBEMContact::SetPickPoint(double x, double y) {
  this->Core->properties["PickPoint"] = {sgbem::number_cell(x), sgbem::number_cell(y)};
}

void vtkSGBEMContact::ClearQuery() { this->Core->properties.erase("Query"); }

void vtkSGBEMContact::AddQueryCell(const char* text) {
  this->Core->properties["Query"].emplace_back(text != nullptr ? text : "");
}

vtkTypeBool vtkSGBEMContact::ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                                            vtkInformationVector* outputs) {
  if (request->Has(Pipeline::REQUEST_DATA_NOT_GENERATED()) != 0 && AskingPort(request) == SetupPort) {
    for (int port = 0; port < SetupPort; ++port)
      outputs->GetInformationObject(port)->Set(Pipeline::DATA_NOT_GENERATED(), 1);
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

int vtkSGBEMContact::FillOutputPortInformation(int port, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), port == HistoryPort ? "vtkTable" : "vtkPolyData");
  return 1;
}

int vtkSGBEMContact::RequestInformation(vtkInformation* /*request*/, vtkInformationVector** /*inputs*/,
                                        vtkInformationVector* outputs) {
  const std::vector<double> times = this->Core->information("TimestepValues").numbers;
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    vtkInformation* info = outputs->GetInformationObject(port);
    info->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
    info->Remove(Pipeline::TIME_STEPS());
    info->Remove(Pipeline::TIME_RANGE());
    if (times.empty() || port == SetupPort) continue;
    const std::array range{times.front(), times.back()};
    info->Set(Pipeline::TIME_STEPS(), times.data(), sgbem::count(times));
    info->Set(Pipeline::TIME_RANGE(), range.data(), 2);
  }
  return 1;
}

int vtkSGBEMContact::RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                                         vtkInformationVector* outputs) {
  // Ignore the requested time, which refers to the solution. A time-dependent input is read at its first time.
  vtkInformation* inInfo = inputs[0]->GetInformationObject(0);
  if (inInfo->Has(Pipeline::TIME_RANGE()) != 0) {
    inInfo->Set(Pipeline::UPDATE_TIME_STEP(), inInfo->Get(Pipeline::TIME_RANGE())[0]);
  } else {
    inInfo->Remove(Pipeline::UPDATE_TIME_STEP());
  }
  return this->Superclass::RequestUpdateExtent(request, inputs, outputs);
}

int vtkSGBEMContact::RequestData(vtkInformation* request, vtkInformationVector** inputs,
                                 vtkInformationVector* outputs) {
  vtkInformation* asking = outputs->GetInformationObject(AskingPort(request));
  vtkDataObject* input = this->WholeInput(inputs);
  if (IsLaterPiece(asking)) return 1;
  const double time = asking->Has(Pipeline::UPDATE_TIME_STEP()) != 0 ? asking->Get(Pipeline::UPDATE_TIME_STEP()) : 0;
  const int first = AskingPort(request) == SetupPort ? SetupPort : 0;
  this->CopyInput(input);
  this->CopyOutputs(outputs, first, std::isnan(time) ? 0 : time);
  for (int port = first; port < SetupPort; ++port)
    vtkDataObject::GetData(outputs, port)->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), time);
  return 1;
}
