vtk_module_add_module(SGBEM::Filters FORCE_STATIC
  CLASSES
    vtkSGBEMAlgorithm vtkSGBEMCases vtkSGBEMContact vtkSGBEMDXFReader vtkSGBEMGmshReader vtkSGBEMHistoryMarker
    vtkSGBEMInterior vtkSGBEMModelSource vtkSGBEMOverlay vtkSGBEMRefineBoundary vtkSISGBEMTableProperty
    vtkSMSGBEMInitializationHelper vtkSMSGBEMStoredDomain
  SOURCES SGBEMArrays.cxx SGBEMFirstPicture.cxx SGBEMLetters.cxx SGBEMRanks.cxx)
vtk_module_link(SGBEM::Filters PRIVATE SGBEM::solver)
vtk_module_compile_options(SGBEM::Filters PRIVATE ${sgbem_warnings})

# The colour preset is compiled in.
set(preset_file "${PROJECT_SOURCE_DIR}/xml/ContactStatus.json")
file(READ "${preset_file}" preset)
file(CONFIGURE OUTPUT SGBEMPreset.h CONTENT "constexpr const char* StatusPreset = R\"json(@preset@)json\";\n" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${preset_file}")
