isleplan_pytest(end_to_end)
set_tests_properties(end_to_end PROPERTIES COST 100) # the longest, so CTest starts it first
