add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${ISLEPLAN_WERROR}>:-Werror>)

# isleplan_layer(NAME): the library isleplan_NAME, from every source in and below the current folder.
function(isleplan_layer name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    add_library(isleplan_${name} STATIC ${sources})
    add_library(isleplan::${name} ALIAS isleplan_${name})
    target_compile_features(isleplan_${name} PUBLIC cxx_std_20)
    target_include_directories(isleplan_${name}
        PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
        PRIVATE ${PROJECT_SOURCE_DIR}/src)
    set_target_properties(isleplan_${name} PROPERTIES EXPORT_NAME ${name})
    set_property(GLOBAL APPEND PROPERTY ISLEPLAN_LAYERS isleplan_${name})
endfunction()

# isleplan_test_program(NAME SOURCES...): a program that sees the private headers, tests/support and instances/.
function(isleplan_test_program name)
    add_executable(${name} ${ARGN})
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
    target_compile_definitions(${name} PRIVATE ISLEPLAN_INSTANCES="${PROJECT_SOURCE_DIR}/instances")
endfunction()

# isleplan_tests(LAYER): the GoogleTest program LAYER_tests, from the *_test.cpp in and below the current folder.
function(isleplan_tests layer)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
    isleplan_test_program(${layer}_tests ${sources})
    # Test code is quick to run and slow to optimise.
    target_compile_options(${layer}_tests PRIVATE -O0)
    target_link_libraries(${layer}_tests PRIVATE isleplan::${layer} GTest::gmock_main)
    add_dependencies(unit_tests ${layer}_tests)
    add_test(NAME ${layer} COMMAND ${layer}_tests)
    set_tests_properties(${layer} PROPERTIES LABELS unit)
endfunction()

# isleplan_pytest(SUITE): the pytest suite in tests/SUITE. Variables name the program under test and its launcher.
function(isleplan_pytest suite)
    add_test(NAME ${suite}
        COMMAND ${ISLEPLAN_PYTHON} -m pytest tests/${suite}
        WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${suite} PROPERTIES LABELS python
        ENVIRONMENT "ISLEPLAN=${PROJECT_BINARY_DIR}/isleplan;ISLEPLAN_MPIRUN=${MPIEXEC_EXECUTABLE}")
endfunction()
