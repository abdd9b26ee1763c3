isleplan_tests(storage)
target_link_libraries(storage_tests PRIVATE isleplan::formats)
