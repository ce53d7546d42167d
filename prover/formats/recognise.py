"""Tell the format of a file by its content, and hand it to that format's reader."""

from prover.errors import InputError
from prover.formats.draft import Draft
from prover.formats.json_text import load_json
from prover.formats.perminov import read_perminov
from prover.formats.text import decode


def draft_of(data: bytes) -> Draft:
    """The content of one file."""
    fields = load_json(decode(data))
    if not isinstance(fields, dict):
        raise InputError("not a known format")
    return read_perminov(fields)


def draft_of_three(parts: list[tuple[str, bytes]]) -> Draft:
    """The scheme whose three maps lie in three files."""
    raise InputError("not a known format")
