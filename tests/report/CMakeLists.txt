isleplan_pytest(report)
