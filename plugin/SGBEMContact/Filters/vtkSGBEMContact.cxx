#include "vtkSGBEMContact.h"

#include <vtkDataSetAttributes.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

#include <chrono>
#include <utility>

#include "SGBEMInput.h"
#include "SGBEMOutput.h"
#include "SGBEMPicture.h"
#include "solver/base/text.h"
#include "solver/post/picture/preview.h"

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace {

constexpr int HistoryPort = 2;
constexpr int SetupPort = 3;

int AskingPort(vtkInformation* request) { return std::max(request->Get(vtkExecutive::FROM_OUTPUT_PORT()), 0); }

}  // namespace

struct vtkSGBEMContact::State {
  sgbem::Solver Solver;
  std::shared_ptr<const sgbem::plugin::Input> Input;
  sgbem::Setup Setup;
  bool Attempted = false;  ///< whether this input and set-up have been tried
  vtkMTimeType CheckedTime = 0;
  std::optional<sgbem::Solution> Solution;
  std::string Failure;
  vtkNew<vtkTable> History;
  bool Stopped = false;
  int Solves = 0;
  std::optional<sgbem::Preview> Preview;
  vtkNew<vtkPolyData> Picture;
  vtkMTimeType DrawnTime = 0;
  sgbem::Vec2 PickPoint;
  vtkNew<vtkStringArray> Texts;  ///< of the last question

  vtkStringArray* Answer(const std::vector<std::string>& texts) {
    this->Texts->Reset();
    for (const std::string& text : texts) this->Texts->InsertNextValue(text);
    return this->Texts;
  }

  void Forget() {
    this->Attempted = false;
    this->Solution.reset();
    this->History->Initialize();
  }
};

vtkStandardNewMacro(vtkSGBEMContact);

vtkSGBEMContact::vtkSGBEMContact() : Kept(std::make_unique<State>()) { this->SetNumberOfOutputPorts(SetupPort + 1); }

vtkSGBEMContact::~vtkSGBEMContact() = default;

double vtkSGBEMContact::GetEstimatedError() {
  return this->Kept->Solution ? this->Kept->Solution->estimated_error() : 0;
}
const char* vtkSGBEMContact::GetSummary() {
  return this->Kept->Solution ? this->Kept->Solution->summary().c_str() : "";
}
int vtkSGBEMContact::GetSolveCount() { return this->Kept->Solves; }
int vtkSGBEMContact::GetFactorisationCount() { return this->Kept->Solver.factorisations(); }

int vtkSGBEMContact::GetStopped() { return this->Kept->Stopped ? 1 : 0; }

vtkStringArray* vtkSGBEMContact::GetTagChoices() {
  State& kept = *this->Kept;
  return kept.Answer(kept.Preview ? kept.Preview->tags() : std::vector<std::string>());
}

vtkStringArray* vtkSGBEMContact::GetBodyChoices() {
  State& kept = *this->Kept;
  std::vector<std::string> names;
  for (const int number : kept.Preview ? kept.Preview->body_numbers() : std::vector<int>())
    names.push_back("body:" + std::to_string(number));
  return kept.Answer(names);
}

void vtkSGBEMContact::SetPickPoint(double x, double y) { this->Kept->PickPoint = {x, y}; }

vtkStringArray* vtkSGBEMContact::GetPickedEdge() {
  State& kept = *this->Kept;
  const auto pick = kept.Preview ? kept.Preview->pick(kept.PickPoint) : std::nullopt;
  if (!pick) return kept.Answer({});
  return kept.Answer({pick->tag, sgbem::exact_text(pick->point.x), sgbem::exact_text(pick->point.y),
                      "body:" + std::to_string(pick->body)});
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
  std::vector<double> times;
  Attempt([&] {  // RequestData reports the fault
    const sgbem::Setup setup = this->Settings->ToSetup();
    check_times(setup);
    for (int step = 0; step <= setup.number_of_steps; ++step) times.push_back(setup.output_time(step));
  });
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
  // The times are this filter's own. An input that changes with time is read at its first.
  vtkInformation* inInfo = inputs[0]->GetInformationObject(0);
  if (inInfo->Has(Pipeline::TIME_RANGE()) != 0) {
    inInfo->Set(Pipeline::UPDATE_TIME_STEP(), inInfo->Get(Pipeline::TIME_RANGE())[0]);
  } else {
    inInfo->Remove(Pipeline::UPDATE_TIME_STEP());
  }
  return this->Superclass::RequestUpdateExtent(request, inputs, outputs);
}

void vtkSGBEMContact::Solve() {
  State& kept = *this->Kept;
  using Clock = std::chrono::steady_clock;
  Clock::time_point shown = Clock::now();
  const auto progress = [&](double fraction) {
    if (Clock::now() - shown > std::chrono::milliseconds(20)) {
      shown = Clock::now();
      this->UpdateProgress(fraction);
    }
    return this->GetAbortExecute() == 0;
  };
  this->Warn(kept.Input->Warnings);  // first, since they may explain an error
  ++kept.Solves;
  this->SetProgressText(nullptr);
  kept.Solver.on_round = [this](int round, int elements) {
    this->SetProgressText(("Round " + std::to_string(round) + ", " + std::to_string(elements) + " elements").c_str());
  };
  kept.Solution = kept.Solver.solve(kept.Input->Cells, kept.Setup, progress);
  kept.Failure = kept.Solution->failure();
  sgbem::plugin::WriteHistory(kept.Solution->history(), kept.History);
  this->Warn(kept.Solution->warnings());
}

void vtkSGBEMContact::SolveIfChanged(vtkDataObject* input) {
  State& kept = *this->Kept;
  const vtkMTimeType time = std::max(input->GetMTime(), this->GetMTime());
  if (time == kept.CheckedTime) return;
  const std::string fault = Attempt([&] {
    auto read = this->Read(input);
    sgbem::Setup setup = this->Settings->ToSetup();
    if (kept.Attempted && read == kept.Input && setup == kept.Setup) return;
    kept.Forget();
    this->LastWarnings.clear();
    kept.Input = std::move(read);
    kept.Setup = std::move(setup);
    this->Solve();
    kept.Attempted = this->GetAbortExecute() == 0;
    this->Report(kept.Failure);
  });
  // VTK leaves the flag set, which would stop the next solve too. Setting it also modified the filter, and only a later
  // change should start again.
  kept.Stopped = this->AbortExecute != 0;
  this->AbortExecute = 0;
  kept.CheckedTime = std::max(input->GetMTime(), this->GetMTime());
  if (fault.empty()) return;
  kept.Forget();
  this->LastWarnings.clear();
  kept.Failure = fault;
  this->Report(fault);
}

// The solve reports the faults. Here each only takes away what it spoils.
void vtkSGBEMContact::DrawIfChanged(vtkDataObject* input) {
  State& kept = *this->Kept;
  const vtkMTimeType time = std::max(input->GetMTime(), this->GetMTime());
  if (std::exchange(kept.DrawnTime, time) == time) return;
  kept.Picture->Initialize();
  sgbem::Drawing cells;
  if (!Attempt([&] { cells = this->Read(input)->Cells; }).empty())
    Attempt([&] { cells = ReadInput(input, sgbem::plugin::Properties()).Cells; });
  sgbem::Setup setup = this->Settings->Tables();
  Attempt([&] { setup = this->Settings->ToSetup(); });
  Attempt([&] { sgbem::plugin::WritePicture(kept.Preview.emplace(cells, setup).picture(), kept.Picture); });
}

int vtkSGBEMContact::RequestData(vtkInformation* request, vtkInformationVector** inputs,
                                 vtkInformationVector* outputs) {
  vtkInformation* asking = outputs->GetInformationObject(AskingPort(request));
  vtkDataObject* input = this->WholeInput(inputs);
  if (IsLaterPiece(asking)) return 1;
  this->DrawIfChanged(input);
  vtkPolyData::GetData(outputs, SetupPort)->ShallowCopy(this->Kept->Picture);
  if (AskingPort(request) == SetupPort) return 1;
  this->SolveIfChanged(input);
  const State& kept = *this->Kept;
  const double time = asking->Has(Pipeline::UPDATE_TIME_STEP()) != 0 ? asking->Get(Pipeline::UPDATE_TIME_STEP()) : 0;
  for (int port = 0; port < SetupPort; ++port) {
    vtkDataObject::GetData(outputs, port)->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), time);
  }
  if (!kept.Solution) return 1;
  const std::string fault = Attempt([&] {
    const double scale = this->Settings->Number("DeformationScale", 1);
    if (const auto frame = kept.Solution->frame(time, this->Settings->Number("CyclePeriod", 0))) {
      sgbem::plugin::WriteFrame(*kept.Solution, *frame, scale, kept.Input->TextTags, vtkPolyData::GetData(outputs, 0),
                                vtkPolyData::GetData(outputs, 1));
    }
    vtkTable::GetData(outputs, HistoryPort)->GetRowData()->ShallowCopy(kept.History->GetRowData());
  });
  if (const std::string& error = fault.empty() ? kept.Failure : fault; error != this->GetLastError())
    this->Report(error);
  return 1;
}
