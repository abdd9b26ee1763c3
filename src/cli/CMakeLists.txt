file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(isleplan ${sources})
set_target_properties(isleplan PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(isleplan PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(isleplan PRIVATE isleplan::study Boost::program_options fmt::fmt nlohmann_json::nlohmann_json)
# Where an uninstalled program finds the report package.
set_source_files_properties(report_command.cpp PROPERTIES
    COMPILE_DEFINITIONS ISLEPLAN_SCRIPTS="${PROJECT_SOURCE_DIR}/scripts")
