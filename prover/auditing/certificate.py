"""Write an audit as the certificate of docs/reference/certificate.md, and read one back."""

import json
from dataclasses import replace
from typing import Any

from prover.algebra import Circuit, Gate, LinearMap, Ring, Scheme, Subject, Wire, factor_maps
from prover.auditing.result import AuditResult, FactorResult, Row

FORMAT = "cn122-audit-certificate"
VERSION = 1


def certificate_bytes(result: AuditResult) -> bytes:
    """The certificate file. Equal maps, circuits and evidence give equal bytes."""
    certificate = {
        "format": FORMAT,
        "version": VERSION,
        "ring": result.ring.value,
        "shape": result.shape,
        "lower": result.lower,
        "upper": result.upper,
        "verdict": result.verdict,
        "maps": {
            name: {"inputs": each.inputs, "rows": each.rows}
            for name, each in factor_maps(result.subject).items()
        },
        "factors": {
            name: {
                "floor": factor.floor,
                "lower": factor.lower,
                "upper": factor.upper,
                "gates": factor.circuit.gates,
                "outputs": factor.circuit.outputs,
                "evidence": factor.evidence,
            }
            for name, factor in result.factors.items()
        },
    }
    return json.dumps(certificate, separators=(",", ":")).encode() + b"\n"


def decode(data: bytes, name: str, row: Row | None = None) -> AuditResult:
    """The result that a certificate states, with the searched bounds of its `row`.

    It checks nothing: pass only what the checker has accepted.
    """
    certificate = json.loads(data)
    ring = Ring(certificate["ring"])
    maps = {
        factor: LinearMap(each["inputs"], tuple(tuple(map(tuple, row)) for row in each["rows"]), ring)
        for factor, each in certificate["maps"].items()
    }
    shape = tuple(certificate["shape"]) if certificate["shape"] else None
    subject: Subject = maps["F"] if "F" in maps else Scheme(maps["U"], maps["V"], maps["W"], shape)
    factors = {
        factor: _factor(stated, len(maps[factor].rows) if factor == "W" else maps[factor].inputs)
        for factor, stated in sorted(certificate["factors"].items())
    }
    for factor, figures in row["factors"].items() if row else ():
        factors[factor] = replace(factors[factor], searched=figures.get("searched", figures["lower"]))
    return AuditResult(name, subject, factors)


def _factor(stated: dict[str, Any], inputs: int) -> FactorResult:
    gates, outputs = tuple(map(Gate._make, stated["gates"])), tuple(map(Wire._make, stated["outputs"]))
    circuit, lower = Circuit(inputs, gates, outputs), stated["lower"]
    return FactorResult(stated["floor"], lower, stated["upper"], lower, circuit, stated["evidence"])
