#include "vtkSGBEMCases.h"

#include <vtkInformation.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkMultiProcessController.h>
#include <vtkMultiProcessStream.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

#include "SGBEMArrays.h"

namespace {

/// Gives every rank the history and the messages that the rank `owner` has.
void Broadcast(vtkMultiProcessController* controller, int owner, sgbem::DataSet& outcome) {
  vtkMultiProcessStream head;
  for (const sgbem::Array& messages : outcome.field_data) head << messages.texts[0];
  head << sgbem::count(outcome.row_data);
  for (const sgbem::Array& column : outcome.row_data)
    head << column.name << static_cast<int>(column.type) << column.size();
  controller->Broadcast(head, owner);
  for (sgbem::Array& messages : outcome.field_data) head >> messages.texts[0];
  int size = 0;
  int type = 0;
  head >> size;
  outcome.row_data.resize(size);
  for (sgbem::Array& column : outcome.row_data) {
    head >> column.name >> type >> size;
    column.type = static_cast<sgbem::Array::Type>(type);
    column.numbers.resize(size);
    controller->Broadcast(column.numbers.data(), size, owner);
  }
}

}  // namespace

vtkStandardNewMacro(vtkSGBEMCases);

vtkSGBEMCases::vtkSGBEMCases() : vtkSGBEMAlgorithm("SGBEMContact", 1) {
  this->SetNumberOfOutputPorts(1);
  this->Core->on_message = nullptr;
  this->Core->on_progress = nullptr;
}

int vtkSGBEMCases::FillOutputPortInformation(int /*port*/, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkMultiBlockDataSet");
  return 1;
}

int vtkSGBEMCases::RequestData(vtkInformation* /*request*/, vtkInformationVector** inputs,
                               vtkInformationVector* outputs) {
  sgbem::Filter& solver = *this->Core;
  const sgbem::Properties own = solver.properties;
  const sgbem::Table cells = own.cells("Cases");  // rows of: case, property, cell
  std::vector<sgbem::Properties> cases;
  for (int i = 0; i + 2 < sgbem::count(cells); i += 3) {
    if (i == 0 || cells[i] != cells[i - 3]) cases.emplace_back();
    cases.back()[cells[i + 1]].push_back(cells[i + 2]);
  }
  vtkMultiProcessController* controller = vtkMultiProcessController::GetGlobalController();
  const int ranks = controller != nullptr ? controller->GetNumberOfProcesses() : 1;
  const int rank = controller != nullptr ? controller->GetLocalProcessId() : 0;

  vtkDataObject* whole = this->WholeInput(inputs);
  this->CopyInput(whole);
  std::vector<sgbem::DataSet> outcomes(cases.size());
  for (int c = 0; c < sgbem::count(cases); ++c) {
    solver.properties = cases[c];
    if (c % ranks == rank) outcomes[c] = *solver.output(2);  // History
    outcomes[c].field_data = {{{"Error", sgbem::Array::Type::text, 1, {}, {solver.error}},
                               {"Warnings", sgbem::Array::Type::text, 1, {}, {solver.warnings}}}};
  }
  solver.properties = own;

  vtkMultiBlockDataSet* output = vtkMultiBlockDataSet::GetData(outputs);
  if (cases.empty()) {  // without cases, pass the input through for the sweep script to read
    for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(whole))
      output->SetBlock(output->GetNumberOfBlocks(), block);
  }
  for (int c = 0; c < sgbem::count(cases); ++c) {
    if (ranks > 1) Broadcast(controller, c % ranks, outcomes[c]);
    vtkNew<vtkTable> table;
    sgbem::plugin::ToVTK(outcomes[c], table);
    output->SetBlock(c, table);
  }
  return 1;
}
