isleplan_test_program(ga_benchmark ga_benchmark.cpp textbook_decoder.cpp)
target_link_libraries(ga_benchmark PRIVATE isleplan::search isleplan::formats fmt::fmt hwy::hwy)

# The baseline gets every instruction of the machine that builds it.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native ISLEPLAN_HAS_MARCH_NATIVE)
if(ISLEPLAN_HAS_MARCH_NATIVE)
    set_source_files_properties(textbook_decoder.cpp PROPERTIES COMPILE_OPTIONS -march=native)
endif()
