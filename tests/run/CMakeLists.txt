isleplan_tests(run)
