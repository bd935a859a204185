"""The stated limits. docs/requests.md lists them for users."""

from .errors import LimitExceeded, quoted

DIGITS = 20_000  # that a request may ask for
DECIMAL_EXPONENT = 100_000  # of an exact input
BINARY_EXPONENT = 340_000  # admits everything that the decimal limit admits
NUMBER_LENGTH = 100_000  # characters
DERIVATIVE = 1_000  # its order
SITES = 131_072  # of a chain or a ring
LATTICE_SPINS = 20  # of a ring, by brute force
HEIGHTS = 10_000  # the L of a sum over the heights
LIST_LENGTH = 10_000  # entries of a list of inputs
FILE_BYTES = 64 * 2**20  # of a file that is read
NESTING = 32  # levels of lists and objects
DEFAULT_DIGITS = 30
SECONDS = 1_800  # the default of `max_seconds`
MATRIX_SIZE = 1_024  # rows of a matrix that is built by brute force
PRECISION = 2**21  # bits of working precision


def require_within(what: str, amount: int, limit: int) -> None:
    """Raises LimitExceeded, with `what` as the subject of its message, if the amount is past the limit."""
    if amount > limit:
        raise LimitExceeded(f"{what} is {quoted(amount)}, past the limit of {limit:,}")
