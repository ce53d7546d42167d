"""From the bytes of one file, or of the several that make up a scheme, to a draft."""

import re
from collections.abc import Sequence
from dataclasses import replace

from prover.algebra import Ring
from prover.errors import InputError, LimitError, OutsideModelError
from prover.formats.companions import is_half
from prover.formats.draft import Draft, Program, readings_of
from prover.formats.options import ReadOptions
from prover.formats.readers import reader_of
from prover.formats.readers.tables.disguises import undisguised
from prover.formats.readers.tables.surroundings import changes_around
from prover.formats.syntax import HEAD, Source, line_at, located
from prover.formats.syntax.mentions import mentions_in_text
from prover.formats.syntax.outside import IRRATIONAL, outside_the_model

Parts = Sequence[tuple[str, bytes]]

_DECIMAL = (r"\.(?<=[\d\s\[(*=+-].)\d", r"e-\d", r"E-\d", r"\A(?![\s\[]*+\{)(?s:.*?)\d,\d")
_PLACEHOLDER = re.compile(r"(?i)placer?holder|replaced by|stands for")
_ROOT = re.compile(rf"{IRRATIONAL.pattern}|(?i:(?:square|cube) root(?: of [-\w/]++)?)")
_SEARCHED_FOR_A_CAUSE = 64 * HEAD


def draft_of(parts: Parts, options: ReadOptions, included: Parts = ()) -> Draft:
    """The content of one file; of L, R and P; or of those of a core followed by those of its conversions."""
    if len(parts) == 1:
        draft = _of_file(parts[0][1], options, included)
        return draft if options.format or options.polynomial else undisguised(draft)
    drafts = []
    for label, data in parts:
        with located(label):
            draft = _of_file(data, options)
            drafts.append(draft.fallback or draft)
            if len(drafts[-1].sizes) != 1:
                raise InputError("expected one map, and found a whole scheme")
    rings = {draft.ring: draft.ring_reason for draft in drafts if draft.ring}
    if len(rings) > 1 and not options.ring:
        raise InputError(f"the files are over {' and '.join(rings)}; --ring decides")
    whole = Draft(drafts[0].format, has_decimals=any(draft.has_decimals for draft in drafts))
    if len(parts) == 3 and any(is_half(label) for label, _ in parts):
        whole.is_product = False
    if rings:
        whole.ring, whole.ring_reason = rings.popitem()
    for (label, _), draft in zip(parts, drafts, strict=True):
        whole.doubts += [f"{label}: {doubt}" for doubt in draft.doubts]
        whole.guesses += [f"{label}: {guess}" for guess in draft.guesses]
        whole.notes += [f"{label}: {note}" for note in draft.notes]
        whole.mentions += [each._replace(place=f"{each.place} of {label}") for each in draft.mentions]
    return _of_three(whole, drafts) if len(drafts) == 3 else _of_cores_and_conversions(whole, drafts)


def _of_file(data: bytes, options: ReadOptions, included: Parts = ()) -> Draft:
    holds_bytes = options.polynomial is not None
    source = Source(data, options.format, holds_bytes=holds_bytes, ring=options.ring, included=included)
    reader = reader_of(source)
    if source.is_array:
        return reader.read(source)
    _refuse_placeholders(source.text[:HEAD])
    try:
        draft = reader.read(source)
    except InputError as error:
        # In code, i is a counter and no complex number.
        if isinstance(error, LimitError | OutsideModelError) or getattr(reader, "READS_CODE", False):
            raise
        raise outside_the_model(source.bare[:_SEARCHED_FOR_A_CAUSE]) or error from None
    mentions = mentions_in_text(source.text)
    for each in filter(None, (draft, draft.fallback)):
        if each.doubts and (cause := outside_the_model(source.bare[:_SEARCHED_FOR_A_CAUSE])):
            each.doubts.insert(0, str(cause))
        if len(each.tables) == 1 and not each.programs:
            each.guesses += changes_around(source.text, each.format)
        each.mentions += mentions
        each.has_decimals = each.has_fractions and any(re.search(mark, source.bare) for mark in _DECIMAL)
    return draft


def _refuse_placeholders(text: str) -> None:
    """PLinOpt writes a square root as an integer or a letter, and says so in a comment."""
    for found in _ROOT.finditer(text):
        line = text[text.rfind("\n", 0, found.start()) + 1 :].partition("\n")[0]
        if _PLACEHOLDER.search(line):
            raise OutsideModelError(
                f"line {line_at(text, found.start())} says that a coefficient stands for {found[0]!r}: "
                "an irrational coefficient is outside the model"
            )


def _of_three(whole: Draft, drafts: list[Draft]) -> Draft:
    """In files the last map takes the products to C. Arrays are the three factor maps."""
    if all(draft.programs and not draft.readings for draft in drafts):
        if [draft.format == "slp" for draft in drafts] == [True, True, False] and drafts[2].notes:
            whole.doubts.append("the third program names no output such as o0: is the file cut off?")
        return replace(whole, programs=_of_one_rank([draft.programs[0] for draft in drafts]))
    tables = [draft.factors(whole.ring or Ring.Z)[0][0] for draft in drafts]
    return replace(
        whole, readings=readings_of(tables, first="product" if whole.format == "numpy" else "stage")
    )


def _of_one_rank(programs: list[Program]) -> list[Program]:
    left, right, output = programs
    rank = len(left.outputs)
    if len(right.outputs) != rank or output.inputs > rank:
        counts = f"{rank}, {len(right.outputs)} and {output.inputs}"
        raise InputError(f"the three programs disagree on the number of products: {counts}")
    return [left, right, output.with_inputs(rank)]


def _of_cores_and_conversions(whole: Draft, drafts: list[Draft]) -> Draft:
    """PLinOpt's L = ALT * CoB, R likewise, and P = CoB * ALT. A matrix is summed row by row."""
    programs = [
        draft.programs[0] if draft.programs else Program(draft.tables[0].columns, (), draft.tables[0].rows)
        for draft in drafts
    ]
    half = len(programs) // 2
    for stage, name in enumerate("LRP" if half == 3 else ["the map"]):
        first, second = (stage, stage + half) if name == "P" else (stage + half, stage)
        between, read = len(programs[first].outputs), programs[second].inputs
        if read > between or (read < between and not drafts[second].programs):
            raise InputError(
                f"the ALT and the CoB of {name} do not fit: "
                f"one gives {between} values, the other takes {read}"
            )
        programs[second] = programs[second].with_inputs(between)
    cores, conversions = programs[:half], programs[half:]
    whole = replace(whole, programs=_of_one_rank(cores) if half == 3 else cores, conversions=conversions)
    uneven = [each for each in conversions if each.inputs != len(each.outputs)]
    if not uneven:
        return whole
    small, large = sorted((uneven[0].inputs, len(uneven[0].outputs)))
    whole.notes.append(
        f"the ALT files enlarge the dimension from {small} to {large}, which is another model than a free "
        "basis; the scheme that ALT and CoB compose to is read"
    )
    if all(draft.programs for draft in drafts):
        return replace(whole, programs=whole.whole_programs, conversions=())
    return replace(whole, readings=whole.factors(whole.ring or Ring.Z), programs=(), conversions=())
