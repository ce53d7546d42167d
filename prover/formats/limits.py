"""The stated limits on input. docs/reference/scheme-files.md lists them."""

from prover.errors import LimitError

MAX_BYTES = 512 * 2**20
"""Of a file, and of an array once unpacked."""
MAX_FORMULA_BYTES = 64 * 2**20
"""Of a file of formulas, which is parsed symbol by symbol."""
MAX_PYTHON_BYTES = 4 * 2**20
"""Of Python source, whose syntax tree takes some 300 times its size."""
MAX_SCHEMES = 100_000
"""In one file."""
MAX_NESTING = 100
MAX_DIMENSION = 100_000
"""Rows or columns of one map, and so the rank."""
MAX_CELLS = 2**26
"""Rows times columns of one map."""
MAX_TERMS = 20_000_000
"""Non-zero coefficients of one map, or of all the steps of its program."""
MAX_ASSIGNMENTS = 500_000
"""Of a program with ordinary identifiers, a gate list, or a Verilog module once it is unrolled into bits."""
MAX_UNROLLED = 10_000_000
"""Statements and bits that are worked out while a Verilog module is unrolled."""
MAX_ENTRIES = 4096
"""Of A, B or C in a matrix product."""
MAX_BRENT_TERMS = 500_000_000
"""Terms a*b in all the products once they are multiplied out."""
MAX_COEFFICIENT = 2**31 - 1
MAX_DIGITS = 40
MAX_FIELD_DEGREE = 31
"""So that an element of GF(2^k) is within MAX_COEFFICIENT."""
MAX_DENOMINATOR_BITS = 256
"""Of the common denominator of one map of a scheme."""


def check_limit(amount: int, limit: int, what: str) -> None:
    """Refuse `amount` of `what` where it is past `limit`."""
    if amount > limit:
        raise LimitError(f"{what} is past the limit of {limit:,}")


def check_size(rows: int, columns: int, what: str) -> None:
    """Refuse a map of too many rows, columns or cells."""
    size = f"{what} is {rows:,} by {columns:,}"
    check_limit(max(rows, columns), MAX_DIMENSION, f"{size}: a side")
    check_limit(rows * columns, MAX_CELLS, f"{size}: the number of cells")
