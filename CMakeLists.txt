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
set(sgbem_warnings -Wall -Wextra -Wno-missing-field-initializers $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
include(GNUInstallDirs)

add_subdirectory(solver)
if(SGBEM_PLUGIN)
  add_subdirectory(plugin)
endif()
if(SGBEM_TESTS)
  enable_testing()
  add_subdirectory(testing)
endif()
