#pragma once

#include <vtkXMLPolyDataReader.h>

#include "vtkSGBEMFiltersModule.h"

/** Reads a model from .vtp text held in a property, which ParaView sends to every server rank and saves in states. */
class VTKSGBEMFILTERS_EXPORT vtkSGBEMModelSource : public vtkXMLPolyDataReader {
 public:
  static vtkSGBEMModelSource* New();
  vtkTypeMacro(vtkSGBEMModelSource, vtkXMLPolyDataReader);

  void SetText(const char* text);

  /** Gives an empty output while the text is empty, since a Python state file creates the source before setting it. */
  vtkTypeBool ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                             vtkInformationVector* outputs) override;

 protected:
  vtkSGBEMModelSource() = default;
};
