# Installs into the Python package what is not Python: the solver with the libraries that it needs, and the XML.

target_link_options(sgbem PRIVATE $<$<CXX_COMPILER_ID:GNU>:-static-libstdc++ -static-libgcc> $<$<BOOL:${MINGW}>:-static>)
install(TARGETS sgbem LIBRARY DESTINATION sgbem/lib RUNTIME DESTINATION sgbem/lib ARCHIVE EXCLUDE_FROM_ALL)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/xml" DESTINATION sgbem)
install(DIRECTORY "${SGBEM_OPENBLAS_PACKAGE}/lib/" DESTINATION sgbem/lib FILES_MATCHING REGEX "\\.(so[.0-9]*|dll|dylib)$"
  PATTERN cmake EXCLUDE PATTERN pkgconfig EXCLUDE)
file(GLOB licence "${SGBEM_OPENBLAS_PACKAGE}-*.dist-info/licenses/LICENSE.txt")
install(FILES ${licence} DESTINATION sgbem/licences RENAME OpenBLAS.txt)

if(APPLE)
  set_target_properties(sgbem PROPERTIES INSTALL_RPATH @loader_path)
elseif(WIN32)
  install(FILES /usr/share/doc/mingw-w64-common/copyright DESTINATION sgbem/licences RENAME MinGW-w64.txt OPTIONAL)
else()
  # Conda's compilers add their own folder to the search path, so the path is replaced as a whole.
  set_target_properties(sgbem PROPERTIES INSTALL_RPATH $ORIGIN)
  install(CODE "file(RPATH_SET FILE \"\${CMAKE_INSTALL_PREFIX}/sgbem/lib/libsgbem.so\" NEW_RPATH $ORIGIN)")
  # GCC's OpenMP cannot be linked statically into a shared library.
  if(OpenMP_gomp_LIBRARY)
    file(REAL_PATH "${OpenMP_gomp_LIBRARY}" gomp)
    install(FILES "${gomp}" DESTINATION sgbem/lib RENAME libgomp.so.1)
  endif()
endif()
