"""What a study's runs allow one to say about its configurations: tests, sizes and verdicts."""
