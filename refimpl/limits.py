"""The stated limits. docs/requests.md lists them for users."""

from .errors import LimitExceeded, quoted

DIGITS = 20_000
DECIMAL_EXPONENT = 100_000
BINARY_EXPONENT = 340_000  # admits everything that the decimal limit admits
NUMBER_LENGTH = 100_000
DERIVATIVE = 1_000
SITES = 131_072
LATTICE_SPINS = 20
HEIGHTS = 10_000
LIST_LENGTH = 10_000
FILE_BYTES = 64 * 2**20
NESTING = 32
SECONDS = 1_800
MATRIX_SIZE = 1_024
PRECISION = 2**21  # bits


def require_within(what: str, amount: int, limit: int) -> None:
    if amount > limit:
        raise LimitExceeded(f"{what} is {quoted(amount)}, past the limit of {limit:,}")
