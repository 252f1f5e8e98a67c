include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_package(OpenMP QUIET COMPONENTS CXX)
include("${CMAKE_CURRENT_LIST_DIR}/SGBEMTargets.cmake")
