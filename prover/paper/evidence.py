"""The floor questions and their refutations, as files that outside tools read."""

from pathlib import Path

from prover.atomic import write_atomically
from prover.errors import OutputError
from prover.paper.theorem import Theorem


def write_evidence(theorem: Theorem, folder: str) -> None:
    """Write NAME.cnf and NAME.drat into `folder` for each factor that was proved."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror or error
        raise OutputError(f"{folder}: can't be used as a folder: {cause}") from error
    for name, proof in theorem.factors.items():
        write_atomically(Path(folder, f"{name}.cnf"), proof.method.encoding.dimacs(name))
        write_atomically(Path(folder, f"{name}.drat"), proof.drat)
