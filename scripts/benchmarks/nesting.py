"""Large schemes that nothing was tuned to: tensor products of the catalogue's, from their matrices alone."""

from pathlib import Path

from prover.algebra import Model, Ring
from prover.cataloguing.composing import stock
from prover.cataloguing.composing.products import tensor_product
from prover.cataloguing.index import read_index
from prover.writers.rendering import render

from .shuffling import write_shuffled

RECORDS = Path(__file__).resolve().parents[2] / "certificates" / "records"


def write_nested(outer: str, inner: str, folder: Path) -> Path:
    """Of two entries, each named by its shape and rank. The products are shuffled."""
    entries = {
        f"{each.shape}:{each.rank}": each for each in read_index(RECORDS).values() if each.model == Model()
    }
    parts = (stock.held(entries[name], Ring.Z, entries[name].sides)[0].scheme for name in (outer, inner))
    scheme = tensor_product(*parts).scheme()
    path = folder / f"rank{scheme.rank}.json"
    path.write_text(render(scheme, {}, "json")[""])
    return write_shuffled(path, folder)
