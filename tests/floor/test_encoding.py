from itertools import combinations

from dratify import check_proof, parse_dimacs

from prover.algebra import LinearMap
from prover.floor import DerivationGraph, FloorEncoding, solve


def test_the_clauses_are_those_of_the_specification():
    # Nodes 3 = x + y and 4 = x + y + z. Derivations: 3 = 1 + 0, 4 = 3 + 2, 3 = 4 - 2.
    encoding = FloorEncoding(DerivationGraph(LinearMap.from_dense([[1, 1, 0], [-1, -1, -1]])))
    goal = [[2], [4]]
    support = [[-1, 5, 9], [-2, 1, 6, 10], [-3, 7], [-4, 3, 8]]
    operands = [[-7], [-8, 1], [-9], [-10, 3]]
    assert list(encoding.clauses()) == goal + support + operands
    assert "\np cnf 10 10\n2 0\n" in encoding.dimacs("F")
    assert not check_proof(parse_dimacs(encoding.dimacs("F")), "0\n").ok


def test_a_refutation_that_needs_lemmas_has_them():
    holes = [[3 * pigeon + hole for hole in (1, 2, 3)] for pigeon in range(4)]
    clauses = holes + [[-a, -b] for hole in zip(*holes, strict=True) for a, b in combinations(hole, 2)]
    formula = f"p cnf 12 {len(clauses)}\n" + "".join(f"{' '.join(map(str, each))} 0\n" for each in clauses)
    answer = solve(clauses)
    assert answer.model is None
    assert check_proof(parse_dimacs(formula), answer.drat).ok
    assert not check_proof(parse_dimacs(formula), "0\n").ok
