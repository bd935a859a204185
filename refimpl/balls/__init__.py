"""Exact inputs, the precision loop, results and ball algorithms. No physics."""
