"""What a user's tests touch: the assertion, golden cases, the pytest plugin, `check` and its plot."""
