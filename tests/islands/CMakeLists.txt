isleplan_tests(islands)
