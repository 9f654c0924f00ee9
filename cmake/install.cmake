# cmake --install, the package that find_package(Bowshock) reads, and the .deb.
include(CMakePackageConfigHelpers)

set_target_properties(bowshock bowshock_api PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS bowshock)
install(TARGETS bowshock_api EXPORT Bowshock)
install(DIRECTORY api/include/ TYPE INCLUDE)
install(FILES README.md LICENSE CITATION.cff DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/bowshock)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/bowshock)

# The shared library hides all it depends on, so the package need not find anything.
set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/Bowshock)
install(EXPORT Bowshock NAMESPACE Bowshock:: FILE BowshockConfig.cmake
  DESTINATION ${package_directory})
write_basic_package_version_file(BowshockConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/BowshockConfigVersion.cmake DESTINATION ${package_directory})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME bowshock)
set(CPACK_PACKAGE_CONTACT "The Bowshock developers")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)  # Even one rank starts through its daemon.
include(CPack)
