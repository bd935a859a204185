"""The Bethe equations: finding solutions and certifying them."""
