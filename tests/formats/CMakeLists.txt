isleplan_tests(formats)
