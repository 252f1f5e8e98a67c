#pragma once

#include "vtkSGBEMAlgorithm.h"

/** Solves frictional contact. Its ports are Boundary, Contact, History and Setup. A request for Setup never solves. */
class VTKSGBEMFILTERS_EXPORT vtkSGBEMContact : public vtkSGBEMAlgorithm {
 public:
  static vtkSGBEMContact* New();
  vtkTypeMacro(vtkSGBEMContact, vtkSGBEMAlgorithm);

  /** Lets the next update repeat a solve that was stopped. */
  void SolveAgain() { this->Modified(); }

  /** Sets the point for PickedEdge, without modifying the filter. */
  void SetPickPoint(double x, double y);

  ///@{
  /** Sets the question for Answer, without modifying the filter. */
  void ClearQuery();
  void AddQueryCell(const char* text);
  ///@}

  ///@{
  /** Each getter returns the solver's read-only property of the same name. */
  double GetEstimatedError() { return this->Number("EstimatedError"); }
  vtkStringArray* GetErrors() { return this->Texts("Errors"); }
  int GetSolveCount() { return static_cast<int>(this->Number("SolveCount")); }
  int GetStopped() { return static_cast<int>(this->Number("Stopped")); }
  vtkStringArray* GetTagChoices() { return this->Texts("TagChoices"); }
  vtkStringArray* GetBodyChoices() { return this->Texts("BodyChoices"); }
  vtkStringArray* GetPickedEdge() { return this->Texts("PickedEdge"); }
  vtkStringArray* GetAnswer() { return this->Texts("Answer"); }
  ///@}

  vtkTypeBool ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                             vtkInformationVector* outputs) override;

 protected:
  vtkSGBEMContact() : vtkSGBEMAlgorithm("SGBEMContact", 1) {}

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector* outputs) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs, vtkInformationVector*) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
};
