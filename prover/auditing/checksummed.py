"""Small JSON files that carry their own checksum, so that a damaged one reads as a missing one."""

import hashlib
import json
from typing import Any

from prover.atomic import write_atomically


def digest(*parts: bytes | str) -> str:
    """SHA-256 over `parts`, whose boundaries count."""
    state = hashlib.sha256()
    for part in parts:
        data = part.encode("utf-8", "surrogatepass") if isinstance(part, str) else part
        state.update(b"%d:" % len(data))
        state.update(data)
    return state.hexdigest()


def read_file(path: str) -> bytes | None:
    """The content of `path`, or None where it can't be had."""
    try:
        with open(path, "rb") as stream:
            return stream.read()
    except OSError:
        return None


def read_record(folder: str, name: str) -> Any:
    """What `write_record` put under this very name, or None."""
    checksum, _, body = (read_file(f"{folder}/{name}") or b"").partition(b"\n")
    return json.loads(body) if checksum == digest(name, body).encode() else None


def write_record(folder: str, name: str, value: Any) -> None:
    """Replace the record `name`."""
    body = json.dumps(value).encode() + b"\n"
    write_atomically(f"{folder}/{name}", digest(name, body).encode() + b"\n" + body)
