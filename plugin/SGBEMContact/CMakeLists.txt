# The Python package is embedded as one module. It does not need its portable plugin here.
file(GLOB package_files CONFIGURE_DEPENDS ../sgbem/*.py ../sgbem/pipeline/*.py "${PROJECT_SOURCE_DIR}/xml/*.json")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${package_files} embedded.py)
set(entries "")
foreach(file IN LISTS package_files)
  string(REGEX MATCH "(pipeline/|xml/)?[^/]+$" name "${file}")
  file(READ "${file}" content HEX)
  string(APPEND entries "'<plugin>/sgbem/${name}': '${content}',\n")
endforeach()
file(READ embedded.py module)
string(REPLACE "= {}" "= {${entries}}" module "${module}")
# data/pvpython.sh finds this copy, so that a script may import it before paraview.simple.
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/python/sgbem.py" CONTENT "@module@" @ONLY)
file(CONFIGURE OUTPUT SGBEMPythonSource.h CONTENT "constexpr const char* PythonSource = R\"py(@module@)py\";\n" @ONLY)

file(GLOB proxy_files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/xml/*.xml")

# A ParaView without a window, as on a cluster, gets a plugin without the panel.
set(panel_interfaces "")
set(panel_sources "")
if(PARAVIEW_USE_QT)
  file(GLOB panel_sources CONFIGURE_DEPENDS Panel/*.cxx Panel/*.h)
  set(panel_interfaces pqSGBEMWidgets pqSGBEMStopper)
endif()

paraview_add_plugin(SGBEMContact
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT REQUIRED_ON_SERVER
  MODULES SGBEM::Filters
  MODULE_FILES "${CMAKE_CURRENT_SOURCE_DIR}/Filters/vtk.module"
  SERVER_MANAGER_XML ${proxy_files}
  UI_INTERFACES ${panel_interfaces}
  SOURCES SGBEMPython.cxx ${panel_sources})

# The Python package calls the C interface.
target_link_libraries(SGBEMContact PRIVATE sgbem_c SGBEM::solver ParaView::RemotingCore)
# The plugin's OpenBLAS stays private, so that ParaView's BLAS cannot replace it. OpenMP's idle threads outlive the
# plugin, so its libraries must stay mapped when ParaView unloads it.
target_link_options(SGBEMContact PRIVATE "LINKER:--exclude-libs,libopenblas.a:liblapacke.a" "LINKER:-z,nodelete")

if(PARAVIEW_USE_QT)
  target_include_directories(SGBEMContact PRIVATE Panel)
  target_link_libraries(SGBEMContact PRIVATE ParaView::RemotingViews VTK::PythonInterpreter)
  target_compile_options(SGBEMContact PRIVATE ${sgbem_warnings})
endif()
