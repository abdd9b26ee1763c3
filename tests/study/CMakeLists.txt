isleplan_tests(study)
