"""Golden files: their format, and making, checking and reading them."""
