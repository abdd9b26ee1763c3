isleplan_pytest(end_to_end)
set_tests_properties(end_to_end PROPERTIES COST 100) # the longest, so CTest starts it first

# The first release's example, which sees only the installed headers.
add_executable(first_release_example first-release/example/two_plants.cpp)
target_link_libraries(first_release_example PRIVATE isleplan::run)
add_test(NAME first_release_example COMMAND first_release_example)
set_tests_properties(first_release_example PROPERTIES PASS_REGULAR_EXPRESSION "makespan [0-9]+")
