"""The catalogue of quantities, requests and golden files."""
