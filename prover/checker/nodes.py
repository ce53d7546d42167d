"""Nodes, derivations and closure of a factor map over Z, as in docs/reference/paper-certificate.md."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

Vector = tuple[int, ...]
Matrix = Sequence[Sequence[int]]


class Derivation(NamedTuple):
    """result = left_sign * (node left) + right_sign * (node right), and it is a direction or zero."""

    result: Vector
    left: int
    left_sign: int
    right: int
    right_sign: int


def transposed(matrix: Matrix) -> list[list[int]]:
    return [list(column) for column in zip(*matrix, strict=True)]


def leading_sign(vector: Sequence[int]) -> int:
    return -1 if next(filter(None, vector), 0) < 0 else 1


def direction(vector: Sequence[int]) -> Vector:
    sign = leading_sign(vector)
    return tuple(sign * value for value in vector)


def nodes_of(matrix: Matrix) -> list[Vector]:
    """The unit vectors, then the targets in order of first row."""
    size = len(matrix[0])
    units = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    return list(dict.fromkeys(units + [direction(row) for row in matrix if any(row)]))


def derivations(nodes: Sequence[Vector], first: int = 0) -> Iterator[Derivation]:
    """Every sum and difference of two nodes, x + x too, whose left node is `first` or later."""
    for left in range(first, len(nodes)):
        for right in range(left + 1):
            for sign in (1, -1):
                outcome = [x + sign * y for x, y in zip(nodes[left], nodes[right], strict=True)]
                flip = leading_sign(outcome)
                yield Derivation(direction(outcome), left, flip, right, flip * sign)


def schedule(nodes: Sequence[Vector], among: Sequence[Derivation]) -> list[Derivation] | None:
    """The closure, lowest node first: one derivation for each node that is no input, or None if it sticks."""
    number = {node: index for index, node in enumerate(nodes)}
    useful = sorted((step for step in among if step.result in number), key=lambda step: number[step.result])
    made = set(range(len(nodes[0])))
    order = []
    while len(made) < len(nodes):
        for step in useful:
            if number[step.result] not in made and step.left in made and step.right in made:
                break
        else:
            return None
        made.add(number[step.result])
        order.append(step)
    return order


def candidates(nodes: Sequence[Vector], among: Sequence[Derivation]) -> list[Vector]:
    """The auxiliaries that one gate can make, in order of first appearance, doubles last."""
    results = (step.result for step in sorted(among, key=lambda step: step.left == step.right))
    return [result for result in dict.fromkeys(results) if any(result) and result not in nodes]
