"""Tells what this user's own runs wrote from what was edited, or came from somebody else."""

import contextlib
import hmac
import os
import secrets
import tempfile
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

_KEY_BYTES = 32


def seal(text: str) -> str | None:
    """A MAC of `text`, or None where no key can be kept."""
    key = _key(user_cache_path("cn122-prove") / "index.key")
    return None if key is None else hmac.new(key, text.encode(), "sha256").hexdigest()


@cache
def _key(path: Path) -> bytes | None:
    with contextlib.suppress(OSError):
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            # Only its owner can read a temporary file, and a link never replaces the key of a faster process.
            with tempfile.NamedTemporaryFile(dir=path.parent, buffering=0) as draft:
                draft.write(secrets.token_bytes(_KEY_BYTES))
                os.link(draft.name, path)
    with contextlib.suppress(OSError):
        if len(key := path.read_bytes()) == _KEY_BYTES:
            return key
    return None
