"""The figures. Each function takes plain values and returns a Matplotlib figure; `chart` draws it in the style."""
