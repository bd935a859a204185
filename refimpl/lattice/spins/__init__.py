"""Spin chains by diagonalising H, from its definition. docs/proofs/spin_lattice.md has the proofs."""
