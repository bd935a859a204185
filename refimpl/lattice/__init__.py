"""The model from its definitions, by brute force."""
