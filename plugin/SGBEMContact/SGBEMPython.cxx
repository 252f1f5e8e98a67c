// Offers the module sgbem to ParaView's Python when the plugin is loaded. The usual way, PYTHON_MODULES in CMake, makes
// ParaView 6.0 discard the plugin's XML.
#include <vtkNew.h>
#include <vtkPVPythonModule.h>

#include "SGBEMPythonSource.h"

namespace {

[[maybe_unused]] const bool IsRegistered = [] {
  vtkNew<vtkPVPythonModule> module;
  module->SetFullName("sgbem");
  module->SetSource(PythonSource);
  module->SetIsPackage(0);
  vtkPVPythonModule::RegisterModule(module);
  return true;
}();

}  // namespace
