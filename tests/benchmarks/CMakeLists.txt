isleplan_test_program(ga_benchmark ga_benchmark.cpp textbook_decoder.cpp)
target_link_libraries(ga_benchmark PRIVATE isleplan::search isleplan::formats fmt::fmt hwy::hwy)

# The baseline gets every instruction of the machine that builds it.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native ISLEPLAN_HAS_MARCH_NATIVE)
if(ISLEPLAN_HAS_MARCH_NATIVE)
    set_source_files_properties(textbook_decoder.cpp PROPERTIES COMPILE_OPTIONS -march=native)
endif()

isleplan_test_program(tuning_benchmark tuning_benchmark.cpp)
target_link_libraries(tuning_benchmark PRIVATE isleplan::run fmt::fmt)

# The table of names is read off the struct, so that no new member can be left out.
set(tuning_header ${PROJECT_SOURCE_DIR}/src/search/memetic/tuning.hpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tuning_header})
file(READ ${tuning_header} tuning)
string(REGEX MATCHALL "\n    (int|double) [a-z_]+" members "${tuning}")
list(TRANSFORM members REPLACE "^\n +[a-z]+ ([a-z_]+)$" "{\"\\1\", &Tuning::\\1},")
list(JOIN members "\n" members)
file(CONFIGURE OUTPUT tuning_members.inc CONTENT "${members}\n")
target_include_directories(tuning_benchmark PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
