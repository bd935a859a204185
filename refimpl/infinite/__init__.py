"""The thermodynamic limit of the cyclic model."""
