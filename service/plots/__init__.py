"""Results as Matplotlib figures. Each function takes a result and returns a figure."""
