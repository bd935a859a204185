"""Numbers, files and tables as users write them."""
