include(libraries.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
list(REMOVE_ITEM sources api/c/sgbem.cpp)
add_library(sgbem_solver STATIC ${sources})
# Each layer is one compilation unit, and its folder solid/ another.
set_target_properties(sgbem_solver PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  string(REGEX MATCH "^[a-z]+(/solid/)?" layer "${source}")
  string(MAKE_C_IDENTIFIER "${layer}" layer)
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${layer}")
endforeach()
# The system's headers define macros such as `near` and `small`.
set_source_files_properties(base/platform/system.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_library(SGBEM::solver ALIAS sgbem_solver)
set_target_properties(sgbem_solver PROPERTIES
  EXPORT_NAME solver POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_compile_features(sgbem_solver PUBLIC cxx_std_20)
target_include_directories(sgbem_solver PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/sgbem>")
target_link_libraries(sgbem_solver PRIVATE "$<BUILD_INTERFACE:sgbem_eigen>" ${sgbem_libraries})
# Complex products need no rescue of infinities here, and would be library calls with it.
target_compile_options(sgbem_solver PRIVATE ${sgbem_warnings} -fno-math-errno $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)

# The C interface. The shared library exports nothing else, so that no library of the host can replace one of its own.
add_library(sgbem_c OBJECT api/c/sgbem.cpp)
set_target_properties(sgbem_c PROPERTIES
  UNITY_BUILD OFF POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_link_libraries(sgbem_c PRIVATE sgbem_solver)
target_compile_definitions(sgbem_c PRIVATE SGBEM_VERSION="${PROJECT_VERSION}" SGBEM_BUILDING)
target_compile_options(sgbem_c PRIVATE ${sgbem_warnings} -O1)

add_library(sgbem SHARED)
add_library(SGBEM::sgbem ALIAS sgbem)
target_include_directories(sgbem PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/sgbem>")
target_link_libraries(sgbem PRIVATE "$<BUILD_INTERFACE:sgbem_c>" sgbem_solver)
if(APPLE)
  target_link_options(sgbem PRIVATE "LINKER:-exported_symbol,_sgbem_*")
elseif(NOT WIN32)
  file(CONFIGURE OUTPUT exports.map CONTENT "{ global: sgbem_*; local: *; };\n")
  # OpenMP's idle threads outlive a caller that unloads the library.
  target_link_options(sgbem PRIVATE "LINKER:-z,nodelete" "LINKER:--version-script,${CMAKE_CURRENT_BINARY_DIR}/exports.map")
endif()
if(SGBEM_WHEEL)
  return()
endif()

set_target_properties(sgbem PROPERTIES SOVERSION 1)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/SGBEM")
install(TARGETS sgbem_solver sgbem EXPORT SGBEMTargets)
install(DIRECTORY ./ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/sgbem/solver" FILES_MATCHING PATTERN "*.h")
install(EXPORT SGBEMTargets NAMESPACE SGBEM:: DESTINATION "${package_folder}")
include(CMakePackageConfigHelpers)
write_basic_package_version_file(SGBEMConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES SGBEMConfig.cmake "${CMAKE_CURRENT_BINARY_DIR}/SGBEMConfigVersion.cmake" DESTINATION "${package_folder}")
