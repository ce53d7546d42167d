"""Writers of the formats that list coefficients."""

from collections.abc import Iterator, Sequence

from prover.algebra import LinearMap, Ring, Scheme, Shape
from prover.formats.layout import column_major


def ring_comment(ring: Ring, pattern: str = "# {}\n") -> str:
    """The comment by which a reader knows GF(2). Z is the default, and needs none."""
    return pattern.format("ring: GF2") if ring is Ring.GF2 else ""


def write_matrix(linear_map: LinearMap) -> str:
    """A row a line. Short rows could be mistaken for a header or for .sms, so their size is stated."""
    header = f"1\n{len(linear_map.rows)} {linear_map.inputs}\n" if linear_map.inputs <= 3 else ""
    return ring_comment(linear_map.ring) + header + _lines(linear_map)


def write_blocks(scheme: Scheme) -> str:
    """Three blocks with a row an entry and a column a product."""
    blocks = (_lines(factor.transposed()) for factor in (scheme.u, scheme.v, scheme.w))
    return ring_comment(scheme.ring) + "#\n".join(blocks)


def write_sms(linear_map: LinearMap) -> str:
    """One sparse matrix."""
    lines = [f"{len(linear_map.rows)} {linear_map.inputs} M"]
    for number, row in enumerate(linear_map.rows, 1):
        lines += [f"{number} {index + 1} {value}" for index, value in row]
    return ring_comment(linear_map.ring) + "\n".join([*lines, "0 0 0\n"])


def write_mathematica(scheme: Scheme, shape: Shape) -> str:
    """{A, B, C} a product, with C transposed."""
    products = (
        "  {" + ", ".join(_nested(matrix, "{}", ", ") for matrix in triple) + "}"
        for triple in _triples(scheme, shape)
    )
    return ring_comment(scheme.ring, "(* {} *)\n") + "{\n" + ",\n".join(products) + "\n}\n"


def write_maple(scheme: Scheme, shape: Shape) -> str:
    """A TriadSet, with C transposed."""
    triads = (
        ", ".join(
            f"Matrix({len(matrix)}, {len(matrix[0])}, {_nested(matrix, '[]', ',')})" for matrix in triple
        )
        for triple in _triples(scheme, shape)
    )
    body = ",\n".join(f"  Triad([{triad}])" for triad in triads)
    return f"{ring_comment(scheme.ring)}Tensor:=TriadSet([\n{body}\n]):\n"


def with_c_transposed(scheme: Scheme) -> LinearMap:
    """W with the entries of C listed column by column, where C is a matrix."""
    if scheme.shape is None:
        return scheme.w
    return scheme.w.with_inputs_moved(column_major(scheme.shape[2], scheme.shape[0]))


def dense_rows(linear_map: LinearMap) -> Iterator[list[str]]:
    """The coefficients as text, one row at a time: a large map is never dense in memory."""
    for row in linear_map.rows:
        words = ["0"] * linear_map.inputs
        for index, value in row:
            words[index] = str(value)
        yield words


def _lines(linear_map: LinearMap) -> str:
    return "".join(" ".join(row) + "\n" for row in dense_rows(linear_map))


def _triples(scheme: Scheme, shape: Shape) -> Iterator[list[list[list[str]]]]:
    n, m, p = shape
    for rows in zip(*map(dense_rows, (scheme.u, scheme.v, with_c_transposed(scheme))), strict=True):
        yield [
            [row[start : start + width] for start in range(0, len(row), width)]
            for row, width in zip(rows, (m, p, n), strict=True)
        ]


def _nested(matrix: Sequence[Sequence[str]], brackets: str, comma: str) -> str:
    left, right = brackets[0], brackets[1]
    return left + comma.join(left + comma.join(row) + right for row in matrix) + right
