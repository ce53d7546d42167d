"""A. Perminov's two JSON formats: plain coefficient rows, and the reduced program."""

from contextlib import suppress
from dataclasses import replace

from prover.algebra import Ring
from prover.errors import InputError, ProverError
from prover.formats.draft import C_TRANSPOSED, Claims, Draft, Piece, Program, Table, read_shape, readings_of
from prover.formats.readers.tables.lists import read_lists
from prover.formats.settle.conventions import multiplies, polynomial_in
from prover.formats.settle.decimals import without_rounding
from prover.formats.settle.ring import ring_named
from prover.formats.syntax import Number, Source, Terms, checked, quoted, to_number
from prover.formats.syntax.json_objects import objects_with
from prover.formats.syntax.json_text import Fields, field, fields_of, json_text, stated_count, whole
from prover.formats.syntax.mentions import mentions_in

_GREEK = {"u": "alpha", "v": "beta", "w": "gamma"}
_RING_KEYS = {"ring", "field", "mod", "modulus", "modulo", "characteristic"}


def claims(source: Source) -> bool:
    """Any JSON object that no earlier reader took."""
    return bool(source.once(json_text))


def pieces(source: Source) -> list[Piece]:
    """The schemes of a list, of an object that names them, or of a file with an object a line."""
    found = objects_with(source.once(json_text) or "", "uvw")
    return [Piece(text.encode(errors="replace"), line, key) for text, line, key in found]


def read(source: Source) -> Draft:
    """Either format; terms that are objects mark the reduced one."""
    fields = _scheme_in(source.once(fields_of))
    if not fields.keys() & set("uvw") and (listed := _listed_scheme(fields)):
        return listed
    if not fields.keys() & set("uvw"):
        raise InputError('this JSON is neither a scheme, with keys "u", "v" and "w", nor a certificate')
    complexity = fields.get("complexity")
    counts = complexity if isinstance(complexity, dict) else {"naive": complexity}
    figures = (fields.get("m"), counts.get("naive"), counts.get("reduced"))
    stated = Claims(read_shape(fields["n"], '"n"') if "n" in fields else None, *map(stated_count, figures))
    draft = Draft("json", layout=C_TRANSPOSED, ring=_ring(fields), claims=stated)
    for key in sorted(fields.keys() & _RING_KEYS):
        if isinstance(fields[key], str | int):
            draft.mentions += mentions_in(f"{key}: {fields[key]}", f'"{key}"')
    if any(each.characteristic for each in draft.mentions) and draft.ring is Ring.Z:
        # "z2": false denies only one field.
        draft.ring = None
    u, v, w = (field(fields, key, list) for key in "uvw")
    if not any(isinstance(row, list) and row and isinstance(row[0], dict) for row in u):
        tables = [Table.from_rows(list(map(_flat, fields[key])), f'"{key}"') for key in "uvw"]
        draft.readings = readings_of(tables, first="product")
        return draft

    n, m, p = read_shape(field(fields, "n"), '"n"')
    if len(u) != len(v):
        raise InputError(f'"u" has {len(u)} products, but "v" has {len(v)}')
    if len(w) != n * p:
        raise InputError(f'"w" has {len(w)} rows, but C has {n * p} entries where "n" is {n}x{m}x{p}')
    draft.format = "reduced-json"
    draft.programs = [
        _program(fields, "u", n * m),
        _program(fields, "v", m * p),
        _program(fields, "w", len(u)),
    ]
    return draft


def _scheme_in(fields: Fields) -> Fields:
    """With the usual keys for the factors, which may lie in one member or have Greek names."""
    if fields.keys() & set("uvw"):
        return fields
    inner = [each for each in fields.values() if isinstance(each, dict) and each.keys() >= set("uvw")]
    if len(inner) == 1:
        return fields | inner[0]
    return fields | {key: fields[name] for key, name in _GREEK.items() if name in fields}


def _listed_scheme(fields: Fields) -> Draft | None:
    """The one member, of any name, whose lists multiply matrices or polynomials."""
    found = []
    for value in fields.values():
        with suppress(InputError):
            found.append(without_rounding(read_lists(value, "json")))
    schemes = [
        each for each in found if each.sizes[1:] and (multiplies(each) or polynomial_in(each.readings))
    ]
    return replace(schemes[0], ring=_ring(fields)) if len(schemes) == 1 else None


def _flat(form: object) -> object:
    """A form may be written as the matrix of its coefficients."""
    if not isinstance(form, list) or not form or not isinstance(form[0], list):
        return form
    if not all(isinstance(row, list) and len(row) == len(form[0]) for row in form):
        raise InputError("the rows of a form's matrix differ in length")
    return [entry for row in form for entry in row]


def _ring(fields: Fields) -> Ring | None:
    """That of "z2", or of a member such as "ring": "Q"."""
    flag = fields.get("z2")
    if isinstance(flag, str):
        flag = {"true": True, "false": False, "1": True, "0": False}.get(flag.strip().lower(), flag)
    if flag not in (None, True, False):
        raise InputError('"z2" must be true or false')
    for key in ("ring", "field"):
        if isinstance(name := fields.get(key), str) and (ring := ring_named(name)):
            if flag is not None and flag != (ring is Ring.GF2):
                raise InputError(f'"z2" is {str(bool(flag)).lower()}, but "{key}" is {quoted(name)}')
            return ring
    return None if flag is None else Ring.GF2 if flag else Ring.Z


def _program(fields: Fields, key: str, inputs: int) -> Program:
    fresh_key = f"{key}_fresh"
    fresh = field(fields, fresh_key, list) if fresh_key in fields else []
    steps = [_terms(row, inputs + number, fresh_key, number) for number, row in enumerate(fresh)]
    outputs = [_terms(row, inputs + len(steps), key, number) for number, row in enumerate(fields[key])]
    return Program(inputs, steps, outputs)


def _terms(row: object, slots: int, key: str, number: int) -> Terms:
    terms: list[tuple[int, Number]] = []
    try:
        if not isinstance(row, list):
            raise InputError("must be a list of terms")
        for term in row:
            index, value = field(term, "index"), field(term, "value")
            if type(index) is not int or index.bit_length() > 32:
                index = whole(index, '"index"')
            if not 0 <= index < slots:
                raise InputError(f"index {index} is not among the {slots} values defined before it")
            terms.append(
                (index, value if type(value) is int and -2 < value < 2 else checked(to_number(value)))
            )
    except ProverError as error:
        raise type(error)(f'row {number + 1} of "{key}": {error}') from None
    return terms
