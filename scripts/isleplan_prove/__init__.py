"""The problem as a model for OR-Tools CP-SAT. `isleplan prove` and the benchmarks run it; its names are private."""
