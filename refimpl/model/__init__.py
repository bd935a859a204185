"""The model and its states: exact and immutable."""
