cmake_minimum_required(VERSION 3.21)
project(SGBEMContact VERSION 1.1.0 LANGUAGES C CXX
  DESCRIPTION "Frictional contact of 2D bodies by boundary elements, as a ParaView plugin")

option(SGBEM_PLUGIN "Build the ParaView plugin as well as the solver" ON)
option(SGBEM_WHEEL "Build only the Python package with its solver, as pip does" OFF)
option(SGBEM_TESTS "Build the tests" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(sgbem_warnings -Wall -Wextra -Wno-missing-field-initializers "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-subobject-linkage>")
include(GNUInstallDirs)

# Most compile time goes to the templates of Eigen and VTK, so many sources are compiled as one unit. Names in anonymous
# namespaces must therefore differ within a unit. -DCMAKE_UNITY_BUILD=OFF compiles each file alone.
option(CMAKE_UNITY_BUILD "Compile many sources as one unit" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_subdirectory(solver)
if(SGBEM_WHEEL)
  include(plugin/wheel.cmake)
elseif(SGBEM_PLUGIN)
  add_subdirectory(plugin)
endif()
if(SGBEM_TESTS)
  enable_testing()
  add_subdirectory(testing)
endif()
