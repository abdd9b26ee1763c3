isleplan_pytest(end_to_end)
set_tests_properties(end_to_end PROPERTIES COST 100) # the longest, so CTest starts it first

# Programs that were written for earlier releases. They see only the installed headers.
add_executable(first_release_example releases/1.0/example/two_plants.cpp)
target_link_libraries(first_release_example PRIVATE isleplan::run)
add_test(NAME first_release_example COMMAND first_release_example)
set_tests_properties(first_release_example PROPERTIES PASS_REGULAR_EXPRESSION "makespan [0-9]+")

add_executable(second_release_example releases/1.1/example/choices.cpp)
target_link_libraries(second_release_example PRIVATE isleplan::run)
add_test(NAME second_release_example COMMAND second_release_example)
set_tests_properties(second_release_example PROPERTIES PASS_REGULAR_EXPRESSION "tardiness 1, makespan 4\\.5")
