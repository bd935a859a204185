"""The XY chain in a transverse field, as free fermions. docs/proofs/fermions.md has the proofs."""
