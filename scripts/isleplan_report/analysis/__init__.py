"""What is worked out from runs and studies. Nothing here draws or writes."""
