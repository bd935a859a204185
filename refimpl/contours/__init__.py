"""Certified quadrature. docs/proofs/quadrature.md proves its bounds."""
