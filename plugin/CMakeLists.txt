find_package(ParaView 5.11 REQUIRED COMPONENTS RemotingServerManager RemotingCore RemotingViews)
set(wide_libraries ParaView::RemotingViews)
if(PARAVIEW_USE_QT)
  find_package(ParaView 5.11 REQUIRED COMPONENTS pqComponents)
  if(NOT PARAVIEW_QT_MAJOR_VERSION)
    set(PARAVIEW_QT_MAJOR_VERSION 5)
  endif()
  find_package(Qt${PARAVIEW_QT_MAJOR_VERSION} REQUIRED COMPONENTS OpenGL Widgets)
  if(PARAVIEW_QT_MAJOR_VERSION GREATER 5)
    find_package(Qt6 REQUIRED COMPONENTS OpenGLWidgets)
  endif()
  list(APPEND wide_libraries ParaView::pqComponents ParaView::pqCore)
endif()

# These load most of ParaView by themselves. If CMake followed that, the build would need the development packages of
# HDF5, GDAL, FFmpeg and more, none of which the plugin uses.
foreach(library IN LISTS wide_libraries)
  get_target_property(configurations ${library} IMPORTED_CONFIGURATIONS)
  foreach(configuration IN LISTS configurations)
    set_property(TARGET ${library} PROPERTY IMPORTED_LINK_DEPENDENT_LIBRARIES_${configuration})
  endforeach()
endforeach()

# With a static solver and a static VTK module, the plugin is one file.
set(BUILD_SHARED_LIBS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR}")
set(plugin_folder "paraview-${ParaView_VERSION_MAJOR}.${ParaView_VERSION_MINOR}/plugins")

paraview_plugin_scan(PLUGIN_FILES "${CMAKE_CURRENT_SOURCE_DIR}/SGBEMContact/paraview.plugin"
  PROVIDES_PLUGINS plugins ENABLE_BY_DEFAULT ON HIDE_PLUGINS_FROM_CACHE ON)
paraview_plugin_build(PLUGINS ${plugins}
  RUNTIME_DESTINATION "${CMAKE_INSTALL_BINDIR}" LIBRARY_DESTINATION "${CMAKE_INSTALL_LIBDIR}"
  LIBRARY_SUBDIRECTORY "${plugin_folder}" INSTALL_HEADERS OFF)

set(SGBEM_PLUGIN_FILE "${CMAKE_INSTALL_LIBDIR}/${plugin_folder}/SGBEMContact/SGBEMContact.so")
set(SGBEM_PLUGIN_FILE "${SGBEM_PLUGIN_FILE}" PARENT_SCOPE)
include(packaging.cmake)
