#include "vtkSGBEMAlgorithm.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMultiProcessController.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStringArray.h>

#include <set>

#include "SGBEMInput.h"
#include "SGBEMRanks.h"
#include "solver/base/text.h"

using Pipeline = vtkStreamingDemandDrivenPipeline;

vtkSGBEMAlgorithm::vtkSGBEMAlgorithm() : Settings(std::make_unique<sgbem::plugin::Properties>()) {}

vtkSGBEMAlgorithm::~vtkSGBEMAlgorithm() = default;

void vtkSGBEMAlgorithm::SetNumber(const char* name, double value) {
  this->SetText(name, sgbem::exact_text(value).c_str());
}

void vtkSGBEMAlgorithm::SetText(const char* name, const char* text) {
  this->ClearCells(name);
  this->AddCell(name, text);
}

void vtkSGBEMAlgorithm::ClearCells(const char* name) {
  this->Settings->Values[name].clear();
  this->Modified();
}

void vtkSGBEMAlgorithm::AddCell(const char* name, const char* text) {
  this->Settings->Values[name].emplace_back(text != nullptr ? text : "");
  this->Modified();
}

vtkDataObject* vtkSGBEMAlgorithm::GetConnectedInput() {
  return this->GetNumberOfInputConnections(0) > 0 ? this->GetInputDataObject(0, 0) : nullptr;
}

vtkStringArray* vtkSGBEMAlgorithm::GetStoredSetup() {
  this->StoredSetup->Reset();
  for (const auto& [name, cells] : sgbem::plugin::ReadStoredSetup(this->GetConnectedInput()).Values) {
    for (const std::string& cell : cells) {
      this->StoredSetup->InsertNextValue(name);
      this->StoredSetup->InsertNextValue(cell);
    }
  }
  return this->StoredSetup;
}

const char* vtkSGBEMAlgorithm::GetInputTags() {
  vtkDataObject* input = this->Gathered != nullptr ? this->Gathered.Get() : this->GetConnectedInput();
  if (input != nullptr && std::max(input->GetMTime(), this->GetMTime()) != this->InputTagsTime) {
    this->InputTagsTime = std::max(input->GetMTime(), this->GetMTime());
    std::set<std::string> found;
    Attempt([&] {  // faults are reported when the filter runs
      const auto read = this->Read(input);
      for (const sgbem::Drawing::Cell& line : read->Cells.lines) {
        found.insert(line.tag);
        found.insert(line.other_tags.begin(), line.other_tags.end());
      }
    });
    std::vector<std::string> tags(found.begin(), found.end());
    std::sort(tags.begin(), tags.end(), sgbem::tag_less);
    this->InputTags = sgbem::join(tags);
  }
  return this->InputTags.c_str();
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
    this->Gathered = nullptr;
    return own;
  }
  // The filter that distributes runs on all ranks or on none, so they agree on whether its output is new.
  if (this->Gathered == nullptr || own->GetUpdateTime() != this->GatheredTime)
    this->Gathered = sgbem::plugin::GatherPieces(own);
  this->GatheredTime = own->GetUpdateTime();
  return this->Gathered;
}

std::shared_ptr<const sgbem::plugin::Input> vtkSGBEMAlgorithm::Read(vtkDataObject* input) {
  const std::pair source{input, std::max(input->GetMTime(), this->GetMTime())};
  if (source != this->LastReadOf) {
    auto read = std::make_shared<const sgbem::plugin::Input>(ReadInput(input, *this->Settings));
    if (!this->LastRead || *read != *this->LastRead) this->LastRead = std::move(read);
    this->LastReadOf = source;
  }
  return this->LastRead;
}

bool vtkSGBEMAlgorithm::IsLaterPiece(vtkInformation* outInfo) {
  return outInfo->Has(Pipeline::UPDATE_PIECE_NUMBER()) != 0 && outInfo->Get(Pipeline::UPDATE_PIECE_NUMBER()) > 0;
}

std::string vtkSGBEMAlgorithm::Attempt(const std::function<void()>& work) {
  try {
    work();
    return "";
  } catch (const std::bad_alloc&) {
    return "The memory ran out. Use fewer elements or steps, or close other programs.";
  } catch (const std::exception& error) {
    return error.what();
  }
}

void vtkSGBEMAlgorithm::Warn(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    this->LastWarnings += warning + "\n";
    vtkWarningMacro(<< warning);
  }
}

void vtkSGBEMAlgorithm::Report(const std::string& error) {
  this->LastError = error;
  if (!error.empty()) vtkErrorMacro(<< error);
}
