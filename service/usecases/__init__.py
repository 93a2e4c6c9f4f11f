"""One module per use case: its request, its result, and the function between them."""
