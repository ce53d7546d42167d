"""From the bytes of one file, or of the three that make up a scheme, to a draft."""

from dataclasses import replace

from prover.algebra import Ring
from prover.errors import InputError
from prover.formats.draft import Draft, readings_of
from prover.formats.readers import reader_of
from prover.formats.syntax.source import HEAD, Source
from prover.formats.syntax.text import located, stated_ring


def draft_of(data: bytes) -> Draft:
    """The content of one file."""
    source = Source(data)
    draft = reader_of(source).read(source)
    if draft.format not in ("numpy", "json", "reduced-json", "certificate", "paper-certificate"):
        draft.ring = stated_ring(source.text[:HEAD]) or draft.ring
    if draft.fallback:
        draft.fallback.ring = draft.ring
    return draft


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
