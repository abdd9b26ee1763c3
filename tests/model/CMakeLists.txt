isleplan_tests(model)
