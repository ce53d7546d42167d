"""Tell the format of a file by its content, and hand it to that format's reader.

Readers are imported on demand, so that JSON needs neither lark nor NumPy.
"""

import re
from dataclasses import replace

from prover.algebra import Ring
from prover.errors import InputError
from prover.formats import certificates
from prover.formats.draft import Draft, readings_of
from prover.formats.json_text import load_json
from prover.formats.limits import MAX_FORMULA_BYTES, check_limit
from prover.formats.perminov import read_perminov
from prover.formats.text import SAGE_RING, decode, line_at, located, stated_ring, without_comments

_HEAD = 65536
"""How far into a file its format must show."""
_JSON_OBJECT = re.compile(r"""^[ \t]*+(?:\[\s*+)?\{\s*+["'}]|\A\s*+\{\s*+\Z""", re.MULTILINE)
_CONSTRUCTOR = r"(?:[A-Za-z][\w.]*+\(\s*+)?"
_OPENINGS = (
    rf"(?:\(\s*+)?[\[{{]\s*+{_CONSTRUCTOR}[\[{{]"
    r"|(?:[\[{(]\s*+){2,4}[-+\d.]++\s*+,"  # with tuples among them
)
_NESTED_LISTS = re.compile(
    rf"^[ \t]*+(?:[A-Za-z]\w*+\s*+:?=\s*+)?{_CONSTRUCTOR}(?:{SAGE_RING})?(?:{_OPENINGS})",
    re.MULTILINE,
)
_TRIPLE_PRODUCT = re.compile(r"(?im)^(?=[^\n]*?\ba\d)(?=[^\n]*?b\d)(?=[^\n]*?c\d)(?=[^\n]*?[*(])[^\n]*+")


def draft_of(data: bytes) -> Draft:
    """The content of one file."""
    if data.startswith(b"\x93NUMPY"):
        from prover.formats.npy import read_npy

        return read_npy(data)
    text = decode(data)
    if not text or text.isspace():
        raise InputError("the file is empty")
    head = text[:_HEAD]
    if not _JSON_OBJECT.match(head):
        head = without_comments(head)
    if start := _JSON_OBJECT.search(head):
        # What stands above the opening brace is a title.
        title_lines = line_at(head, start.start()) - 1
        return _json("\n" * title_lines + text.split("\n", title_lines)[-1] if title_lines else text)
    draft = _text(text)
    draft.ring = stated_ring(text[:_HEAD]) or draft.ring
    if draft.fallback:
        draft.fallback.ring = draft.ring
    return draft


def _json(text: str) -> Draft:
    fields = load_json(text)
    if isinstance(fields, list) and len(fields) == 1:
        fields = fields[0]
    if not isinstance(fields, dict):
        raise InputError("this is a list of JSON objects; put each scheme in a file of its own")
    kind = fields.get("format")
    if kind == certificates.AUDIT_FORMAT:
        return certificates.read_audit_certificate(fields)
    if isinstance(kind, str) and kind.startswith(certificates.PAPER_FORMAT):
        return certificates.read_paper_certificate(fields)
    if not fields.keys() & set("uvw"):
        raise InputError('this JSON is neither a scheme, with keys "u", "v" and "w", nor a certificate')
    return read_perminov(fields)


def _text(text: str) -> Draft:
    from prover.formats import cells, dense, sms

    if text.startswith("%%MatrixMarket"):
        raise InputError("the Matrix Market format is not read; save the matrix as dense text or as .sms")
    bare = without_comments(text)
    head = bare[:_HEAD]
    if header := sms.HEADER.search(bare, 0, _HEAD):
        return sms.read_sms(bare, header)
    is_maple = "TriadSet" in bare or "TRIADSET" in bare or "triadset" in bare
    if is_maple or (lists := _NESTED_LISTS.search(head)):
        from prover.formats import brackets

        return (
            brackets.read_maple(bare)
            if is_maple or not lists
            else brackets.read_brackets(bare, lists.start())
        )
    return _formulas(text, bare) or dense.read_dense(cells.read_sheet(text, bare))


def _formulas(text: str, bare: str) -> Draft | None:
    from prover.formats import pasted

    head = pasted.plain_lines(bare[:_HEAD])
    statements, _ = pasted.find_statements(head)
    has_equations = any(
        pasted.is_indexed(each.name) or not pasted.is_prose(each.formula) for each in statements
    )
    if not has_equations and not any(
        _TRIPLE_PRODUCT.match(line) for line in head if not pasted.is_prose(line)
    ):
        return None
    check_limit(len(bare), MAX_FORMULA_BYTES, "the size in bytes of a file of formulas")
    lines = pasted.plain_lines(bare)
    if has_equations:
        from prover.formats.equations import read_equations, stated_inputs

        draft = read_equations(*pasted.find_statements(lines), stated_inputs(text[:_HEAD]))
        draft.doubts += pasted.dropped_operators(text)
        return draft

    from prover.formats.exp import read_exp

    return read_exp(lines)


def draft_of_three(parts: tuple[tuple[str, bytes], ...]) -> Draft:
    """The scheme whose maps lie in three files (the last takes products to C) or three arrays."""
    drafts = []
    for label, data in parts:
        with located(label):
            draft = draft_of(data)
            drafts.append(draft.fallback or draft)
            if len(drafts[-1].programs or drafts[-1].readings[0]) != 1:
                raise InputError("expected one map, and found a whole scheme")
    ring = next((draft.ring for draft in drafts if draft.ring), None)
    whole = Draft(drafts[0].format, ring=ring)
    for (label, _), draft in zip(parts, drafts, strict=True):
        whole.doubts += [f"{label}: {doubt}" for doubt in draft.doubts]
        whole.notes += [f"{label}: {note}" for note in draft.notes]
    if all(draft.programs and not draft.readings for draft in drafts):
        left, right, output = (draft.programs[0] for draft in drafts)
        rank = len(left.outputs)
        if len(right.outputs) != rank or output.inputs > rank:
            counts = f"{rank}, {len(right.outputs)} and {output.inputs}"
            raise InputError(f"the three programs disagree on the number of products: {counts}")
        return replace(whole, programs=[left, right, output.with_inputs(rank)])
    tables = [
        draft.readings[0][0] if draft.readings else draft.programs[0].expanded(ring or Ring.Z)
        for draft in drafts
    ]
    return replace(
        whole, readings=readings_of(tables, first="product" if whole.format == "numpy" else "stage")
    )
