# `cmake --install` and CPack: the programs, the headers and the CMake package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/keyportal)
set_target_properties(keyportal_query PROPERTIES EXPORT_NAME query)
set_target_properties(keyportal_stages PROPERTIES EXPORT_NAME stages)
set_target_properties(keyportal_pipeline PROPERTIES EXPORT_NAME keyportal)
install(TARGETS keyportal_query EXPORT keyportal-query
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS keyportal_stages keyportal_pipeline EXPORT keyportal-build)
install(EXPORT keyportal-query NAMESPACE keyportal:: DESTINATION ${package_folder}/query)
install(EXPORT keyportal-build NAMESPACE keyportal:: DESTINATION ${package_folder}/build)
install(DIRECTORY core/include/ TYPE INCLUDE)

write_basic_package_version_file(keyportal-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/keyportal-config.cmake ${PROJECT_BINARY_DIR}/keyportal-config-version.cmake
        DESTINATION ${package_folder})

install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs TYPE DOC)
if(TARGET keyportal)
  install(TARGETS keyportal keyportal-perf)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Keyportal contributors")
set(CPACK_PACKAGE_DESCRIPTION
    "The keyportal command line, with the C++ library, its headers and its CMake package.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# The programs' shared libraries are found by dpkg-shlibdeps. The rest is what linking against
# the static libraries takes.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS libbz2-dev libexpat1-dev libfmt-dev libhwloc-dev
       libhwy-dev liblzma-dev libplanarity-dev libpugixml-dev libtbb-dev zlib1g-dev)
include(CPack)
