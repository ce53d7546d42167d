"""Checks the paper's certificate, by docs/reference/paper-certificate.md.

The circuits that it holds are replayed. Then the whole certificate is derived again from its tensor,
and the two are compared field by field, so that no field can escape.
"""

import hashlib
import json
from typing import Any

from . import published
from .nodes import Matrix, candidates, derivations, direction, leading_sign, nodes_of, schedule, transposed
from .source import replayed_source
from .standalone import (
    MOST_WORK,
    Circuit,
    Findings,
    Invalid,
    Map,
    Meter,
    Model,
    brent,
    headlines,
    integer,
    items,
    members,
    require,
    row_scales,
)

FORMAT = "exact-additive-slp-certificate-v1"
GATE_MODEL = "each gate is left_sign*x[left] + right_sign*x[right], signs in {-1,+1}"
SIZE, RANK = 9, 23
PERMUTATION = [0, 3, 6, 1, 4, 7, 2, 5, 8]
ALPHA, BETA, GAMMA = "alpha_U_23x9", "beta_V_23x9", "gamma_task_9x23"
FACTOR_CIRCUITS = {
    "U": "U_input_9_to_23",
    "V": "V_input_9_to_23",
    "W": "W_factor_9_to_23_before_transposition",
}
RAW, TASK = "W_output_raw_23_to_9", "W_output_task_23_to_9"
SEARCHES = {"U": "U", "V": "V", "W": "W_factor"}
GATE_FIELDS = ("left_sign", "left", "right_sign", "right", "slot")

Json = dict[str, Any]
Term = tuple[int, int]  # sign, slot


def check(certificate: Json, source: bytes | None) -> Findings:
    tensor = _tensor(certificate.get("factor_coefficients"))
    maps: dict[str, Matrix] = {"U": tensor[ALPHA], "V": tensor[BETA]}
    raw = [tensor[GAMMA][entry] for entry in PERMUTATION]
    maps["W"] = transposed(raw)
    scheme = [_sparse(maps["U"]), _sparse(maps["V"]), _sparse(transposed(tensor[GAMMA]))]
    brent(scheme, [3, 3, 3], "factor_coefficients", Model("Z"), Meter(MOST_WORK))

    stages = {FACTOR_CIRCUITS[name]: maps[name] for name in maps} | {RAW: raw, TASK: tensor[GAMMA]}
    circuits = members(certificate.get("circuits"), "circuits", stages)
    for name, stage in stages.items():
        _replay(circuits[name], f"circuits.{name}", stage)

    block, source_maps = replayed_source(source) if source is not None else _citation()
    derived = _derive(tensor, maps)
    _compare(members(certificate, "the certificate", [*derived, "source"]), derived, "", "recomputed")
    if source is not None:
        _explain_line_ends(certificate["source"], source)
    origin = "cited" if source is None else "in the source file"
    _compare(certificate["source"], block, "source", origin)
    for name in maps:
        require(maps[name] == source_maps[name], "source", f"{name} is not the factor map {origin}")
    return _findings(derived, source is not None)


def _citation() -> tuple[Json, dict[str, list[list[int]]]]:
    return published.SOURCE, published.FACTOR_MAPS


def _explain_line_ends(block: Any, source: bytes) -> None:
    """Git and editors change line ends unasked, which is the usual reason for another hash."""
    stated = block.get("sha256") if type(block) is dict else None
    if stated != hashlib.sha256(source).hexdigest():
        restored = hashlib.sha256(b"\r\n".join(source.splitlines()) + b"\r\n" * source.endswith(b"\n"))
        cause = "the source file's line ends were changed: it has this hash only with CRLF line ends"
        require(stated != restored.hexdigest(), "source.sha256", cause)


def _tensor(value: Any) -> dict[str, list[list[int]]]:
    sizes = {ALPHA: (RANK, SIZE), BETA: (RANK, SIZE), GAMMA: (SIZE, RANK)}
    tensor = members(value, "factor_coefficients", sizes)
    for name, (height, width) in sizes.items():
        place = f"factor_coefficients.{name}"
        for r, row in enumerate(items(tensor[name], place, height)):
            for c, entry in enumerate(items(row, f"{place}[{r}]", width)):
                integer(entry, f"{place}[{r}][{c}]", -1, 1)
    # The bound on the output stage needs every row and column of W; Brent's identities give the columns.
    require(all(map(any, transposed(tensor[GAMMA]))), f"factor_coefficients.{GAMMA}", "a product is unused")
    return tensor


def _sparse(matrix: Matrix) -> Map:
    return Map(len(matrix[0]), [{c: value for c, value in enumerate(row) if value} for row in matrix])


def _replay(value: Any, place: str, stage: Matrix) -> None:
    circuit = members(value, place, ("input_count", "gate_count", "gates", "outputs"))

    def listed(name: str, fields: tuple[str, ...]) -> list[list[Any]]:
        entries = enumerate(items(circuit[name], f"{place}.{name}"))
        objects = (members(entry, f"{place}.{name}[{index}]", fields) for index, entry in entries)
        return [[entry[field] for field in fields] for entry in objects]

    gates = [gate[:4] for gate in listed("gates", GATE_FIELDS)]
    given, wanted = {"gates": gates, "outputs": listed("outputs", ("sign", "slot"))}, _sparse(stage)
    computed = Circuit(given, wanted.inputs, len(wanted.rows), place, Model("Z")).replayed(Meter(MOST_WORK))
    row_scales(computed, wanted, f"{place}.outputs[{{}}]", is_scaled=False)


def _derive(tensor: Json, maps: dict[str, Matrix]) -> Json:
    """Every field but `source`, for a tensor whose identities and circuits have been confirmed."""
    circuits, searches = {}, {}
    for name, matrix in maps.items():
        place = f"lower_bound_searches_for_factor_maps.{SEARCHES[name]}"
        searches[SEARCHES[name]], circuits[FACTOR_CIRCUITS[name]] = _search(matrix, place)
    factor = circuits[FACTOR_CIRCUITS["W"]]
    raw = circuits[RAW] = _reversed(factor)
    circuits[TASK] = raw | {"outputs": [raw["outputs"][entry] for entry in PERMUTATION]}
    stages = {"U_input": FACTOR_CIRCUITS["U"], "V_input": FACTOR_CIRCUITS["V"], "W_output": TASK}
    counts = {name: circuits[key]["gate_count"] for name, key in stages.items()}
    return {
        "format": FORMAT,
        "gate_model": GATE_MODEL,
        "coefficient_domain": "integers",
        "dimensions": [3, 3, 3],
        "rank": RANK,
        "factor_coefficients": tensor,
        "factor_hashes": {
            name: hashlib.sha256(json.dumps(matrix, separators=(",", ":")).encode()).hexdigest()
            for name, matrix in tensor.items()
        },
        "Brent_failure_count": 0,
        "all_729_Brent_identities": True,
        "lower_bound_searches_for_factor_maps": searches,
        "circuits": circuits,
        "new_gate_counts": counts,
        "total_additions": sum(counts.values()),
        "transposition": {
            "formula": f"{factor['gate_count']} + {RANK} - {SIZE} = {raw['gate_count']}",
            "raw_to_task_output_permutation": PERMUTATION,
            "raw_output_replay_exact": True,
            "task_output_replay_exact": True,
        },
    }


def _search(matrix: Matrix, place: str) -> tuple[Json, Json]:
    """The record of one map's search, and the circuit that the first working auxiliary gives."""
    nodes = nodes_of(matrix)
    floor = len(nodes) - SIZE
    known = list(derivations(nodes))
    require(schedule(nodes, known) is None, place, f"the floor of {floor} gates can be reached")
    for tried, auxiliary in enumerate(candidates(nodes, known), 1):  # noqa: B007
        extended = [*nodes, auxiliary]
        if order := schedule(extended, [*known, *derivations(extended, len(nodes))]):
            break
    else:
        raise Invalid(f"{place}: no circuit has just one auxiliary")
    slot = {node: index for index, node in enumerate(nodes[:SIZE] + [step.result for step in order])}
    gates = [
        ((step.left_sign, slot[extended[step.left]]), (step.right_sign, slot[extended[step.right]]))
        for step in order
    ]
    require(all(map(any, matrix)), place, "the map has a zero row, which no output can name")
    record = {
        "distinct_projective_nonbasis_targets": floor,
        "pure_target_only_circuit_exists": False,
        "lower_bound": floor + 1,
        "one_auxiliary_circuit_exists": True,
        "selected_auxiliary": list(auxiliary),
        "auxiliary_candidates_checked_before_hit": tried,
        "matching_upper_bound": len(gates),
    }
    return record, _circuit(SIZE, gates, [(leading_sign(row), slot[direction(row)]) for row in matrix])


def _reversed(factor: Json) -> Json:
    """The transposed circuit, by reverse accumulation."""
    terms: list[list[Term]] = [[] for _ in range(SIZE + factor["gate_count"])]
    gates: list[tuple[Term, Term]] = []

    def total(slot: int) -> Term:
        running, *rest = terms[slot]
        for term in rest:
            gates.append((running, term))
            running = (1, RANK + len(gates) - 1)
        return running

    for product, output in enumerate(factor["outputs"]):
        terms[output["slot"]].append((output["sign"], product))
    for gate in reversed(factor["gates"]):
        sign, slot = total(gate["slot"])
        for side in ("left", "right"):
            terms[gate[side]].append((sign * gate[f"{side}_sign"], slot))
    return _circuit(RANK, gates, [total(slot) for slot in range(SIZE)])


def _circuit(inputs: int, gates: list[tuple[Term, Term]], outputs: list[Term]) -> Json:
    return {
        "input_count": inputs,
        "gate_count": len(gates),
        "gates": [
            dict(zip(GATE_FIELDS, (*left, *right, slot), strict=True))
            for slot, (left, right) in enumerate(gates, inputs)
        ],
        "outputs": [{"sign": sign, "slot": slot} for sign, slot in outputs],
    }


def _compare(stated: Any, expected: Any, place: str, origin: str) -> None:
    """`stated` has all that `expected` has, type for type: True == 1 and 1.0 == 1 in Python."""
    if isinstance(expected, dict):
        found = members(stated, place, expected) if place else stated
        for name, value in expected.items():
            _compare(found[name], value, f"{place}.{name}".lstrip("."), origin)
    elif isinstance(expected, list):
        for index, entry in enumerate(items(stated, place, len(expected))):
            _compare(entry, expected[index], f"{place}[{index}]", origin)
    elif type(stated) is not type(expected) or stated != expected:
        raise Invalid(f"{place}: must be {json.dumps(expected)}, as {origin}")


def _findings(derived: Json, with_source: bool) -> Findings:
    factors = {
        name: {
            "floor": record["distinct_projective_nonbasis_targets"],
            "lower": record["lower_bound"],
            "upper": record["matching_upper_bound"],
        }
        for name, record in zip(
            SEARCHES, derived["lower_bound_searches_for_factor_maps"].values(), strict=True
        )
    }
    lower = sum(factor["lower"] for factor in factors.values()) + RANK - SIZE
    upper = derived["total_additions"]
    figures = {"shape": [3, 3, 3], "rank": RANK, "ring": "Z", "lower": lower, "upper": upper}
    figures |= {"verdict": "optimal" if lower == upper else "open", "factors": factors}
    figures["source"] = "file" if with_source else "citation"
    figures |= {"basis": "fixed", "inputs": dict.fromkeys(factors, SIZE), "outputs": SIZE}
    figures |= headlines(figures)
    counts = " + ".join(map(str, derived["new_gate_counts"].values()))
    return figures, [
        "All 729 Brent identities hold over Z, and the three hashes are those of the factors.",
        f"The five circuits compute their maps; the program has {counts} = {upper} additions.",
        *(
            f"{name}: the closure sticks, so {factor['floor']} gates can't do; {factor['upper']} do."
            for name, factor in factors.items()
        ),
        "Searching again for each auxiliary gives the same counts and the same gates.",
        f"The output circuit is W's transposed: {derived['transposition']['formula']}.",
        "The source block and the tensor agree with the source file; its path is the cited one."
        if with_source
        else "The source block and the tensor agree with the published citation. No source file was read.",
    ]
