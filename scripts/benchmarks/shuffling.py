"""Copies of a scheme that cost the same, so that no figure depends on the order of a file."""

import random
from pathlib import Path

from prover import read
from prover.algebra import LinearMap, Scheme, negate
from prover.writers.rendering import render


def write_shuffled(path: Path, folder: Path, *, relabel: bool = False) -> Path:
    """Reorder the products and move signs between their factors. `relabel` permutes the three indices too."""
    scheme = read(path).subject
    assert isinstance(scheme, Scheme)
    rng = random.Random(path.name)
    products = [list(forms) for forms in zip(scheme.u.rows, scheme.v.rows, scheme.w.rows, strict=True)]
    rng.shuffle(products)
    for forms in products:
        for side in rng.choices(range(3), k=2):
            forms[side] = negate(forms[side], scheme.ring)
    u, v, w = (
        LinearMap(factor.inputs, tuple(forms[side] for forms in products), scheme.ring)
        for side, factor in enumerate((scheme.u, scheme.v, scheme.w))
    )
    if relabel:
        assert scheme.shape
        i, k, j = (rng.sample(range(size), size) for size in scheme.shape)
        u, v, w = _relabelled(u, i, k), _relabelled(v, k, j), _relabelled(w, i, j)
    folder.mkdir(exist_ok=True)
    target = folder / f"shuffled-{path.stem}.json"
    target.write_text(render(Scheme(u, v, w, scheme.shape), {}, "json")[""])
    return target


def _relabelled(factor: LinearMap, rows: list[int], columns: list[int]) -> LinearMap:
    return factor.with_inputs_moved([row * len(columns) + column for row in rows for column in columns])
