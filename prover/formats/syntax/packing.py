"""gzip, within the limit on size."""

import gzip
import io
import zlib

from prover.errors import InputError
from prover.formats.limits import MAX_BYTES, check_limit

_CHUNK = 2**20


def unpacked(data: bytes) -> bytes:
    """`data`, or what it holds if it is compressed with gzip."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        # Measured first and kept second, so that a file past the limit takes no memory.
        size = 0
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while chunk := stream.read(_CHUNK):
                size += len(chunk)
                check_limit(size, MAX_BYTES, "the unpacked size in bytes")
            stream.seek(0)
            return stream.read(size)
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip file is cut off or damaged") from None
