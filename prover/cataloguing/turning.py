"""A scheme in another orientation, with its circuits and the proofs of its bounds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from prover.algebra import Scheme, Shape, factor_maps, first_brent_failure, row_scales
from prover.algebra.cyclic import Cyclic, transposition
from prover.errors import ReplayError
from prover.formats.document import Document, Proof, Proofs

_AXES = {"U": (0, 1), "V": (1, 2), "W": (0, 2)}
"""The sides of a shape that are the rows and the columns of each factor's matrix."""
_ORDERS = ((0, 1, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0), (1, 0, 2), (0, 2, 1))
"""Of the sides, in `Cyclic.orientations`."""
_LISTS_OF_VECTORS = {"blocked", "loose", "flat", "zero", "rivals"}


def turned(document: Document, sides: Shape) -> Document:
    """The document of a matrix product with a program, turned to have these sides."""
    old = document.subject
    assert isinstance(old, Scheme) and old.shape
    if sides == old.shape:
        return document
    program = Cyclic.of(old.shape, old.ring, document.circuits, document.conversions).oriented(sides)
    scheme, circuits, conversions = _turned_scheme(old, sides), program.stages(), program.conversions()
    if first_brent_failure(scheme) is not None or row_scales(scheme, circuits, conversions) is None:
        raise ReplayError(f"{document.name}: internal error: the turned program does not multiply matrices")
    proofs = document.proofs and turned_proofs(document.proofs, sides)
    return replace(document, subject=scheme, circuits=circuits, conversions=conversions, proofs=proofs)


def turned_proofs(proofs: Proofs, sides: Shape) -> Proofs:
    """Turning only renames the factor maps and renumbers their inputs, so each bound stays."""
    old = proofs.subject
    assert isinstance(old, Scheme) and old.shape
    factors = {
        name: _moved(proofs.factors[source], places, old.rank)
        for name, source, places in _sources(old.shape, sides)
    }
    return Proofs(_turned_scheme(old, sides), proofs.basis, factors)


def _turned_scheme(scheme: Scheme, sides: Shape) -> Scheme:
    assert scheme.shape
    maps = factor_maps(scheme)
    u, v, w = (maps[source].with_inputs_moved(places) for _, source, places in _sources(scheme.shape, sides))
    return Scheme(u, v, w, sides)


def _sources(old: Shape, new: Shape) -> Iterator[tuple[str, str, Sequence[int]]]:
    """Each new factor, the old one that it is, and where that one's inputs go."""
    order = next(each for each in _ORDERS if tuple(old[axis] for axis in each) == new)
    for name, axes in _AXES.items():
        rows, columns = (order[axis] for axis in axes)
        source = next(each for each, pair in _AXES.items() if set(pair) == {rows, columns})
        is_transposed = rows > columns
        yield (
            name,
            source,
            transposition(old[columns], old[rows]) if is_transposed else range(old[rows] * old[columns]),
        )


def _moved(proof: Proof, places: Sequence[int], rank: int) -> Proof:
    """Evidence numbers the inputs and then the rows, or where it is transposed the other way round."""
    if proof.evidence is None:
        return proof
    first = rank if proof.evidence["transposed"] else 0
    numbers = {first + old: first + new for old, new in enumerate(places)}
    return Proof(proof.lower, _renumbered(proof.evidence, lambda number: numbers.get(number, number)))


def _renumbered(node: Any, new: Callable[[int], int], key: str = "") -> Any:
    if isinstance(node, dict):
        return {name: _renumbered(each, new, name) for name, each in node.items()}
    if key == "sum":
        return [new(node[0]), node[1], new(node[2])]
    if isinstance(node, list):
        return [_renumbered(each, new, key) for each in node]
    return new(node) if key in _LISTS_OF_VECTORS else node
