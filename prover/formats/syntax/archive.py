"""The members of an .npz archive, unpacked one at a time and within the limits."""

import io
import re
import zipfile
import zlib

from prover.errors import InputError
from prover.formats.limits import MAX_BYTES, check_limit
from prover.formats.syntax.text import quoted, some_of

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)
_FACTOR_NAMES = (("u", "v", "w"), ("alpha", "beta", "gamma"))


class Archive:
    """Arrays by key."""

    def __init__(self, data: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            raise InputError("the .npz archive is cut off or damaged") from None
        members = (member for member in self._zip.infolist() if member.filename.endswith(".npy"))
        self._members = {member.filename.removesuffix(".npy"): member for member in members}
        self.keys = list(self._members)
        if not self.keys:
            raise InputError("this zip archive holds no NumPy arrays; save a spreadsheet as CSV")

    def factor_keys(self) -> list[str]:
        """The keys of U, V and W, where their names say that the archive is one scheme."""
        for names in _FACTOR_NAMES:
            keys = [key for name in names for key in self.keys if key.lower() == name]
            if tuple(map(str.lower, keys)) == names:
                return keys
        return []

    def find(self, wanted: str) -> str:
        """The key that `wanted` means: `3x3x3` finds `3,3,3`."""
        for key in (wanted, re.sub(r"[x, ]+", ",", wanted.strip().lower())):
            if key in self._members:
                return key
        raise InputError(f"there is no key {quoted(wanted)}; the keys are {some_of(self.keys)}")

    def member(self, key: str) -> bytes:
        """The .npy file under `key`."""
        member = self._members[key]
        check_limit(member.file_size, MAX_BYTES, "the unpacked size in bytes")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("the array is compressed in a way that NumPy does not use")
        try:
            with self._zip.open(member) as stream:
                return stream.read(member.file_size + 1)
        except _DAMAGE:
            raise InputError("the array is cut off or damaged") from None
