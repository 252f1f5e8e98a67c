# Eigen 5 would refuse a request for 3.4, though it serves as well.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen ${Eigen3_VERSION} is too old. Install 3.4 or later.")
endif()
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_library(SGBEM_OPENBLAS openblas REQUIRED)
find_library(SGBEM_LAPACKE NAMES lapacke openblas REQUIRED)
# OpenBLAS's own cblas.h, which also declares its control of threads.
find_path(SGBEM_OPENBLAS_HEADERS cblas.h PATH_SUFFIXES openblas-pthread openblas-openmp openblas REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
list(REMOVE_ITEM sources api/c/sgbem.cpp)
add_library(sgbem_solver STATIC ${sources})
# Each layer is one compilation unit.
set_target_properties(sgbem_solver PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  string(REGEX MATCH "^[a-z]+" layer "${source}")
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${layer}")
endforeach()
add_library(SGBEM::solver ALIAS sgbem_solver)
set_target_properties(sgbem_solver PROPERTIES
  EXPORT_NAME solver POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_compile_features(sgbem_solver PUBLIC cxx_std_20)
target_include_directories(sgbem_solver PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/sgbem>")
target_link_libraries(sgbem_solver PRIVATE "$<BUILD_INTERFACE:sgbem_eigen>" OpenMP::OpenMP_CXX
  "${SGBEM_OPENBLAS}" "${SGBEM_LAPACKE}")
target_include_directories(sgbem_solver SYSTEM PRIVATE "${SGBEM_OPENBLAS_HEADERS}")
# Complex products need no rescue of infinities here, and would be library calls with it.
target_compile_options(sgbem_solver PRIVATE ${sgbem_warnings} -fno-math-errno $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)

# The C interface, as a shared library that exports nothing else.
add_library(sgbem SHARED api/c/sgbem.cpp)
add_library(SGBEM::sgbem ALIAS sgbem)
set_target_properties(sgbem PROPERTIES SOVERSION 1 UNITY_BUILD OFF CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(sgbem PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/sgbem>")
target_link_libraries(sgbem PRIVATE sgbem_solver)
target_compile_definitions(sgbem PRIVATE SGBEM_VERSION="${PROJECT_VERSION}")
target_compile_options(sgbem PRIVATE ${sgbem_warnings} -O1)
# OpenMP's idle threads outlive a caller that unloads the library.
target_link_options(sgbem PRIVATE "LINKER:-z,nodelete" "LINKER:--exclude-libs,ALL")

# How the solver and its tests use Eigen. The public headers do not include it.
add_library(sgbem_eigen INTERFACE)
target_link_libraries(sgbem_eigen INTERFACE Eigen3::Eigen)
# Its matrix-vector products go through a guard in base/blas.cpp.
target_compile_definitions(sgbem_eigen INTERFACE EIGEN_USE_BLAS EIGEN_DONT_PARALLELIZE dgemv_=sgbem_guarded_dgemv)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/SGBEM")
install(TARGETS sgbem_solver sgbem EXPORT SGBEMTargets)
install(DIRECTORY ./ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/sgbem/solver" FILES_MATCHING PATTERN "*.h")
install(EXPORT SGBEMTargets NAMESPACE SGBEM:: DESTINATION "${package_folder}")
include(CMakePackageConfigHelpers)
write_basic_package_version_file(SGBEMConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES SGBEMConfig.cmake "${CMAKE_CURRENT_BINARY_DIR}/SGBEMConfigVersion.cmake" DESTINATION "${package_folder}")
