"""Matrices over GF(2^k) as matrices of bits. A polynomial over GF(2) is an int, with bit i for x^i."""

import re

from prover.algebra.binary_fields import degree_of, is_irreducible, spelled, times
from prover.errors import InputError
from prover.formats.draft import Table
from prover.formats.limits import MAX_FIELD_DEGREE, MAX_TERMS, check_limit, check_size
from prover.formats.syntax import decode, quoted

_TERM = re.compile(r"1|[^\W\d_](?:(?:\^|\*\*)?\{?(\d{1,4})\}?)?", re.ASCII)
_NUMBER = re.compile(r"0x[\da-f]{1,99}|0b[01]{1,99}|[1-9]\d{0,99}", re.ASCII)


def parse_polynomial(given: object) -> int:
    """The irreducible polynomial of 0x11b, 283 or x^8+x^4+x^3+x+1."""
    polynomial = given if isinstance(given, int) else _of_text(str(given))
    if polynomial < 2:
        raise InputError("the polynomial must have a degree of at least 1, as 0x11b has")
    check_limit(degree_of(polynomial), MAX_FIELD_DEGREE, "the degree of the polynomial")
    if not is_irreducible(polynomial):
        whole = polynomial | 1 << (8 if polynomial < 256 else 16)
        hint = f"; with its leading term it may be {whole:#x}" if is_irreducible(whole) else ""
        raise InputError(f"the polynomial {spelled(polynomial)} is reducible, so it gives no field{hint}")
    return polynomial


def bit_order(polynomial: int) -> str:
    """How `bit_matrix` numbers its rows and columns."""
    k = degree_of(polynomial)
    return (
        f"GF(2^{k}) modulo {spelled(polynomial)}, least significant bit first: "
        f"bit {k}j+i, from 0, is the coefficient of x^i in element j"
    )


def bit_matrix(table: Table, polynomial: int) -> Table:
    """Each entry becomes the square block that multiplies by it."""
    k = degree_of(polynomial)
    check_size(k * len(table.rows), k * table.columns, "the matrix of bits")
    blocks: dict[object, list[list[int]]] = {}
    for value in sorted(table.values):
        if not (isinstance(value, int) and 0 <= value < 1 << k):
            row = next(number for number, row in enumerate(table.rows, 1) if value in dict(row).values())
            raise InputError(f"the entry {value} in row {row} is not in GF(2^{k}), which has 0 to {2**k - 1}")
        columns = [times(value, 1 << bit, polynomial) for bit in range(k)]
        blocks[value] = [[bit for bit in range(k) if columns[bit] >> row & 1] for row in range(k)]
    weights = {value: sum(map(len, block)) for value, block in blocks.items()}
    terms = sum(weights[value] for row in table.rows for _, value in row)
    check_limit(terms, MAX_TERMS, "the number of ones in the matrix of bits")
    units = [(index, 1) for index in range(k * table.columns)]
    rows = [
        [units[k * column + bit] for column, value in row for bit in blocks[value][part]]
        for row in table.rows
        for part in range(k)
    ]
    return Table(k * table.columns, rows)


def _of_text(given: str) -> int:
    text = "".join(decode(given.encode(errors="replace")).lower().split())
    if _NUMBER.fullmatch(text):
        return int(text, 0)
    terms = [_TERM.fullmatch(term) for term in text.split("+")]
    powers = {0 if term[0] == "1" else int(term[1] or 1) for term in terms if term}
    if len(powers) != len(terms) or len(set(re.findall("[a-z]", text))) != 1:
        raise InputError(f"the polynomial must be written as 0x11b or x^8+x^4+x^3+x+1, not {quoted(given)}")
    return sum(1 << power for power in powers)
