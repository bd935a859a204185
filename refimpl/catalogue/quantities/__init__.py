"""The declarations. Every module here is imported, and its quantities enter the catalogue."""
