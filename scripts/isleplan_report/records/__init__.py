"""Runs and studies as plain values, and the files that they are read from."""
