"""Hands a certificate and its hints to the Lean checker."""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from prover.formats.syntax.packing import unpacked


class UnconfirmedError(Exception):
    """Lean did not confirm the claim. That refutes nothing."""


def plain_text(certificate: bytes) -> bytes:
    """The certificate as Lean reads it: unpacked, and in UTF-8 without a byte-order mark."""
    data = unpacked(certificate)
    return data.decode(json.detect_encoding(data)).encode()


def confirmed_figures(checker: Path, certificate: bytes, hints: bytes) -> dict[str, Any]:
    """The figures that Lean read in `certificate`, once it has proved them."""
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "certificate.json"), Path(folder, "hints.json")
        for path, content in zip(paths, (certificate, hints), strict=True):
            path.write_bytes(content)
        done = subprocess.run([checker, *paths], capture_output=True, errors="replace", check=False)
    complaint = done.stderr.strip().partition("\n")[0][:200]
    if done.returncode == 3:
        raise UnconfirmedError(f"Lean: {complaint}")
    try:
        figures = json.loads(done.stdout) if done.returncode == 0 else None
    except ValueError:
        figures = None
    if not isinstance(figures, dict):
        raise UnconfirmedError(f"Lean gave no answer, and exit code {done.returncode}: {complaint}")
    return figures
