"""What the formats that list coefficients share."""

from collections.abc import Iterator, Sequence
from warnings import warn

from prover.algebra import LinearMap, Ring, Scheme, Shape, Subject, factor_maps, first_brent_failure
from prover.algebra.shapes import column_major
from prover.wording import ring_name
from prover.writers.table import ExportWarning


def ring_comment(ring: Ring) -> str:
    """The comment by which a reader knows the ring. A program needs it over Z too, as + may be XOR."""
    return f"# ring: {ring}\n"


def ring_comment_unless_evident(subject: Subject) -> str:
    """Not every tool skips comments, Z is the default, and a fraction already shows the ring."""
    return "" if subject.ring is Ring.Z or _has_fractions(subject) else ring_comment(subject.ring)


def warn_of_a_lost_ring(scheme: Scheme, format: str) -> None:
    """For a format without comments: warn where the coefficients alone would be read over Z."""
    if scheme.ring is Ring.Z or _has_fractions(scheme):
        return
    if scheme.ring is Ring.Q or first_brent_failure(scheme.over(Ring.Z)) is None:
        warn(
            f"{format} has no place for the ring, and these coefficients hold over Z too:"
            f" to read them over {ring_name(scheme.ring)}, pass --ring {scheme.ring}",
            ExportWarning,
            stacklevel=2,
        )


def shape_of(scheme: Scheme) -> Shape:
    """For a format that holds only matrix products."""
    assert scheme.shape is not None
    return scheme.shape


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


def dense_lines(linear_map: LinearMap) -> str:
    """A row a line."""
    return "".join(" ".join(row) + "\n" for row in dense_rows(linear_map))


def triples(scheme: Scheme) -> Iterator[list[list[list[str]]]]:
    """The three matrices of each product, with C transposed."""
    n, m, p = shape_of(scheme)
    for rows in zip(*map(dense_rows, (scheme.u, scheme.v, with_c_transposed(scheme))), strict=True):
        yield [
            [row[start : start + width] for start in range(0, len(row), width)]
            for row, width in zip(rows, (m, p, n), strict=True)
        ]


def nested(matrix: Sequence[Sequence[str]], brackets: str, comma: str) -> str:
    """A list of lists."""
    left, right = brackets[0], brackets[1]
    return left + comma.join(left + comma.join(row) + right for row in matrix) + right


def _has_fractions(subject: Subject) -> bool:
    rows = (row for each in factor_maps(subject).values() for row in each.rows)
    return subject.ring is Ring.Q and any(value.denominator > 1 for row in rows for _, value in row)
