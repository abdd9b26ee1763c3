"""The figures. Each function takes plain values and returns a Matplotlib figure; `chart` gives them their style."""
