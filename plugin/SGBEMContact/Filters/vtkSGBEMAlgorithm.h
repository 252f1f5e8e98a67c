#pragma once

#include <vtkNew.h>
#include <vtkPolyDataAlgorithm.h>
#include <vtkSmartPointer.h>

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "vtkSGBEMFiltersModule.h"

class vtkStringArray;

#ifndef __VTK_WRAP__
namespace sgbem::plugin {
class Properties;
struct Input;
}  // namespace sgbem::plugin
#endif

/**
 * What the filters and readers have in common: properties that are stored by name and checked only when the filter
 * runs, the input's stored set-up, the whole input on every rank, and messages in place of exceptions.
 */
class VTKSGBEMFILTERS_EXPORT vtkSGBEMAlgorithm : public vtkPolyDataAlgorithm {
 public:
  vtkTypeMacro(vtkSGBEMAlgorithm, vtkPolyDataAlgorithm);
  vtkSGBEMAlgorithm(const vtkSGBEMAlgorithm&) = delete;
  void operator=(const vtkSGBEMAlgorithm&) = delete;

  ///@{
  /** Sets a property by its name. */
  void SetNumber(const char* name, double value);
  void SetText(const char* name, const char* text);
  void ClearCells(const char* name);
  void AddCell(const char* name, const char* text);
  ///@}

  /** The input's stored set-up, as pairs of a property's name and one of its elements. */
  vtkStringArray* GetStoredSetup();

  /** The tags of the input's lines, for the panel. */
  const char* GetInputTags();

  /** The error of the last run, or an empty text. */
  const char* GetLastError() { return this->LastError.c_str(); }

  /** Its warnings, a line each. */
  const char* GetLastWarnings() { return this->LastWarnings.c_str(); }

 protected:
  vtkSGBEMAlgorithm();
  ~vtkSGBEMAlgorithm() override;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs, vtkInformationVector*) override;

#ifndef __VTK_WRAP__
  /** Whether the request is for a piece other than the first. Those stay empty, so nothing is doubled. */
  static bool IsLaterPiece(vtkInformation* outInfo);

  /** The input, gathered if it is spread over the ranks. Every rank must call it in RequestData. */
  vtkDataObject* WholeInput(vtkInformationVector** inputs);

  /** ReadInput with the present settings. It gives the same object for as long as the content is the same. */
  std::shared_ptr<const sgbem::plugin::Input> Read(vtkDataObject* input);

  /** Runs `work`, and returns the message of its exception, or an empty text. */
  static std::string Attempt(const std::function<void()>& work);

  /** Keeps the message as the last error, and shows it unless it is empty. */
  void Report(const std::string& error);

  /** Shows them, and adds them to the last warnings. */
  void Warn(const std::vector<std::string>& warnings);

  std::string LastWarnings;
  std::unique_ptr<sgbem::plugin::Properties> Settings;
#endif

 private:
  vtkDataObject* GetConnectedInput();

  vtkNew<vtkStringArray> StoredSetup;
  vtkSmartPointer<vtkDataObject> Gathered;
  vtkMTimeType GatheredTime = 0;
#ifndef __VTK_WRAP__
  std::shared_ptr<const sgbem::plugin::Input> LastRead;
#endif
  std::pair<vtkDataObject*, vtkMTimeType> LastReadOf{};
  std::string InputTags;
  vtkMTimeType InputTagsTime = 0;
  std::string LastError;
};
