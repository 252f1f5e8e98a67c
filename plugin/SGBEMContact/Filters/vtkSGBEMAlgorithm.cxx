#include "vtkSGBEMAlgorithm.h"

#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMultiProcessController.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStringArray.h>

#include <chrono>

#include "SGBEMArrays.h"
#include "SGBEMLetters.h"
#include "SGBEMRanks.h"

using Pipeline = vtkStreamingDemandDrivenPipeline;

/// The minimum time between two updates of the progress bar.
constexpr std::chrono::milliseconds ProgressInterval(20);

struct vtkSGBEMAlgorithm::Cache {
  vtkSmartPointer<vtkDataObject> Gathered;
  vtkMTimeType GatheredTime = 0;
  std::pair<vtkDataObject*, vtkMTimeType> CopiedInput{};
  vtkMTimeType ExecutedTime = 0;
  /// By port, the solver's last output and its copy.
  std::map<int, std::pair<std::shared_ptr<const sgbem::DataSet>, vtkSmartPointer<vtkDataObject>>> Outputs;
  vtkSmartPointer<vtkAbstractArray> Information;
  std::chrono::steady_clock::time_point ProgressTime;
};

vtkSGBEMAlgorithm::vtkSGBEMAlgorithm(const char* filter, int inputPorts)
    : Core(sgbem::Filter::create(filter)), Kept(std::make_unique<Cache>()) {
  this->SetNumberOfInputPorts(inputPorts);
  this->SetNumberOfOutputPorts(sgbem::count(this->Core->ports));
  this->Core->font = sgbem::plugin::TraceText;
  this->Core->on_message = [this](const std::string& message, bool isError) {
    if (isError) vtkErrorMacro(<< message);
    if (!isError) vtkWarningMacro(<< message);
  };
  this->Core->on_progress = [this](double fraction, const std::string& stage) {
    if (const auto now = std::chrono::steady_clock::now(); now - this->Kept->ProgressTime > ProgressInterval) {
      this->Kept->ProgressTime = now;
      this->SetProgressText(stage.empty() ? nullptr : stage.c_str());
      this->UpdateProgress(fraction);
    }
    return this->GetAbortExecute() == 0;
  };
}

vtkSGBEMAlgorithm::~vtkSGBEMAlgorithm() = default;

void vtkSGBEMAlgorithm::SetNumber(const char* name, double value) {
  this->SetText(name, sgbem::number_cell(value).c_str());
}

void vtkSGBEMAlgorithm::SetVector(const char* name, double x, double y, double z) {
  this->ClearCells(name);
  for (const double value : {x, y, z}) this->AddCell(name, sgbem::number_cell(value).c_str());
}

void vtkSGBEMAlgorithm::SetText(const char* name, const char* text) {
  this->ClearCells(name);
  this->AddCell(name, text);
}

void vtkSGBEMAlgorithm::ClearCells(const char* name) {
  this->Core->properties[name].clear();
  this->Modified();
}

void vtkSGBEMAlgorithm::AddCell(const char* name, const char* text) {
  this->Core->properties[name].emplace_back(text != nullptr ? text : "");
  this->Modified();
}

vtkStringArray* vtkSGBEMAlgorithm::GetStoredSetup() {
  vtkDataObject* input = this->GetTotalNumberOfInputConnections() > 0 ? this->GetInputDataObject(0, 0) : nullptr;
  const sgbem::Array pairs{
      "StoredSetup", sgbem::Array::Type::text, 1, {}, sgbem::stored_pairs(sgbem::plugin::ToBlocks(input, true))};
  return vtkStringArray::SafeDownCast(this->Kept->Information = sgbem::plugin::ToVTK(pairs));
}

const char* vtkSGBEMAlgorithm::GetInputTags() {
  if (this->Kept->Gathered == nullptr && this->GetTotalNumberOfInputConnections() > 0)
    this->CopyInput(this->GetInputDataObject(0, 0));
  return this->Text("InputTags");
}

vtkStringArray* vtkSGBEMAlgorithm::Texts(const char* name) {
  try {
    this->Kept->Information = sgbem::plugin::ToVTK(this->Core->information(name));
  } catch (const std::exception&) {
    this->Kept->Information = vtkSmartPointer<vtkStringArray>::New();
  }
  return vtkStringArray::SafeDownCast(this->Kept->Information);
}

const char* vtkSGBEMAlgorithm::Text(const char* name) {
  vtkStringArray* texts = this->Texts(name);
  return texts->GetNumberOfValues() > 0 ? texts->GetValue(0).c_str() : "";
}

double vtkSGBEMAlgorithm::Number(const char* name) {
  return this->Texts(name) != nullptr ? 0 : this->Kept->Information->GetVariantValue(0).ToDouble();
}

int vtkSGBEMAlgorithm::FillInputPortInformation(int /*port*/, vtkInformation* info) {
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Append(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  return 1;
}

int vtkSGBEMAlgorithm::RequestUpdateExtent(vtkInformation* /*request*/, vtkInformationVector** inputs,
                                           vtkInformationVector* /*outputs*/) {
  if (this->GetNumberOfInputPorts() == 0) return 1;
  vtkInformation* inInfo = inputs[0]->GetInformationObject(0);
  vtkMultiProcessController* ranks = vtkMultiProcessController::GetGlobalController();
  const bool distributed = sgbem::plugin::HasDistributedInput(this);
  inInfo->Set(Pipeline::UPDATE_PIECE_NUMBER(), distributed ? ranks->GetLocalProcessId() : 0);
  inInfo->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), distributed ? ranks->GetNumberOfProcesses() : 1);
  inInfo->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  return 1;
}

vtkDataObject* vtkSGBEMAlgorithm::WholeInput(vtkInformationVector** inputs) {
  vtkDataObject* own = vtkDataObject::GetData(inputs[0]);
  if (!sgbem::plugin::HasDistributedInput(this)) {
    this->Kept->Gathered = nullptr;
    return own;
  }
  // The upstream filter updates on all ranks or on none, so all ranks agree on whether to make this collective call.
  if (this->Kept->Gathered == nullptr || own->GetUpdateTime() != this->Kept->GatheredTime)
    this->Kept->Gathered = sgbem::plugin::GatherPieces(own);
  this->Kept->GatheredTime = own->GetUpdateTime();
  return this->Kept->Gathered;
}

bool vtkSGBEMAlgorithm::IsLaterPiece(vtkInformation* outInfo) {
  return outInfo->Has(Pipeline::UPDATE_PIECE_NUMBER()) != 0 && outInfo->Get(Pipeline::UPDATE_PIECE_NUMBER()) > 0;
}

void vtkSGBEMAlgorithm::CopyInput(vtkDataObject* input) {
  const std::pair stamp{input, input != nullptr ? input->GetMTime() : 0};
  if (stamp == this->Kept->CopiedInput) return;
  try {
    this->Core->set_input(sgbem::plugin::ToBlocks(input));
    this->Kept->CopiedInput = stamp;
  } catch (const std::bad_alloc&) {
    this->Core->set_input({});
    vtkErrorMacro("The memory ran out while the input was read. Use fewer cells, or close other programs.");
  }
}

void vtkSGBEMAlgorithm::CopyOutputs(vtkInformationVector* outputs, int first, double time) {
  Cache& kept = *this->Kept;
  if (kept.ExecutedTime != this->GetMTime()) this->Core->invalidate();
  kept.ProgressTime = std::chrono::steady_clock::now();
  for (int port = first; port < this->GetNumberOfOutputPorts(); ++port) {
    vtkDataObject* output = vtkDataObject::GetData(outputs, port);
    auto& [source, copy] = kept.Outputs[port];
    try {
      if (const auto data = this->Core->output(port, time); data != source) {
        copy = vtk::TakeSmartPointer(output->NewInstance());
        sgbem::plugin::ToVTK(*data, copy);
        source = data;
      }
      // The pipeline has already passed the input's field arrays to the output, and ShallowCopy would discard them.
      vtkNew<vtkFieldData> fields;
      fields->PassData(output->GetFieldData());
      fields->PassData(copy->GetFieldData());
      output->ShallowCopy(copy);
      output->SetFieldData(fields);
    } catch (const std::bad_alloc&) {
      vtkErrorMacro("The memory ran out. Use fewer elements or steps, or close other programs.");
    }
  }
  // Clear the abort flag, which VTK leaves set and which would stop the next run too. Setting the flag counted as a
  // modification, so record the time: only a later change may restart the run.
  this->AbortExecute = 0;
  kept.ExecutedTime = this->GetMTime();
}

int vtkSGBEMAlgorithm::RequestData(vtkInformation* /*request*/, vtkInformationVector** inputs,
                                   vtkInformationVector* outputs) {
  if (this->GetNumberOfInputPorts() > 0) this->CopyInput(vtkDataObject::GetData(inputs[0]));
  this->CopyOutputs(outputs, 0, 0);
  return 1;
}
