"""The mark on every check that accepts a proposal: a hypothesis of a proof that the run itself verifies.

Search the package for `acceptance_check(` to list them. Each has a test that feeds it a bad proposal and
fails without it, which tests/switch_off.py shows. The package itself has no way to switch one off.
"""


def acceptance_check(name: str, is_proved: bool) -> bool:
    """The verdict, unchanged: True accepts. The name is that of the check in the tests."""
    return is_proved
