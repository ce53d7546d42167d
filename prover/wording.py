"""Words and names as they are shown."""

import re

from prover.algebra import LinearMap, Model, Ring, Subject
from prover.algebra.shapes import shape_text


def printable(text: str) -> str:
    """`text` on one line, with line breaks, controls and undecodable bytes spelled out as escapes."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def counted(count: int, noun: str) -> str:
    """1 addition, 1,661 additions."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def operations(additions: int, scalings: int) -> str:
    """197 additions + 4 scalings, or the additions alone."""
    return counted(additions, "addition") + (f" + {counted(scalings, 'scaling')}" if scalings else "")


def ring_name(ring: Ring) -> str:
    """Z, GF(2) or Q."""
    return str(Model(ring))


def describe(subject: Subject) -> str:
    """What `subject` computes, in ASCII."""
    if isinstance(subject, LinearMap):
        kind = f"Linear map from {counted(subject.inputs, 'input')} to {counted(len(subject.rows), 'output')}"
    elif subject.shape is None:
        kind = "Bilinear algorithm"
    else:
        kind = f"{shape_text(subject.shape)} matrix product"
    return f"{kind} over {ring_name(subject.ring)}"


def typographic(text: str) -> str:
    """Our own ASCII wording with real multiplication signs: 3x3x3 becomes 3×3×3."""
    return re.sub(r"(?<=\d)x(?=\d)", "×", text)


def letter_and_index(name: str) -> tuple[str, str]:
    """A value's name as it is typeset: a1_11 is the letter a with the subscript 1,11."""
    return name[0], name[1:].replace("_", ",")


def last_characters(text: str, room: int) -> str:
    """The end of `text`, which is what tells paths apart."""
    return text if len(text) <= room else "…" + text[1 - room :]
