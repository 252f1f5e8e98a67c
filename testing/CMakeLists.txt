find_package(GTest REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(sgbem_test_support STATIC ${support_sources})
target_link_libraries(sgbem_test_support PUBLIC SGBEM::solver)
target_compile_options(sgbem_test_support PUBLIC ${sgbem_warnings})

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS solver/*.cpp)
add_executable(solver_tests ${test_sources})
# Each folder is one compilation unit.
set_target_properties(solver_tests PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS test_sources)
  string(REGEX REPLACE ".*/([a-z]+)/[^/]+$" "\\1" folder "${source}")
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
endforeach()
target_link_libraries(solver_tests PRIVATE sgbem_test_support sgbem_eigen GTest::gtest_main)
target_compile_options(solver_tests PRIVATE -O1)
include(GoogleTest)
gtest_discover_tests(solver_tests DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)

add_executable(random_models random/random_models.cpp)
target_link_libraries(random_models PRIVATE sgbem_test_support)
# The tests of the configuration Studies are statistical and long. CI runs them, with ctest -C Studies.
add_test(NAME random_models COMMAND random_models 0 500 CONFIGURATIONS Studies)
set_tests_properties(random_models PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)

add_executable(random_accuracy random/random_accuracy.cpp)
target_link_libraries(random_accuracy PRIVATE sgbem_test_support)
add_test(NAME random_accuracy COMMAND random_accuracy 6 36 1e5 CONFIGURATIONS Studies)
set_tests_properties(random_accuracy PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)

add_executable(random_times random/random_times.cpp)
target_link_libraries(random_times PRIVATE sgbem_test_support)

add_executable(random_family random/random_family.cpp)
target_link_libraries(random_family PRIVATE sgbem_test_support)
add_test(NAME random_travel COMMAND random_family travel 0 45)
add_test(NAME random_bonds COMMAND random_family bonds 0 150)
add_test(NAME random_revolved COMMAND random_family revolved 0 100)
add_test(NAME random_loaded COMMAND random_family loaded 0 30)
add_test(NAME random_thick COMMAND random_family thick 0 90)
add_test(NAME random_as_if_large COMMAND random_family plain 0 60 large CONFIGURATIONS Studies)
add_test(NAME random_as_if_many COMMAND random_family plain 0 60 many CONFIGURATIONS Studies)
add_test(NAME random_bonds_as_if_many COMMAND random_family bonds 0 60 many CONFIGURATIONS Studies)
add_test(NAME random_plain COMMAND random_family plain 0 60)
# A fit that sinks deep into a soft layer, and a first step that widens its selection after an idle equilibrium.
add_test(NAME random_deep_fit COMMAND random_family loaded 689 1)
add_test(NAME random_idle_start COMMAND random_family plain 123 1 large)
set_tests_properties(random_plain random_travel random_bonds random_revolved random_loaded random_as_if_large random_deep_fit
  random_thick random_idle_start random_as_if_many random_bonds_as_if_many PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)

add_executable(random_parts random/random_parts.cpp)
target_link_libraries(random_parts PRIVATE sgbem_test_support)
add_test(NAME random_parts COMMAND random_parts 10 6 0.01 "${CMAKE_CURRENT_SOURCE_DIR}/benchmark/getfem_parts.txt"
  CONFIGURATIONS Studies)

add_executable(random_relations random/random_relations.cpp)
target_link_libraries(random_relations PRIVATE sgbem_test_support)
add_test(NAME random_relations COMMAND random_relations revolved 0 8 0.02 CONFIGURATIONS Studies)
add_test(NAME random_part_relations COMMAND random_relations parts 3 3 0.02 CONFIGURATIONS Studies)
set_tests_properties(random_parts random_relations random_part_relations PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)

add_executable(random_solids random/random_solids.cpp)
target_link_libraries(random_solids PRIVATE sgbem_test_support)
add_test(NAME random_solids COMMAND random_solids audit 0 48)
add_test(NAME random_solids_rotated COMMAND random_solids rotated 0 12)
add_test(NAME random_solids_swept COMMAND random_solids swept 0 8)
# A sector between two planes of symmetry, and a fit that slips right up to one.
add_test(NAME random_solids_held_shear COMMAND random_solids swept 125 1)
add_test(NAME random_solids_slip_at_mirror COMMAND random_solids swept 139 1)
set_tests_properties(random_solids random_solids_rotated random_solids_swept random_solids_held_shear random_solids_slip_at_mirror
  PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)

# A program that was written against each release.
foreach(program names names_2 paths)
  add_executable(released_${program} released/${program}.cpp)
  target_link_libraries(released_${program} PRIVATE SGBEM::solver)
  add_test(NAME released_${program} COMMAND released_${program})
endforeach()

add_executable(c_interface c/interface_test.c)
set_target_properties(c_interface PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF UNITY_BUILD OFF)
target_compile_options(c_interface PRIVATE -Wall -Wextra -Wpedantic -Wno-missing-field-initializers)
target_link_libraries(c_interface PRIVATE SGBEM::sgbem m)
add_test(NAME c_interface COMMAND c_interface "${PROJECT_SOURCE_DIR}/data/shoe.dxf")

add_test(NAME layers COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/test_layers.py")

# Without libFuzzer the targets are only compiled, so that they stay in step with the solver.
option(SGBEM_FUZZ "Link the fuzzers; needs Clang" OFF)
add_library(fuzz_targets OBJECT fuzz/fuzz_input.cpp fuzz/fuzz_files.cpp)
set_target_properties(fuzz_targets PROPERTIES UNITY_BUILD OFF)
target_link_libraries(fuzz_targets PUBLIC SGBEM::solver)
if(SGBEM_FUZZ)
  foreach(fuzzer fuzz_input fuzz_files)
    add_executable(${fuzzer} fuzz/${fuzzer}.cpp)
    target_link_libraries(${fuzzer} PRIVATE SGBEM::solver)
    target_link_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()

if(SGBEM_PLUGIN)
  file(GLOB plugin_tests CONFIGURE_DEPENDS plugin/test_*.py)
  list(FILTER plugin_tests EXCLUDE REGEX test_portable)
  foreach(script IN LISTS plugin_tests)
    get_filename_component(name "${script}" NAME_WE)
    add_test(NAME "plugin.${name}" COMMAND
      "${CMAKE_CURRENT_SOURCE_DIR}/plugin/run.sh" "${PROJECT_BINARY_DIR}/${SGBEM_PLUGIN_FILE}" ${name})
    set_tests_properties("plugin.${name}" PROPERTIES TIMEOUT 900 ENVIRONMENT "SGBEM_BUILD=${PROJECT_BINARY_DIR}")
  endforeach()
  # The longest test starts first, so that it does not end the run alone.
  set_tests_properties(plugin.test_window PROPERTIES COST 1000)
endif()
