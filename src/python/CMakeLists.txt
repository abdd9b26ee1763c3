find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
Python_add_library(isleplan_python MODULE WITH_SOABI ${sources})
set_target_properties(isleplan_python PROPERTIES OUTPUT_NAME _core)
target_include_directories(isleplan_python PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(isleplan_python PRIVATE isleplan::run pybind11::headers OpenMP::OpenMP_CXX)

# Only the module needs position-independent layers. With hidden symbols their calls stay as direct as a program's.
get_property(layers GLOBAL PROPERTY ISLEPLAN_LAYERS)
set_target_properties(isleplan_python ${layers} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

if(SKBUILD)
    install(TARGETS isleplan_python DESTINATION isleplan COMPONENT wheel)
    install(TARGETS isleplan DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT wheel)
endif()
