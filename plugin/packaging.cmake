# ParaView loads by itself whatever is in the folder "plugins" beside its programs.
file(RELATIVE_PATH link_target "/${CMAKE_INSTALL_BINDIR}/plugins" "/${SGBEM_PLUGIN_FILE}")
install(CODE "
  set(folder \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_BINDIR}/plugins\")
  file(MAKE_DIRECTORY \"\${folder}\")
  file(CREATE_LINK \"${link_target}\" \"\${folder}/SGBEMContact.so\" SYMBOLIC)")

set(share "${CMAKE_INSTALL_DATADIR}/sgbem-contact")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/data/" DESTINATION "${share}/data" PATTERN "__pycache__" EXCLUDE PATTERN "demo.sh" EXCLUDE)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" DESTINATION "${share}")
install(FILES "${PROJECT_SOURCE_DIR}/README.md" DESTINATION "${share}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME sgbem-contact)
set(CPACK_PACKAGE_CONTACT "SGBEM Contact maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# A plugin works only with the ParaView series that it was built for.
math(EXPR next_minor "${ParaView_VERSION_MINOR} + 1")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "paraview (>= ${ParaView_VERSION_MAJOR}.${ParaView_VERSION_MINOR}), \
paraview (<< ${ParaView_VERSION_MAJOR}.${next_minor}), python3-paraview, python3-numpy")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3-matplotlib)  # for the pictures of the report
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, libopenblas-dev, liblapacke-dev")
include(CPack)
