"""The authors' certificate, byte for byte. docs/reference/paper-certificate.md specifies every field."""

import hashlib
import json

from prover.algebra import Circuit, LinearMap, first_brent_failure
from prover.paper.source import CITED_PATH, Source
from prover.paper.tensor import COLUMN_MAJOR
from prover.paper.theorem import FactorProof, Theorem


def certificate_text(theorem: Theorem, source: Source) -> str:
    """The file for a whole theorem."""
    scheme, raw, output = theorem.scheme, theorem.raw_output, theorem.output
    if not theorem.whole or raw is None or output is None or first_brent_failure(scheme):
        raise ValueError("a certificate needs a scheme that multiplies matrices, and all three factors")
    u, v, w = (theorem.factors[name] for name in "UVW")
    matrices = {
        "alpha_U_23x9": scheme.u.dense(),
        "beta_V_23x9": scheme.v.dense(),
        "gamma_task_9x23": scheme.w.transposed().dense(),
    }
    fields = {
        "format": "exact-additive-slp-certificate-v1",
        "gate_model": "each gate is left_sign*x[left] + right_sign*x[right], signs in {-1,+1}",
        "coefficient_domain": "integers",
        "dimensions": scheme.shape,
        "rank": scheme.rank,
        "factor_coefficients": matrices,
        "factor_hashes": {name: _hash(matrix) for name, matrix in matrices.items()},
        "Brent_failure_count": 0,
        "all_729_Brent_identities": True,
        "circuits": {
            "U_input_9_to_23": _circuit(u.schedule.circuit),
            "V_input_9_to_23": _circuit(v.schedule.circuit),
            "W_factor_9_to_23_before_transposition": _circuit(w.schedule.circuit),
            "W_output_raw_23_to_9": _circuit(raw),
            "W_output_task_23_to_9": _circuit(output),
        },
        "new_gate_counts": {"U_input": u.cost, "V_input": v.cost, "W_output": output.cost},
        "total_additions": theorem.upper,
        "transposition": {
            "formula": f"{w.cost} + {scheme.rank} - {w.map.inputs} = {raw.cost}",
            "raw_to_task_output_permutation": COLUMN_MAJOR,
            "raw_output_replay_exact": raw.computes(w.map.transposed()),
            "task_output_replay_exact": output.computes(scheme.w.transposed()),
        },
        "lower_bound_searches_for_factor_maps": {"U": _search(u), "V": _search(v), "W_factor": _search(w)},
        "source": {
            "path": CITED_PATH,
            "sha256": source.sha256,
            "declared_reduced_additions": source.declared_cost,
            "replayed_side_costs": source.stage_costs,
        },
    }
    return json.dumps(fields, indent=2, sort_keys=True) + "\n"


def _hash(matrix: object) -> str:
    return hashlib.sha256(json.dumps(matrix, separators=(",", ":")).encode()).hexdigest()


def _circuit(circuit: Circuit) -> dict[str, object]:
    return {
        "input_count": circuit.inputs,
        "gate_count": circuit.cost,
        "gates": [gate._asdict() | {"slot": slot} for slot, gate in enumerate(circuit.gates, circuit.inputs)],
        "outputs": [wire._asdict() for wire in circuit.outputs],
    }


def _search(proof: FactorProof) -> dict[str, object]:
    method, schedule = proof.method, proof.schedule
    return {
        "distinct_projective_nonbasis_targets": method.floor,
        "pure_target_only_circuit_exists": not method.closure.blocked,
        "lower_bound": method.lower,
        "one_auxiliary_circuit_exists": method.search is not None,
        "selected_auxiliary": LinearMap(proof.map.inputs, (schedule.auxiliary,)).dense()[0],
        "auxiliary_candidates_checked_before_hit": schedule.place,
        "matching_upper_bound": proof.cost,
    }
