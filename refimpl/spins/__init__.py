"""XYZ, XXZ and XXX rings, by the Bethe Ansatz."""
