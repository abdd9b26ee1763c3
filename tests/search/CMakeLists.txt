isleplan_tests(search)
target_link_libraries(search_tests PRIVATE isleplan::formats hwy::hwy)
