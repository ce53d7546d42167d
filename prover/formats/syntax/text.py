"""From the bytes that people save to plain text, and from places in it to messages."""

import json
import re
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import islice

from prover.errors import InputError, ProverError

_FROM_MATLAB = (
    "save each matrix as text with writematrix, as x_L.txt, x_R.txt and x_P.txt for a scheme, "
    "or load it with scipy.io.loadmat and save u, v and w with numpy.savez"
)
_MATLAB_4 = re.compile(
    rb"[\0\x0a\x14\x1e\x28\x32]\0{3}(?:..\0\0){2}[\0\1]\0{3}[\2-\x40]\0{3}[A-Za-z]\w*\0", re.DOTALL
)
_NOT_TEXT = {
    b"%PDF": "a PDF; copy the equations out of it into a text file",
    b"%%MatrixMarket": "in the Matrix Market format; save the matrix as dense text or as .sms",
    b"\x1f\x8b": "compressed with gzip twice; unpack it first",
    b"BZh9": "compressed with bzip2; unpack it first, or use gzip",
    b"\xfd7zXZ": "compressed with xz; unpack it first, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard; unpack it first, or use gzip",
    b"MATLAB 5.0 MAT": f"a MATLAB .mat file, which is not read; {_FROM_MATLAB}",
    b"MATLAB 7.3 MAT": f"a MATLAB .mat file, which is not read; {_FROM_MATLAB}",
    b"Octave-1-": f"an Octave or MATLAB .mat file, which is not read; {_FROM_MATLAB}",
    b"\x89HDF": "an HDF5 file, which is not read; save the arrays with numpy.savez as u, v and w",
    **dict.fromkeys(
        (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"),
        "a pickle, which is never run; save the arrays with numpy.savez as u, v and w",
    ),
    b"\xd0\xcf\x11\xe0": "an Office document; save it as text or CSV",
}
_PLAIN_SYMBOLS = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63", "-")
    | dict.fromkeys("\u00d7\u00b7\u2217\u2219\u22c5\u2022\u2297", "*")
    | {"\u2227": "&"}
    | dict.fromkeys("\u2044\u2215", "/")
    | dict.fromkeys("\u2190\u2254", "=")
    | dict.fromkeys("\u0085\u2028\u2029", "\n")
    | dict.fromkeys("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\ufeff", "")
)
_CURLY_QUOTE = re.compile("[\u201c\u201d\u201e\uff02]")
_SUPERSCRIPTS = re.compile("[\u00b2\u00b3\u00b9\u2070-\u207f]+")
_COMMENT = re.compile(
    r"%\{\s*?\n.*?\n\s*+%\}|#=(?!=).*?(?<!=)=#|(?:#|%|//)[^\n]*|/\*.*?(?:\*/|\Z)|\(\*.*?(?:\*\)|\Z)",
    re.DOTALL,
)
_WRAPPING = re.compile(r'^[ \t]*+```.*|\A"?sep=.*', re.MULTILINE)
"""A Markdown fence, or the line that tells Excel the separator."""
_WINDOWS_SYMBOLS = {0xDC00 + each.encode("cp1252")[0]: each for each in "–—×·•“”¼½¾¹²³\u00a0"}
"""The only bytes outside UTF-8 that can be mathematics. Any other is a letter in a remark."""
_FALSE_ESCAPE = re.compile(r'(?<=[^\x00-\x7f])\\(?="\s*+[,:\]}]|[^\x00-\x7f])')
"""In Shift JIS, GBK and Big5 a letter may end in the byte of a backslash, which breaks a JSON string."""
_C_COMMENT = re.compile(r"//[^\n]*|/\*.*?(?:\*/|\Z)|^[ \t]*+(?:#|`)[^\n]*", re.DOTALL | re.MULTILINE)
_MIXED_NUMBER = re.compile(r"\d[\u00bc-\u00be\u2150-\u215e]")


def decode(data: bytes) -> str:
    """The text of a file, with one kind of line end and the ASCII spelling of each symbol."""
    for signature, what in _NOT_TEXT.items():
        if data.startswith(signature):
            raise InputError(f"this is {what}")
    if _MATLAB_4.match(data):
        raise InputError(f"this is {_NOT_TEXT[b'MATLAB 5.0 MAT']}")
    if data[257:262] == b"ustar":
        raise InputError("this is a tar archive; unpack it first")
    try:
        text = data.decode(json.detect_encoding(data), "surrogateescape")
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} is not valid {error.encoding}: cut off, or not text") from None
    if "\0" in text:
        line = line_at(text, text.index("\0"))
        raise InputError(f"line {line} holds a zero byte: this is binary data in no known format, or damaged")
    if not text.isascii() and re.search("[\udc80-\udcff]", text):
        text = _FALSE_ESCAPE.sub("", text).translate(_WINDOWS_SYMBOLS).encode(errors="replace").decode()
    if not text.isascii():
        if mixed := _MIXED_NUMBER.search(text):
            raise InputError(f"line {line_at(text, mixed.start())}: write {mixed[0]} as one fraction")
        # Among straight quotes, a curly one may lie inside a string, which it must not end.
        text = _CURLY_QUOTE.sub("'" if '"' in text else '"', text)
        # Without the caret, normalising would turn ten squared into 102.
        text = unicodedata.normalize("NFKC", _SUPERSCRIPTS.sub(r"^\g<0>", text)).translate(_PLAIN_SYMBOLS)
    for line_end in ("\r\r\n", "\r\n", "\r", "\f"):
        text = text.replace(line_end, "\n")
    if "```" in text or text.startswith(("sep=", '"sep=')):
        text = _WRAPPING.sub("", text)
    return text.removesuffix("\x1a")


def without_comments(text: str) -> str:
    """`text` with its comments blanked, and every line still at its number."""
    if not any(mark in text for mark in "#%/*"):
        return text
    return _COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text)


def without_c_comments(text: str) -> str:
    """`without_comments` for C and its like, where `%`, `#` and `(*` mean other things."""
    if not any(mark in text for mark in "#`/"):
        return text
    return _C_COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text)


def line_at(text: str, position: int) -> int:
    """The number of the line that holds `position`."""
    return text.count("\n", 0, position) + 1


def quoted(word: str) -> str:
    """A piece of a file, short and safe enough for a one-line message."""
    return repr(word if len(word) <= 40 else word[:37] + "...")


def some_of(words: Collection[str]) -> str:
    """The first few, each quoted."""
    return ", ".join(map(quoted, islice(words, 6))) + ", ..." * (len(words) > 6)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of any error raised inside."""
    try:
        yield
    except ProverError as error:
        printable = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in place)
        raise type(error)(f"{printable}: {error}") from None
