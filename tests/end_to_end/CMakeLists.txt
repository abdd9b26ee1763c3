isleplan_pytest(end_to_end)
