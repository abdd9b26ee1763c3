include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# isleplan::isleplan is every layer, and the one target that users of the library link.
get_property(layers GLOBAL PROPERTY ISLEPLAN_LAYERS)
add_library(isleplan_library INTERFACE)
add_library(isleplan::isleplan ALIAS isleplan_library)
set_target_properties(isleplan_library PROPERTIES EXPORT_NAME isleplan)
target_link_libraries(isleplan_library INTERFACE ${layers})

if(TARGET isleplan)
    install(TARGETS isleplan)
endif()
install(TARGETS isleplan_library ${layers} EXPORT isleplan INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/isleplan)
write_basic_package_version_file(isleplanConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT isleplan NAMESPACE isleplan:: FILE isleplanTargets.cmake DESTINATION ${package_folder})
install(FILES cmake/isleplanConfig.cmake ${PROJECT_BINARY_DIR}/isleplanConfigVersion.cmake
    DESTINATION ${package_folder})

# `isleplan report` and `isleplan prove` look for their packages here, relative to the program.
install(DIRECTORY scripts/isleplan_prove scripts/isleplan_report DESTINATION share/isleplan/python
    PATTERN __pycache__ EXCLUDE)
install(DIRECTORY instances slurm DESTINATION share/isleplan USE_SOURCE_PERMISSIONS)
install(FILES README.md CITATION.cff TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Isleplan project")
set(CPACK_PACKAGE_DESCRIPTION "Chooses routes, machines and sequences for the shortest makespan, on MPI islands.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/prerm)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, python3, python3-h5py, python3-matplotlib, python3-numpy, python3-scipy")
# What find_package(isleplan) looks for; running the program needs none of it.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libexpat1-dev, libfmt-dev, libhdf5-dev, libhwy-dev, libopenmpi-dev, libtomlplusplus-dev, libzip-dev, \
nlohmann-json3-dev, zlib1g-dev")
include(CPack)
