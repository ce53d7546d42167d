"""The scheme and the circuits of a certificate. Its bounds are for `verify` to judge."""

import re

from prover.algebra import Ring
from prover.errors import InputError
from prover.formats.draft import Claims, Draft, Program, Table, collect, read_shape
from prover.formats.limits import check_size
from prover.formats.syntax import Number, Source, Terms, checked, located, to_number
from prover.formats.syntax.json_text import Fields, field, fields_of, json_text, stated_count, whole

_PAPER_FORMAT = "exact-additive-slp-certificate-"
_AUDIT_FORMAT = "cn122-audit-certificate"
_ORBIT_FORMAT = "cn122-orbit-certificate"
_OWN_FORMAT = re.compile(f"{_PAPER_FORMAT}|{_AUDIT_FORMAT}|{_ORBIT_FORMAT}")
_PAPER_VERSION = 1
_NEWEST, _NEWEST_ORBIT = 4, 1


def claims(source: Source) -> bool:
    """By the member "format"."""
    if not source.once(json_text) or not _OWN_FORMAT.search(source.text):
        return False
    kind = source.once(fields_of).get("format")
    return kind in (_AUDIT_FORMAT, _ORBIT_FORMAT) or (
        isinstance(kind, str) and kind.startswith(_PAPER_FORMAT)
    )


def read(source: Source) -> Draft:
    """Any certificate. That of an orbit stands for its cheapest scheme."""
    fields = source.once(fields_of)
    if field(fields, "format") == _ORBIT_FORMAT:
        if whole(field(fields, "version"), '"version"') != _NEWEST_ORBIT:
            raise InputError(f"only version {_NEWEST_ORBIT} of an orbit's certificate can be read")
        return _audit(field(fields, "cheapest", dict))
    return _audit(fields) if field(fields, "format") == _AUDIT_FORMAT else _paper(fields)


def _paper(fields: Fields) -> Draft:
    """The certificate of Karunaratne and Idamekorala. Its keys end in the sizes of their maps."""
    if fields["format"] != f"{_PAPER_FORMAT}v{_PAPER_VERSION}":
        raise InputError(f"only version {_PAPER_VERSION} of this certificate can be read")
    coefficients, circuits = field(fields, "factor_coefficients", dict), field(fields, "circuits", dict)
    u, v, output = (Table.from_rows(_starting(coefficients, key), key) for key in ("alpha", "beta", "gamma"))
    if not len(u.rows) == len(v.rows) == output.columns:
        raise InputError("alpha, beta and gamma disagree on the number of products")
    programs = []
    for key, inputs in (("u_input", u.columns), ("v_input", v.columns), ("w_output_task", output.columns)):
        circuit = _starting(circuits, key)
        with located(f"the circuit {key}"):
            gates = [
                [field(gate, part) for part in ("left_sign", "left", "right_sign", "right")]
                for gate in field(circuit, "gates", list)
            ]
            outputs = [[field(wire, "sign"), field(wire, "slot")] for wire in field(circuit, "outputs", list)]
            programs.append(_program(inputs, gates, outputs))
    stated = Claims(
        read_shape(field(fields, "dimensions"), '"dimensions"'),
        stated_count(fields.get("rank")),
        additions=stated_count(fields.get("total_additions")),
    )
    return Draft("paper-certificate", [[u, v, output.transposed()]], programs, ring=Ring.Z, claims=stated)


def _audit(fields: Fields) -> Draft:
    """The certificate of docs/reference/certificate.md."""
    if (version := whole(field(fields, "version"), '"version"')) not in range(1, _NEWEST + 1):
        raise InputError(f"the certificate has version {version}, and this release reads up to {_NEWEST}")
    if field(fields, "ring") not in ("Z", "GF2", "Q"):
        raise InputError('"ring" must be "Z", "GF2" or "Q"')
    maps, factors = field(fields, "maps", dict), field(fields, "factors", dict)
    tables = {name: _table(field(maps, name, dict), name.upper()) for name in ("f" if "f" in maps else "uvw")}
    if len({len(table.rows) for table in tables.values()}) > 1:
        raise InputError("U, V and W disagree on the number of products")
    shape = None if field(fields, "shape") is None else read_shape(fields["shape"], '"shape"')
    draft = Draft("certificate", [list(tables.values())], ring=Ring(fields["ring"]), is_product=bool(shape))
    if not tables.keys() <= factors.keys():
        draft.claims = Claims(shape)
        draft.notes.append("the certificate does not cover every map, so it is not a whole program")
        return draft
    draft.claims = Claims(shape, additions=stated_count(fields.get("upper")))
    programs, conversions = [], []
    for name, table in tables.items():
        with located(f"the circuit of {name.upper()}"):
            programs.append(_circuit(len(table.rows) if name == "w" else table.columns, factors[name]))
            if fields.get("basis") == "free":
                conversions.append(_circuit(table.columns, field(factors[name], "conversion", dict)))
                if {
                    len(conversions[-1].outputs),
                    len(programs[-1].outputs) if name == "w" else table.columns,
                } != {table.columns}:
                    raise InputError(f"its change of basis must be of {table.columns} values")
    draft.programs, draft.conversions = programs, conversions
    if draft.ring is not Ring.Q and not all(each.values <= {-1, 0, 1} for each in (*programs, *conversions)):
        raise InputError("a sign is not 1 or -1")
    return draft


def _circuit(inputs: int, fields: object) -> Program:
    return _program(inputs, field(fields, "gates", list), field(fields, "outputs", list))


def _starting(fields: Fields, prefix: str) -> object:
    return field(fields, next((key for key in fields if key.startswith(prefix)), prefix))


def _table(fields: Fields, name: str) -> Table:
    with located(f"the map {name}"):
        inputs, rows = whole(field(fields, "inputs"), '"inputs"'), field(fields, "rows", list)
        if inputs < 1 or not all(isinstance(row, list) for row in rows):
            raise InputError("expected a positive number of inputs, and a list of pairs a row")
        check_size(len(rows), inputs, "it")
        pairs = [[_numbers(pair, 2) for pair in row] for row in rows]
        terms = [[(whole(index, "an input"), value) for index, value in row] for row in pairs]
        if not all(0 <= index < inputs for row in terms for index, _ in row):
            raise InputError(f"a row names an input that is not among its {inputs}")
        return Table(inputs, list(map(collect, terms)))


def _program(inputs: int, gates: list[list[object]], outputs: list[list[object]]) -> Program:
    steps = [_terms(_numbers(gate, 4), inputs + number) for number, gate in enumerate(gates)]
    return Program(inputs, steps, [_terms(_numbers(wire, 2), inputs + len(steps)) for wire in outputs])


def _numbers(value: object, count: int) -> list[Number]:
    if not isinstance(value, list) or len(value) != count:
        raise InputError(f"expected a list of {count} numbers")
    return [checked(to_number(each)) for each in value]


def _terms(numbers: list[Number], slots: int) -> Terms:
    """From sign, slot, sign, slot."""
    terms = [(whole(slot, "a slot"), sign) for slot, sign in zip(numbers[1::2], numbers[::2], strict=True)]
    if not all(0 <= slot < slots for slot, _ in terms):
        raise InputError("a slot is read before it is written")
    return terms
