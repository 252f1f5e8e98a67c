cmake_minimum_required(VERSION 3.21)
project(SGBEMContact VERSION 1.1.0 LANGUAGES C CXX
  DESCRIPTION "Frictional contact of 2D bodies by boundary elements, as a ParaView plugin")

option(SGBEM_PLUGIN "Build the ParaView plugin as well as the solver" ON)
option(SGBEM_TESTS "Build the tests" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(sgbem_warnings -Wall -Wextra -Wno-missing-field-initializers "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-subobject-linkage>")
include(GNUInstallDirs)

# Most compile time goes to Eigen's and VTK's headers, so the sources of each folder are compiled as one unit. Names in
# anonymous namespaces must therefore differ within a folder.
function(sgbem_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    get_filename_component(folder "${source}" DIRECTORY)
    get_filename_component(folder "${folder}" NAME)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
  endforeach()
endfunction()

add_subdirectory(solver)
if(SGBEM_PLUGIN)
  add_subdirectory(plugin)
endif()
if(SGBEM_TESTS)
  enable_testing()
  add_subdirectory(testing)
endif()
