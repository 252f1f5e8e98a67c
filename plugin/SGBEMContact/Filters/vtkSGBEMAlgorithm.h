#pragma once

#include <vtkPolyDataAlgorithm.h>
#include <vtkSmartPointer.h>

#include <memory>
#include <string>

#include "vtkSGBEMFiltersModule.h"

class vtkStringArray;

#ifndef __VTK_WRAP__
namespace sgbem {
class Filter;
}
#endif

/** Runs one of the solver's filters in VTK's pipeline. It copies properties and arrays, and gathers a distributed
 * input. */
class VTKSGBEMFILTERS_EXPORT vtkSGBEMAlgorithm : public vtkPolyDataAlgorithm {
 public:
  vtkTypeMacro(vtkSGBEMAlgorithm, vtkPolyDataAlgorithm);
  vtkSGBEMAlgorithm(const vtkSGBEMAlgorithm&) = delete;
  void operator=(const vtkSGBEMAlgorithm&) = delete;

  ///@{
  /** Sets a property by its name. */
  void SetNumber(const char* name, double value);
  void SetVector(const char* name, double x, double y, double z);
  void SetText(const char* name, const char* text);
  void ClearCells(const char* name);
  void AddCell(const char* name, const char* text);
  ///@}

  /** The input's stored set-up, as pairs of a property's name and one of its cells. */
  vtkStringArray* GetStoredSetup();

  ///@{
  /** Each getter returns the read-only property of its name, or an empty text or 0 if the filter has none. */
  const char* GetInputTags();
  const char* GetLastError() { return this->Text("LastError"); }
  const char* GetLastWarnings() { return this->Text("LastWarnings"); }
  const char* GetSummary() { return this->Text("Summary"); }
  int GetFactorisationCount() { return static_cast<int>(this->Number("FactorisationCount")); }
  ///@}

 protected:
  vtkSGBEMAlgorithm(const char* filter, int inputPorts);
  ~vtkSGBEMAlgorithm() override;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

#ifndef __VTK_WRAP__
  /** Whether the request is for a piece other than the first. Such pieces stay empty, so that no cell is duplicated. */
  static bool IsLaterPiece(vtkInformation* outInfo);

  /** The input, gathered if it is distributed over the ranks. Every rank must call this in RequestData. */
  vtkDataObject* WholeInput(vtkInformationVector** inputs);

  /** Passes the input to the solver's filter, if it has changed. */
  void CopyInput(vtkDataObject* input);

  /** Updates the solver's filter, and fills the outputs from the port `first` on. */
  void CopyOutputs(vtkInformationVector* outputs, int first, double time);

  ///@{
  /** Returns a read-only property of the solver's filter. A pointer is valid until the next Texts, Text or Number. */
  vtkStringArray* Texts(const char* name);
  const char* Text(const char* name);
  double Number(const char* name);
  ///@}

  std::unique_ptr<sgbem::Filter> Core;
#endif

 private:
  struct Cache;
  std::unique_ptr<Cache> Kept;
};
