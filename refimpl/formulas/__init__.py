"""The formulas of the paper. None of them contracts the lattice."""
