"""Isleplan's benchmark driver, and the CP-SAT model it is compared with."""
