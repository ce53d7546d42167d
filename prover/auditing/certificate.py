"""Write an audit as a certificate of docs/reference/, of its scheme or its orbit, and read one back."""

import json
from fractions import Fraction
from typing import Any

from prover.algebra import (
    Circuit,
    Coefficient,
    Gate,
    LinearMap,
    Ring,
    Scheme,
    Subject,
    Wire,
    exact,
    factor_maps,
)
from prover.algebra.change import Change
from prover.algebra.stages import row_scales
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.result import AuditResult, FactorResult
from prover.bounds.orbit.ledger import OrbitProof
from prover.errors import ReplayError
from prover.formats.syntax.packing import unpacked

FORMAT, VERSION = "cn122-audit-certificate", 4
ORBIT_FORMAT, ORBIT_VERSION = "cn122-orbit-certificate", 1
_LARGEST_INTEGER = 2**53 - 1


def certificate_bytes(result: AuditResult) -> bytes:
    """The certificate file. Equal results give equal bytes."""
    certificate = _orbit_members(result) if isinstance(result, OrbitResult) else _members(result)
    return json.dumps(certificate, separators=(",", ":")).encode() + b"\n"


def _orbit_members(result: OrbitResult) -> dict[str, Any]:
    changes = zip("PQR", result.change, result.change.inverse(), strict=True)
    return {
        "format": ORBIT_FORMAT,
        "version": ORBIT_VERSION,
        "lower": result.lower,
        "upper": result.upper,
        "verdict": result.verdict,
        "maps": {name: _map(each, False) for name, each in factor_maps(result.audited).items()},
        "change": {
            name: {"matrix": _map(to, False), "inverse": _map(back, False)} for name, to, back in changes
        },
        "cheapest": _members(result.cheapest),
        "bounds": result.proof.bounds,
    }


def _members(result: AuditResult) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "ring": result.ring.value,
        **_model_members(result),
        "shape": result.shape,
        "lower": result.lower,
        "upper": result.upper,
        "verdict": result.verdict,
        "maps": {
            name: _map(each, result.ring is Ring.Q) for name, each in factor_maps(result.subject).items()
        },
        "factors": {
            name: {
                "floor": factor.floor,
                "lower": factor.lower,
                "upper": factor.upper,
                **_circuit(factor.circuit),
                "evidence": factor.evidence,
                **_factor_members(result, name),
            }
            for name, factor in result.factors.items()
        },
    }


def has_scaled_rows(result: AuditResult) -> bool:
    """Whether the circuits compute other multiples of some rows."""
    scales = row_scales(result.subject, result.circuits, result.conversions) if result.model.scales else {}
    if scales is None:
        raise ReplayError("internal error: the circuits do not compute their scheme")
    return any(scale != 1 for each in scales.values() for scale in each)


def _model_members(result: AuditResult) -> dict[str, Any]:
    rows = "scaled" if has_scaled_rows(result) else "exact"
    return {"basis": result.basis.value, "rows": rows, "scalings": result.scalings}


def _factor_members(result: AuditResult, name: str) -> dict[str, Any]:
    factor, conversion = result.factors[name], None
    if factor.conversion:
        inverse = result.bases[name].inverse()
        if inverse is None:
            raise ReplayError(f"internal error: the basis of {name} is not invertible")
        conversion = {**_circuit(factor.conversion), "inverse": _map(inverse, may_need_strings=True)}
    return {"scalings": factor.circuit.scalings, "conversion": conversion}


def _map(linear_map: LinearMap, may_need_strings: bool) -> dict[str, Any]:
    rows: Any = linear_map.rows
    if may_need_strings:
        rows = [[(index, _written(value)) for index, value in row] for row in rows]
    return {"inputs": linear_map.inputs, "rows": rows}


def _circuit(circuit: Circuit) -> dict[str, Any]:
    gates = [(_written(a), left, _written(b), right) for a, left, b, right in circuit.gates]
    return {"gates": gates, "outputs": [(_written(sign), slot) for sign, slot in circuit.outputs]}


def _written(value: Coefficient) -> int | str:
    if value.denominator == 1 and abs(value.numerator) <= _LARGEST_INTEGER:
        return value.numerator
    return f"{value.numerator}/{value.denominator}"


def decode(data: bytes, name: str) -> AuditResult:
    """The result that a certificate states.

    It checks nothing: pass only what the checker has accepted.
    """
    certificate = json.loads(unpacked(data))
    if certificate["format"] != ORBIT_FORMAT:
        return _audit(certificate, name)
    cheapest = _audit(certificate["cheapest"], name)
    u, v, w = (_read_map(certificate["maps"][each], cheapest.ring) for each in "UVW")
    change = Change(*(_read_map(certificate["change"][each]["matrix"], cheapest.ring) for each in "PQR"))
    proof = OrbitProof(certificate["lower"], certificate["bounds"])
    return OrbitResult.around(cheapest, Scheme(u, v, w, cheapest.shape), change, proof)


def _read_map(stated: dict[str, Any], ring: Ring) -> LinearMap:
    rows = tuple(tuple((i, _number(value)) for i, value in row) for row in stated["rows"])
    return LinearMap(stated["inputs"], rows, ring)


def _audit(certificate: dict[str, Any], name: str) -> AuditResult:
    ring = Ring(certificate["ring"])
    maps = {factor: _read_map(each, ring) for factor, each in certificate["maps"].items()}
    shape = tuple(certificate["shape"]) if certificate["shape"] else None
    subject: Subject = maps["F"] if "F" in maps else Scheme(maps["U"], maps["V"], maps["W"], shape)
    factors = {
        factor: _factor(stated, maps[factor], factor == "W")
        for factor, stated in sorted(certificate["factors"].items())
    }
    return AuditResult(name, subject, factors)


def _factor(stated: dict[str, Any], factor_map: LinearMap, transposed: bool) -> FactorResult:
    circuit = _read_circuit(stated, len(factor_map.rows) if transposed else factor_map.inputs)
    conversion = _read_circuit(stated["conversion"], factor_map.inputs) if stated.get("conversion") else None
    lower = stated["lower"]
    return FactorResult(
        stated["floor"], lower, stated["upper"], lower, circuit, stated["evidence"], conversion
    )


def _read_circuit(stated: dict[str, Any], inputs: int) -> Circuit:
    gates = tuple(Gate(_number(a), left, _number(b), right) for a, left, b, right in stated["gates"])
    return Circuit(inputs, gates, tuple(Wire(_number(sign), slot) for sign, slot in stated["outputs"]))


def _number(written: int | str) -> Coefficient:
    return exact(Fraction(written)) if isinstance(written, str) else written
