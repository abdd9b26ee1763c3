isleplan_layer(run)
target_link_libraries(isleplan_run
    PUBLIC isleplan::formats isleplan::islands
    PRIVATE isleplan::storage fmt::fmt nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX)

set(version_source ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
add_custom_target(isleplan_version
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION} -DOUTPUT=${version_source}
        -P ${CMAKE_CURRENT_SOURCE_DIR}/WriteVersion.cmake
    BYPRODUCTS ${version_source}
    VERBATIM)
target_sources(isleplan_run PRIVATE ${version_source})
add_dependencies(isleplan_run isleplan_version)
