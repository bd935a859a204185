"""Certified quadrature."""
