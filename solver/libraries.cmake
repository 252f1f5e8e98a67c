# Finds the libraries that the solver uses: the target sgbem_eigen for compiling, and the list sgbem_libraries for linking.

# The build of a wheel takes Eigen and OpenBLAS from Python packages, so that it needs only a compiler.
# Eigen 5 would refuse a request for 3.4, though it serves as well.
find_package(Eigen3 REQUIRED NO_MODULE PATH_SUFFIXES cmeel.prefix/share/eigen3/cmake)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen ${Eigen3_VERSION} is too old. Install 3.4 or later.")
endif()

# How the solver and its tests use Eigen and OpenBLAS. The public headers include neither.
add_library(sgbem_eigen INTERFACE)
target_link_libraries(sgbem_eigen INTERFACE Eigen3::Eigen)
# Eigen's matrix-vector products go through a guard in base/blas.cpp.
target_compile_definitions(sgbem_eigen INTERFACE EIGEN_USE_BLAS EIGEN_DONT_PARALLELIZE dgemv_=sgbem_guarded_dgemv)

# A host such as ParaView has a BLAS of its own, which may be several times slower. The dynamic loader would prefer it
# to a shared OpenBLAS, unless that has other names for its routines.
if(SGBEM_WHEEL)
  find_path(SGBEM_OPENBLAS_PACKAGE include/openblas_config.h PATH_SUFFIXES scipy_openblas32
    NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH REQUIRED)
  set(SGBEM_OPENBLAS_HEADERS "${SGBEM_OPENBLAS_PACKAGE}/include")
  file(GLOB sgbem_libraries "${SGBEM_OPENBLAS_PACKAGE}/lib/*scipy_openblas${CMAKE_SHARED_LIBRARY_SUFFIX}")
  foreach(routine dgemm_ dlaqps_ dsymm_ dsyrk_ dtrmm_ dtrsm_ cblas_dgemv openblas_get_num_threads openblas_set_num_threads
      LAPACKE_dgelss_work LAPACKE_dgesvd_work LAPACKE_dgetrf_work LAPACKE_dgetri_work LAPACKE_dgetrs_work
      LAPACKE_dpotrf_work LAPACKE_dpotri_work LAPACKE_dsyev)
    target_compile_definitions(sgbem_eigen INTERFACE ${routine}=scipy_${routine})
  endforeach()
else()
  find_library(SGBEM_OPENBLAS NAMES libopenblas.a openblas REQUIRED)
  get_filename_component(folder "${SGBEM_OPENBLAS}" DIRECTORY)
  # Most builds of OpenBLAS contain LAPACKE, but Debian's does not.
  find_library(SGBEM_LAPACKE NAMES liblapacke.a libopenblas.a lapacke openblas NAMES_PER_DIR HINTS "${folder}" REQUIRED)
  # OpenBLAS's own cblas.h, which also declares its control of threads.
  find_path(SGBEM_OPENBLAS_HEADERS cblas.h PATH_SUFFIXES openblas-pthread openblas-openmp openblas REQUIRED)
  set(sgbem_libraries "${SGBEM_LAPACKE}" "${SGBEM_OPENBLAS}")
endif()
target_include_directories(sgbem_eigen SYSTEM INTERFACE "${SGBEM_OPENBLAS_HEADERS}")

find_package(Threads REQUIRED)
list(APPEND sgbem_libraries Threads::Threads)
if(APPLE)
  list(APPEND sgbem_libraries iconv)
endif()
if(MINGW)
  set(CMAKE_FIND_LIBRARY_SUFFIXES .a)  # users lack the compiler's own DLLs
endif()
find_package(OpenMP COMPONENTS CXX)
if(OpenMP_CXX_FOUND)
  list(APPEND sgbem_libraries OpenMP::OpenMP_CXX)
else()
  message(WARNING "The compiler has no OpenMP, so only the linear algebra will use several threads.")
endif()
