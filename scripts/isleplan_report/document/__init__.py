"""A report and its tables as plain values, and as HTML, CSV and LaTeX."""
